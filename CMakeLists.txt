# Builds the module in the contrib/ folder of an ns-3 tree, or by itself against an installed
# ns-3. For the latter, cmake/standalone.cmake stands in for the tree's build commands.
set(coded_broadcast_version 1.0.0)

if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.13)
  project(coded-broadcast VERSION ${coded_broadcast_version} LANGUAGES CXX)
  include(cmake/standalone.cmake)
else()
  get_filename_component(folder "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
  if(NOT folder STREQUAL "coded-broadcast")
    message(FATAL_ERROR "ns-3 names a module after its folder: "
                        "rename contrib/${folder} to contrib/coded-broadcast")
  endif()
endif()

include(cmake/dependencies.cmake)

# One pattern a folder: a new scheme or test needs no entry here.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" model/*/*.cc helper/*.cc)
file(GLOB tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test/*.cc)
list(REMOVE_ITEM tests test/main.cc)
list(APPEND tests examples/benchmark/peers.cc)

# The headers listed are the public interface. All others are internal.
build_lib(
  LIBNAME coded-broadcast
  SOURCE_FILES ${sources}
  HEADER_FILES
    helper/coded-broadcast-erasure-helper.h
    helper/coded-broadcast-helper.h
    helper/coded-broadcast-result.h
    helper/coded-broadcast-stats.h
    helper/nc-slotted-experiment.h
    model/algebra/nc-coding-vector.h
    model/algebra/nc-field.h
    model/algebra/nc-hitting-set.h
    model/algebra/nc-null-space.h
    model/apps/coded-broadcast-sink.h
    model/apps/coded-broadcast-source.h
    model/channel/coded-broadcast-erasure-process.h
    model/channel/coded-broadcast-error-model.h
    model/channel/coded-broadcast-feedback-channel.h
    model/decoders/nc-decoding.h
    model/protocol/nc-headers.h
    model/protocol/nc-messages.h
    model/schemes/nc-audience.h
    model/schemes/nc-scheme.h
  LIBRARIES_TO_LINK
    ${libcore}
    ${libnetwork}
    ${libinternet}
    ${libwifi}
    ${libmobility}
    ${libcsma}
    ${libpoint-to-point}
  TEST_SOURCES ${tests}
)

# The tests' target has had several names.
foreach(target coded-broadcast-test libcoded-broadcast-test)
  if(TARGET ${target})
    coded_broadcast_use_peers(${target})
  endif()
endforeach()

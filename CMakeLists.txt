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
include(cmake/optional-modules.cmake)

# A header is public if its name has one of two prefixes. All others are internal.
set(found_here CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}")
file(GLOB_RECURSE sources ${found_here} model/*.cc helper/*.cc)
file(GLOB_RECURSE headers ${found_here} model/nc-*.h model/coded-broadcast-*.h helper/coded-broadcast-*.h)
file(GLOB tests ${found_here} test/*.cc)
list(REMOVE_ITEM tests test/main.cc)

build_lib(
  LIBNAME coded-broadcast
  SOURCE_FILES ${sources}
  HEADER_FILES ${headers}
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
    coded_broadcast_add_optional_tests(${target})
  endif()
endforeach()

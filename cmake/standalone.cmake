# Defines ns-3's build_lib and build_lib_example for a build outside an ns-3 tree.

option(CODED_BROADCAST_WERROR "Treat warnings as errors" OFF)
option(CODED_BROADCAST_SANITIZE "Build with the address and undefined behaviour sanitizers" OFF)
# It shortens a whole build, but hides a missing #include, and clang-tidy cannot read GCC's file.
option(CODED_BROADCAST_PRECOMPILE "Precompile the headers that most files include" OFF)

if(SKBUILD)
  include("${CMAKE_CURRENT_LIST_DIR}/python-package.cmake")
endif()
include("${CMAKE_CURRENT_LIST_DIR}/find-ns3.cmake")
foreach(module ${ns3_modules})
  if(TARGET ns3::${module})
    set(lib${module} ns3::${module})
  else()
    set(lib${module} ns3::lib${module})
  endif()
endforeach()
set(libcoded-broadcast coded-broadcast)

if(ns3_release VERSION_LESS 3.41)
  set(standard 17)
elseif(ns3_release VERSION_LESS 3.46)
  set(standard 20)
else()
  set(standard 23)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
if(APPLE)
  list(APPEND CMAKE_INSTALL_RPATH "@loader_path/../${CMAKE_INSTALL_LIBDIR}")
else()
  list(APPEND CMAKE_INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
endif()
if(NOT SKBUILD) # pip builds against a copy of ns-3 that it then deletes.
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()

# An installed ns-3 exports no definitions, and the module's logs and asserts need these.
add_compile_definitions(NS3_LOG_ENABLE NS3_ASSERT_ENABLE)
add_compile_options(-Wall -Wextra -Wpedantic $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
if(CODED_BROADCAST_WERROR)
  add_compile_options(-Werror)
endif()
if(CODED_BROADCAST_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

function(build_lib)
  cmake_parse_arguments(arg "" LIBNAME "SOURCE_FILES;HEADER_FILES;LIBRARIES_TO_LINK;TEST_SOURCES" ${ARGN})
  set(name ${arg_LIBNAME})

  # As in a tree, the public headers appear side by side under ns3/.
  set(stubs "${PROJECT_BINARY_DIR}/include")
  set(all_headers "")
  foreach(header ${arg_HEADER_FILES})
    get_filename_component(base ${header} NAME)
    file(GENERATE OUTPUT "${stubs}/ns3/${base}" CONTENT "#include \"${PROJECT_SOURCE_DIR}/${header}\"\n")
    string(APPEND all_headers "#include \"ns3/${base}\"\n")
  endforeach()
  file(GENERATE OUTPUT "${stubs}/ns3/${name}-module.h" CONTENT "${all_headers}")

  add_library(${name} SHARED ${arg_SOURCE_FILES})
  target_compile_features(${name} PUBLIC cxx_std_${standard})
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # The library's calls to itself then skip the dynamic linker's table.
    target_link_options(${name} PRIVATE LINKER:-Bsymbolic-functions)
  endif()
  target_link_libraries(${name} PUBLIC ${arg_LIBRARIES_TO_LINK})
  target_include_directories(${name} PUBLIC "$<BUILD_INTERFACE:${stubs}>"
                                            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_include_directories(${name} SYSTEM INTERFACE "${CODED_BROADCAST_BOOST}")

  add_executable(${name}-test EXCLUDE_FROM_ALL test/main.cc ${arg_TEST_SOURCES})
  target_link_libraries(${name}-test PRIVATE ${name})
  target_compile_options(${name}-test PRIVATE -O0) # They compile for longer than they run.
  if(CODED_BROADCAST_PRECOMPILE)
    foreach(target ${name} ${name}-test)
      target_precompile_headers(${target} PRIVATE <boost/dynamic_bitset.hpp> <ns3/node.h>
                                <ns3/packet.h> <ns3/random-variable-stream.h> <ns3/simulator.h>)
    endforeach()
  endif()
  foreach(tool describe invent simulate) # for the tests of the Wireshark dissector
    add_executable(wireshark-${tool} EXCLUDE_FROM_ALL test/wireshark/${tool}.cc)
    target_link_libraries(wireshark-${tool} PRIVATE ${name})
    target_compile_options(wireshark-${tool} PRIVATE -O0)
    add_dependencies(${name}-test wireshark-${tool})
  endforeach()
  add_subdirectory(examples)

  # There is no scratch/ folder here, so a user's own programs are taken from examples/.
  file(GLOB sources CONFIGURE_DEPENDS examples/coded-broadcast-*.cc)
  foreach(source ${sources})
    get_filename_component(program "${source}" NAME_WE)
    if(NOT TARGET ${program})
      build_lib_example(NAME ${program} SOURCE_FILES "${source}" LIBRARIES_TO_LINK ${name})
    endif()
  endforeach()

  set(package "${CMAKE_INSTALL_LIBDIR}/cmake/${name}")
  write_basic_package_version_file(${name}-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(TARGETS ${name} EXPORT ${name}-targets DESTINATION ${CMAKE_INSTALL_LIBDIR})
  install(EXPORT ${name}-targets NAMESPACE ns3:: DESTINATION ${package})
  install(FILES cmake/${name}-config.cmake "${PROJECT_BINARY_DIR}/${name}-config-version.cmake"
          DESTINATION ${package})
  install(FILES ${arg_HEADER_FILES} "${stubs}/ns3/${name}-module.h"
          DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
  if(SKBUILD)
    coded_broadcast_install_boost()
  endif()
endfunction()

function(build_lib_example)
  cmake_parse_arguments(arg "" NAME "SOURCE_FILES;LIBRARIES_TO_LINK" ${ARGN})
  add_executable(${arg_NAME} ${arg_SOURCE_FILES})
  target_link_libraries(${arg_NAME} PRIVATE ${arg_LIBRARIES_TO_LINK})
  install(TARGETS ${arg_NAME} DESTINATION ${CMAKE_INSTALL_BINDIR} OPTIONAL)
endfunction()

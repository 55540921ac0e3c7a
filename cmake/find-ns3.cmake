# Finds ns-3 for a build outside its tree, and defines a target for each module. It also sets
# NS3_VER, the version as ns-3 spells it, and ns3_release, the version to use in comparisons.

set(CODED_BROADCAST_NS3_CORE "" CACHE STRING
    "The core library in the build/lib folder of an ns-3 tree; empty for an installed ns-3")
set(ns3_modules core network internet wifi energy mobility csma point-to-point)

if(CODED_BROADCAST_NS3_CORE)
  # A tree that was built but not installed has no CMake package, so describe its libraries here.
  if(NOT EXISTS "${CODED_BROADCAST_NS3_CORE}"
     OR NOT CODED_BROADCAST_NS3_CORE MATCHES "^(.*)/([^/]+)/libns(3[^/]*)-core([^/]+)$")
    message(FATAL_ERROR "CODED_BROADCAST_NS3_CORE: ${CODED_BROADCAST_NS3_CORE} must be the "
                        "absolute path of a file such as build/lib/libns3.44-core-default.so")
  endif()
  set(ns3_include "${CMAKE_MATCH_1}/include")
  set(ns3_prefix "${CMAKE_MATCH_1}/${CMAKE_MATCH_2}/libns${CMAKE_MATCH_3}-")
  set(NS3_VER "${CMAKE_MATCH_3}")
  set(ns3_suffix "${CMAKE_MATCH_4}")
  # In Debian's source package, libns3-core.so is a link to libns3-core.so.37 for ns-3.37.
  get_filename_component(ns3_core_file "${CODED_BROADCAST_NS3_CORE}" REALPATH)
  if(NS3_VER STREQUAL "3" AND ns3_core_file MATCHES "\\.so\\.([0-9.]+)$")
    set(NS3_VER "3.${CMAKE_MATCH_1}")
  endif()
  file(GLOB ns3_libraries "${ns3_prefix}*${ns3_suffix}")
  if(EXISTS "${ns3_include}/boost")
    # This is the package from PyPI. Its copy of Boost is too old, so see only ns-3's own headers.
    # Its LTE library cannot be linked, because that needs parts of GTK which the package lacks.
    file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/ns3-include")
    file(CREATE_LINK "${ns3_include}/ns3" "${PROJECT_BINARY_DIR}/ns3-include/ns3" SYMBOLIC)
    set(ns3_include "${PROJECT_BINARY_DIR}/ns3-include")
    list(REMOVE_ITEM ns3_libraries "${ns3_prefix}lte${ns3_suffix}")
  endif()
  foreach(library ${ns3_libraries})
    string(REPLACE "${ns3_prefix}" "" module "${library}")
    string(REPLACE "${ns3_suffix}" "" module "${module}")
    add_library(ns3::${module} SHARED IMPORTED)
    set_target_properties(ns3::${module} PROPERTIES IMPORTED_LOCATION "${library}"
                                                    INTERFACE_INCLUDE_DIRECTORIES "${ns3_include}")
  endforeach()
else()
  find_package(ns3 QUIET)
  set(NS3_VER "${ns3_VERSION}")
endif()

# Between releases ns-3 calls itself 3-dev, or 3.dev once installed. CMake would read both as 3.0.
if(NS3_VER MATCHES "^3[-.]dev")
  set(ns3_release 3.999)
else()
  set(ns3_release "${NS3_VER}")
endif()

# utils/quickstart looks for the first three words, and then gives its own advice.
if(NOT ns3_release VERSION_GREATER_EQUAL 3.37)
  if(NOT NS3_VER)
    set(NS3_VER none)
  endif()
  unset(ns3_DIR CACHE) # so that a newer one is found next time
  message(FATAL_ERROR "No usable ns-3: the module needs 3.37 or later, and found ${NS3_VER}. "
                      "Name the prefix of an installed one with -DCMAKE_PREFIX_PATH=DIR, or put "
                      "this folder in the contrib/ folder of an ns-3 tree")
endif()

# Header-only Boost is required. ISA-L, GLPK, Wirehair and swif-codec are optional: the tests check
# against the first two and the benchmark races all four, but the module itself never uses them.

set(boost_hints "")
foreach(hint Boost_INCLUDE_DIRS BOOST_ROOT)
  if(DEFINED ${hint}) # A tree warns of variables that are read but not set.
    list(APPEND boost_hints ${${hint}})
  endif()
endforeach()
find_path(CODED_BROADCAST_BOOST boost/dynamic_bitset.hpp HINTS ${boost_hints} ENV BOOST_ROOT
          PATH_SUFFIXES include)
set(boost_version "")
if(EXISTS "${CODED_BROADCAST_BOOST}/boost/version.hpp")
  file(STRINGS "${CODED_BROADCAST_BOOST}/boost/version.hpp" boost_version
       REGEX "^#define BOOST_VERSION [0-9]+")
  string(REGEX MATCH "[0-9]+" boost_version "${boost_version}")
endif()
if(NOT boost_version GREATER_EQUAL 107100)
  unset(CODED_BROADCAST_BOOST CACHE) # so that a newer one is found next time
  message(FATAL_ERROR "coded-broadcast needs the Boost headers, 1.71 or later. Install them "
                      "(apt install libboost-dev, dnf install boost-devel, brew install boost), "
                      "or name their folder with -DCODED_BROADCAST_BOOST=DIR or with the "
                      "environment variable BOOST_ROOT")
endif()
include_directories(SYSTEM "${CODED_BROADCAST_BOOST}")

find_path(CODED_BROADCAST_ISAL_INCLUDE isa-l/erasure_code.h)
find_library(CODED_BROADCAST_ISAL isal)
find_path(CODED_BROADCAST_GLPK_INCLUDE glpk.h)
find_library(CODED_BROADCAST_GLPK glpk)
find_path(CODED_BROADCAST_WIREHAIR_INCLUDE wirehair/wirehair.h)
find_library(CODED_BROADCAST_WIREHAIR wirehair)
find_path(CODED_BROADCAST_SWIF_INCLUDE swif_api.h)
find_library(CODED_BROADCAST_SWIF swif)

# Link a target to the peers that are installed, and define NC_HAVE_ISAL and so on for it.
function(coded_broadcast_use_peers target)
  foreach(peer ISAL GLPK WIREHAIR SWIF)
    if(CODED_BROADCAST_${peer} AND CODED_BROADCAST_${peer}_INCLUDE)
      target_compile_definitions(${target} PRIVATE NC_HAVE_${peer})
      target_include_directories(${target} SYSTEM PRIVATE "${CODED_BROADCAST_${peer}_INCLUDE}")
      # By property, since ns-3's releases differ in the form of target_link_libraries they use.
      set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES "${CODED_BROADCAST_${peer}}")
    endif()
  endforeach()
endfunction()

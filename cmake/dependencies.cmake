# Header-only Boost is required. ISA-L, GLPK, Wirehair and swif-codec are optional: the tests check
# against the first two and the benchmark races all four, but the module itself never uses them.

set(boost_hints "")
foreach(hint Boost_INCLUDE_DIRS BOOST_ROOT)
  if(DEFINED ${hint}) # A tree warns of variables that are read but not set.
    list(APPEND boost_hints ${${hint}})
  endif()
endforeach()
find_path(CODED_BROADCAST_BOOST boost/dynamic_bitset.hpp HINTS ${boost_hints} PATH_SUFFIXES include)
if(NOT CODED_BROADCAST_BOOST)
  message(FATAL_ERROR "coded-broadcast needs the Boost headers, 1.71 or later. Install them "
                      "(apt install libboost-dev, dnf install boost-devel, brew install boost), "
                      "or name their folder with -DCODED_BROADCAST_BOOST=DIR")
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

set(modules
    ${libcoded-broadcast} ${libcore} ${libnetwork} ${libinternet} ${libwifi} ${libmobility}
    ${libcsma} ${libpoint-to-point})

set(found_here CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}")
file(GLOB cli ${found_here} cli/*.cc)
file(GLOB benchmark ${found_here} benchmark/*.cc)
file(GLOB compare ${found_here} compare/*.cc)

# An example is one file, unless it is among the programs that are built further down.
file(GLOB examples ${found_here} coded-broadcast-*.cc)
list(FILTER examples EXCLUDE REGEX "^coded-broadcast-(slotted|wifi|benchmark|compare)[.]cc$")
foreach(file ${examples})
  get_filename_component(example ${file} NAME_WE)
  build_lib_example(
    NAME ${example}
    SOURCE_FILES ${file}
    LIBRARIES_TO_LINK ${modules})
endforeach()

set_source_files_properties(
  cli/study.cc PROPERTIES COMPILE_DEFINITIONS
  "NC_MODULE_VERSION=\"${coded_broadcast_version}\";NC_NS3_VERSION=\"${NS3_VER}\"")
set(CODED_BROADCAST_SCHEMES "" CACHE STRING
    "Source files with further schemes for the slotted and Wi-Fi programs")
foreach(file ${CODED_BROADCAST_SCHEMES})
  if(NOT IS_ABSOLUTE "${file}" OR NOT EXISTS "${file}")
    message(FATAL_ERROR "CODED_BROADCAST_SCHEMES: ${file} must be the absolute path of a file")
  endif()
endforeach()
foreach(example slotted wifi)
  build_lib_example(
    NAME coded-broadcast-${example}
    SOURCE_FILES coded-broadcast-${example}.cc ${cli} ${CODED_BROADCAST_SCHEMES}
    LIBRARIES_TO_LINK ${modules})
endforeach()

build_lib_example(
  NAME coded-broadcast-compare
  SOURCE_FILES coded-broadcast-compare.cc ${compare} cli/flags.cc
  LIBRARIES_TO_LINK ${modules})

build_lib_example(
  NAME coded-broadcast-benchmark
  SOURCE_FILES coded-broadcast-benchmark.cc ${benchmark} cli/flags.cc
  LIBRARIES_TO_LINK ${modules})
# An ns-3 tree leaves out the examples that its configuration filters.
if(TARGET coded-broadcast-benchmark)
  coded_broadcast_use_peers(coded-broadcast-benchmark)
endif()

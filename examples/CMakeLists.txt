set(modules
    ${libcoded-broadcast} ${libcore} ${libnetwork} ${libinternet} ${libwifi} ${libmobility}
    ${libcsma} ${libpoint-to-point})

foreach(example minimal custom-scheme multicast fading)
  build_lib_example(
    NAME coded-broadcast-${example}
    SOURCE_FILES coded-broadcast-${example}.cc
    LIBRARIES_TO_LINK ${modules})
endforeach()

set_source_files_properties(
  cli/study.cc PROPERTIES COMPILE_DEFINITIONS
  "NC_MODULE_VERSION=\"${coded_broadcast_version}\";NC_NS3_VERSION=\"${NS3_VER}\"")
foreach(example slotted wifi)
  build_lib_example(
    NAME coded-broadcast-${example}
    SOURCE_FILES coded-broadcast-${example}.cc cli/flags.cc cli/output.cc cli/study.cc
    LIBRARIES_TO_LINK ${modules})
endforeach()

build_lib_example(
  NAME coded-broadcast-benchmark
  SOURCE_FILES coded-broadcast-benchmark.cc benchmark/peers.cc benchmark/workload.cc cli/flags.cc
  LIBRARIES_TO_LINK ${modules})
# An ns-3 tree leaves out the examples that its configuration filters.
if(TARGET coded-broadcast-benchmark)
  coded_broadcast_use_peers(coded-broadcast-benchmark)
endif()

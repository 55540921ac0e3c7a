set(modules
    ${libcoded-broadcast} ${libcore} ${libnetwork} ${libinternet} ${libwifi} ${libenergy}
    ${libmobility} ${libcsma} ${libpoint-to-point})

foreach(example attributes by-hand custom-scheme fading minimal multicast relay-tree roadside)
  build_lib_example(
    NAME coded-broadcast-${example}
    SOURCE_FILES coded-broadcast-${example}.cc
    LIBRARIES_TO_LINK ${modules})
endforeach()

coded_broadcast_find_modules(applications_library applications)
if(applications_library)
  build_lib_example(
    NAME coded-broadcast-udp-stream
    SOURCE_FILES coded-broadcast-udp-stream.cc
    LIBRARIES_TO_LINK ${modules} ${applications_library})
else()
  add_custom_target(coded-broadcast-udp-stream) # so that it is not taken for a user's program
endif()

set_source_files_properties(
  cli/runs.cc PROPERTIES COMPILE_DEFINITIONS
  "NC_MODULE_VERSION=\"${coded_broadcast_version}\";NC_NS3_VERSION=\"${NS3_VER}\"")
set(CODED_BROADCAST_SCHEMES "" CACHE STRING
    "Source files with further schemes for the slotted, Wi-Fi and stream programs")
foreach(file ${CODED_BROADCAST_SCHEMES})
  if(NOT IS_ABSOLUTE "${file}" OR NOT EXISTS "${file}")
    message(FATAL_ERROR "CODED_BROADCAST_SCHEMES: ${file} must be the absolute path of a file")
  endif()
endforeach()
set(cli_sources cli/csv-file.cc cli/flags.cc cli/losses.cc cli/runs.cc cli/sheet.cc
                ${CODED_BROADCAST_SCHEMES})
set(study_sources ${cli_sources} cli/output.cc cli/study.cc)
set(hall_sources cell/association.cc cell/hall.cc)
set(cell_sources ${hall_sources} cell/capture.cc cell/cell-chain.cc cell/cell-settings.cc
                 cell/wifi-options.cc)

build_lib_example(
  NAME coded-broadcast-slotted
  SOURCE_FILES coded-broadcast-slotted.cc ${study_sources}
  LIBRARIES_TO_LINK ${modules})

build_lib_example(
  NAME coded-broadcast-wifi
  SOURCE_FILES coded-broadcast-wifi.cc cell/radio-meter.cc ${cell_sources} ${study_sources}
  LIBRARIES_TO_LINK ${modules})

build_lib_example(
  NAME coded-broadcast-stream
  SOURCE_FILES coded-broadcast-stream.cc stream/air-meter.cc stream/video.cc ${cell_sources}
               ${cli_sources}
  LIBRARIES_TO_LINK ${modules})

build_lib_example(
  NAME coded-broadcast-compare
  SOURCE_FILES coded-broadcast-compare.cc compare/cell.cc compare/deliveries.cc compare/methods.cc
               compare/trial.cc compare/tuner.cc ${hall_sources} cli/csv-file.cc cli/flags.cc
  LIBRARIES_TO_LINK ${modules})

foreach(program coded-broadcast-wifi coded-broadcast-stream coded-broadcast-compare)
  if(TARGET ${program})
    # It comes with the Wi-Fi module, but a linker may still want it named.
    coded_broadcast_link_modules(${program} linked propagation)
  endif()
endforeach()

build_lib_example(
  NAME coded-broadcast-networks
  SOURCE_FILES coded-broadcast-networks.cc networks/attendance.cc networks/audience.cc
               networks/cell.cc networks/disturbances.cc networks/draw.cc networks/judge.cc
               networks/network.cc networks/perfect-source.cc
               networks/optional-networks.cc networks/random-networks.cc networks/table.cc
               networks/timeline.cc networks/traffic.cc networks/transfer.cc networks/wires.cc
               networks/witness.cc cli/csv-file.cc cli/flags.cc
  LIBRARIES_TO_LINK ${modules})
# Define NC_HAS_<NAME> for that program, if the ns-3 modules named after NAME exist.
function(coded_broadcast_add_optional_network name)
  coded_broadcast_link_modules(coded-broadcast-networks linked ${ARGN})
  if(linked)
    set_property(SOURCE networks/optional-networks.cc APPEND
                 PROPERTY COMPILE_DEFINITIONS NC_HAS_${name})
  endif()
endfunction()
if(TARGET coded-broadcast-networks)
  # These come with the internet and Wi-Fi modules, but a linker may still want them named.
  coded_broadcast_link_modules(coded-broadcast-networks linked bridge propagation traffic-control)
  coded_broadcast_add_optional_network(AODV aodv)
  coded_broadcast_add_optional_network(MESH mesh)
  coded_broadcast_add_optional_network(OLSR olsr)
  coded_broadcast_add_optional_network(SIXLOWPAN lr-wpan sixlowpan)
  coded_broadcast_add_optional_network(UAN uan)
endif()

build_lib_example(
  NAME coded-broadcast-benchmark
  SOURCE_FILES coded-broadcast-benchmark.cc benchmark/model-check.cc benchmark/peers.cc
               benchmark/stream-race.cc benchmark/workload.cc cli/csv-file.cc cli/flags.cc
  LIBRARIES_TO_LINK ${modules})
# The time of a step would otherwise depend, by up to a third, on where the linker puts its loop.
set_source_files_properties(benchmark/model-check.cc PROPERTIES COMPILE_OPTIONS -falign-loops=64)
# An ns-3 tree leaves out the examples that its configuration filters.
if(TARGET coded-broadcast-benchmark)
  coded_broadcast_use_peers(coded-broadcast-benchmark)
endif()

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

# The headers listed are the public interface. All others are internal.
build_lib(
  LIBNAME coded-broadcast
  SOURCE_FILES
    helper/coded-broadcast-erasure-helper.cc
    helper/coded-broadcast-helper.cc
    helper/coded-broadcast-result.cc
    helper/coded-broadcast-stats.cc
    helper/completion-bound.cc
    helper/nc-slotted-experiment.cc
    helper/topology.cc
    model/algebra/assignment.cc
    model/algebra/combination.cc
    model/algebra/greedy-hitting-set.cc
    model/algebra/kernel-neon.cc
    model/algebra/kernel-x86.cc
    model/algebra/kernel.cc
    model/algebra/minimum-hitting-set.cc
    model/algebra/nc-coding-vector.cc
    model/algebra/nc-field.cc
    model/algebra/nc-null-space.cc
    model/algebra/row-arithmetic.cc
    model/algebra/vertex-search.cc
    model/apps/coded-broadcast-sink.cc
    model/apps/coded-broadcast-source.cc
    model/apps/output-file.cc
    model/apps/pacer.cc
    model/apps/sockets.cc
    model/apps/source-attributes.cc
    model/apps/source-data.cc
    model/apps/wifi-roles.cc
    model/channel/coded-broadcast-error-model.cc
    model/channel/coded-broadcast-feedback-channel.cc
    model/channel/data-tag.cc
    model/channel/loss-trace-column.cc
    model/channel/loss-trace-folder.cc
    model/channel/loss-trace-layout.cc
    model/channel/loss-trace-log.cc
    model/channel/loss-trace-reader.cc
    model/channel/loss-trace-table.cc
    model/channel/random-erasure-process.cc
    model/channel/text-cells.cc
    model/channel/text-file.cc
    model/channel/trace-erasure-process.cc
    model/decoders/decoder.cc
    model/decoders/elimination-decoder.cc
    model/decoders/factorisation.cc
    model/decoders/peeling-decoder.cc
    model/protocol/data-header.cc
    model/protocol/ledger.cc
    model/protocol/nc-messages.cc
    model/protocol/poll-schedule.cc
    model/protocol/receiver.cc
    model/protocol/report-header.cc
    model/protocol/roster.cc
    model/protocol/sender-config.cc
    model/protocol/sender.cc
    model/protocol/stopwatch.cc
    model/schemes/arq.cc
    model/schemes/chunked.cc
    model/schemes/greedy-hitting.cc
    model/schemes/hedged.cc
    model/schemes/idnc.cc
    model/schemes/lt.cc
    model/schemes/nc-scheme.cc
    model/schemes/optimal-hitting.cc
    model/schemes/rlnc.cc
    model/schemes/sbes.cc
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
  TEST_SOURCES
    examples/benchmark/peers.cc
    test/algebra-test.cc
    test/application-test.cc
    test/decoder-test.cc
    test/erasure-test.cc
    test/fault-test.cc
    test/field-test.cc
    test/harness.cc
    test/header-test.cc
    test/loss-trace-test.cc
    test/mistake-test.cc
    test/paper-test.cc
    test/protocol-test.cc
    test/scenario.cc
    test/slotted-test.cc
    test/topology-test.cc
)

# The tests' target has had several names.
foreach(target coded-broadcast-test libcoded-broadcast-test)
  if(TARGET ${target})
    coded_broadcast_use_peers(${target})
  endif()
endforeach()

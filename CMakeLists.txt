# Builds the module in the contrib/ folder of an ns-3 tree, or by itself against an installed
# ns-3. For the latter, cmake/standalone.cmake stands in for the tree's build commands.
set(coded_broadcast_version 1.1.0)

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

# The headers listed are the public interface. All others are internal.
build_lib(
  LIBNAME coded-broadcast
  SOURCE_FILES
    helper/coded-broadcast-erasure-helper.cc
    helper/coded-broadcast-helper.cc
    helper/coded-broadcast-stats.cc
    helper/loss-count.cc
    helper/route-survey.cc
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
    model/apps/coded-broadcast-relay.cc
    model/apps/coded-broadcast-sink.cc
    model/apps/coded-broadcast-source.cc
    model/apps/delivery.cc
    model/apps/link-attributes.cc
    model/apps/output-file.cc
    model/apps/part-attributes.cc
    model/apps/receiving-part.cc
    model/apps/sending-part.cc
    model/apps/source-data.cc
    model/decoders/decoder.cc
    model/decoders/early-solver.cc
    model/decoders/elimination-decoder.cc
    model/decoders/factorisation.cc
    model/decoders/peeling-decoder.cc
    model/link/addresses.cc
    model/link/arrival-meter.cc
    model/link/coded-broadcast-feedback-channel.cc
    model/link/devices.cc
    model/link/diagnosis.cc
    model/link/downlink.cc
    model/link/hop.cc
    model/link/listener.cc
    model/link/outlet.cc
    model/link/pacer.cc
    model/link/rate-control.cc
    model/link/round-clock.cc
    model/link/route.cc
    model/link/sockets.cc
    model/link/timetable.cc
    model/link/uplink.cc
    model/loss/arrival.cc
    model/loss/attempt-error-model.cc
    model/loss/coded-broadcast-error-model.cc
    model/loss/data-tag.cc
    model/loss/random-erasure-process.cc
    model/loss/trace-erasure-process.cc
    model/loss/traces/loss-trace-reader.cc
    model/loss/traces/trace-cells.cc
    model/loss/traces/trace-columns.cc
    model/loss/traces/trace-format.cc
    model/loss/traces/trace-lines.cc
    model/loss/traces/trace-ping.cc
    model/loss/traces/trace-recorder.cc
    model/loss/traces/trace-rows.cc
    model/loss/traces/trace-sheet.cc
    model/loss/traces/trace-survey.cc
    model/protocol/coded-broadcast-result.cc
    model/protocol/encoder.cc
    model/protocol/feedback/feedback-policy.cc
    model/protocol/feedback/round-planner.cc
    model/protocol/feedback/timed-reports.cc
    model/protocol/ledger.cc
    model/protocol/memory-check.cc
    model/protocol/meter.cc
    model/protocol/nc-stats.cc
    model/protocol/partial-generation.cc
    model/protocol/receiver.cc
    model/protocol/relay-store.cc
    model/protocol/roster.cc
    model/protocol/row-audience.cc
    model/protocol/sender-sinks.cc
    model/protocol/sender.cc
    model/protocol/stock.cc
    model/protocol/transfer-settings.cc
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
    model/schemes/sparse.cc
    model/slotted/chain.cc
    model/slotted/completion-bound.cc
    model/slotted/nc-slotted-experiment.cc
    model/wire/data-header.cc
    model/wire/nc-messages.cc
    model/wire/report-header.cc
  HEADER_FILES
    helper/coded-broadcast-erasure-helper.h
    helper/coded-broadcast-helper.h
    helper/coded-broadcast-stats.h
    model/algebra/nc-coding-vector.h
    model/algebra/nc-field.h
    model/algebra/nc-hitting-set.h
    model/algebra/nc-null-space.h
    model/apps/coded-broadcast-relay.h
    model/apps/coded-broadcast-sink.h
    model/apps/coded-broadcast-source.h
    model/decoders/nc-decoding.h
    model/link/coded-broadcast-feedback-channel.h
    model/loss/coded-broadcast-erasure-process.h
    model/loss/coded-broadcast-error-model.h
    model/protocol/coded-broadcast-result.h
    model/protocol/nc-stats.h
    model/schemes/nc-audience.h
    model/schemes/nc-scheme.h
    model/slotted/nc-slotted-experiment.h
    model/wire/nc-headers.h
    model/wire/nc-messages.h
  LIBRARIES_TO_LINK
    ${libcore}
    ${libnetwork}
    ${libinternet}
    ${libwifi}
    ${libmobility}
    ${libcsma}
    ${libpoint-to-point}
  TEST_SOURCES
    test/algebra-test.cc
    test/application-test.cc
    test/decoder-test.cc
    test/delivery-test.cc
    test/erasure-helper-test.cc
    test/erasure-test.cc
    test/fault-test.cc
    test/feedback-test.cc
    test/field-test.cc
    test/file-test.cc
    test/harness.cc
    test/header-test.cc
    test/hedged-test.cc
    test/identity-test.cc
    test/ledger-test.cc
    test/loss-trace-layout-test.cc
    test/loss-trace-test.cc
    test/mistake-test.cc
    test/pace-test.cc
    test/paper-test.cc
    test/property-test.cc
    test/protocol-test.cc
    test/relay-test.cc
    test/scenario.cc
    test/slotted-test.cc
    test/sparse-test.cc
    test/stopwatch-test.cc
    test/testbed.cc
    test/topology-test.cc
)

# The tests' target has had several names.
foreach(target coded-broadcast-test libcoded-broadcast-test)
  if(TARGET ${target})
    coded_broadcast_use_peers(${target})
    coded_broadcast_add_optional_tests(${target})
  endif()
endforeach()

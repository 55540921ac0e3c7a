/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOSS_TRACE_READER_H
#define NC_LOSS_TRACE_READER_H

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace ns3::nc
{

/// Which packets of a recorded broadcast each user received.
struct LossTrace
{
    static constexpr std::size_t MAX_USERS = 4096;         ///< Most logs, or user columns
    static constexpr std::size_t MAX_PACKETS = 10'000'000; ///< Most rows, or span of the logs
    static constexpr uint64_t MAX_ENTRIES = 1ULL << 32;    ///< Most users times packets: 512 MiB
    static constexpr uint64_t MAX_FILE_BYTES = 1ULL << 30; ///< Largest file; each is read whole

    /// One per user: file name, header cell, or "column 3". For display, and not always unique.
    std::vector<std::string> names;
    /// Indexed by user, then packet. All users have the same, non-zero, length.
    std::vector<std::vector<bool>> received;
    /// One-line remarks on how the input was interpreted, to be shown to the person who gave it.
    std::vector<std::string> notices;
};

/// A file held in memory.
struct TraceFile
{
    std::string name;  ///< What messages call the file
    std::string bytes; ///< Its contents, not yet decoded
};

/**
 * Read a trace in either of the formats of doc/loss-traces.rst.
 *
 * @param path a folder of receiver logs, whose users come in natural order of file name, or a table
 * @return a trace with at least one user and one packet
 * @throws std::runtime_error with one line that gives the file, the line and the cause
 */
LossTrace ReadLossTrace(const std::string& path);

/**
 * Do what ReadLossTrace() does with a file, without touching the disk.
 *
 * @param table a row per packet and a column per user
 * @return a trace with at least one user and one packet
 * @throws std::runtime_error as ReadLossTrace() does
 */
LossTrace ParseLossTable(TraceFile table);

/**
 * Do what ReadLossTrace() does with the logs that it picks from a folder, without touching the
 * disk.
 *
 * @param folder what messages call the logs as a whole
 * @param logs one per user, in the users' order
 * @return a trace with at least one user and one packet
 * @throws std::runtime_error as ReadLossTrace() does
 */
LossTrace ParseReceiverLogs(const std::string& folder, std::vector<TraceFile> logs);

} // namespace ns3::nc

#endif // NC_LOSS_TRACE_READER_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOSS_TRACE_READER_H
#define NC_LOSS_TRACE_READER_H

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace ns3::nc
{

/// Which packets of a recorded broadcast each user received.
struct LossTrace
{
    static constexpr std::size_t MAX_USERS = 4096;         ///< Most users
    static constexpr std::size_t MAX_PACKETS = 10'000'000; ///< Most packets
    static constexpr uint64_t MAX_ENTRIES = 1ULL << 32;    ///< Most users times packets: 512 MiB
    static constexpr uint64_t MAX_FILE_BYTES = 1ULL << 30; ///< Largest file; each is read whole

    std::vector<std::string> names;          ///< By user; for display, and not always unique
    std::vector<std::vector<bool>> received; ///< By user and packet; all of one length above 0
    std::string notice;                      ///< One line that says what was read
};

/**
 * Read a trace in any layout of doc/loss-traces.rst.
 * @param path a folder with a file for each user, or one file for all users
 * @param format the pairs of --lossTraceFormat, or empty
 * @throws std::runtime_error with one line that gives the file, the line, the cause and the fix
 */
LossTrace ReadLossTrace(const std::string& path, const std::string& format = "");

/**
 * Do the work of ReadLossTrace() without touching the disk.
 * @param names the files of the folder \p path, in the users' order; none if \p path is a file
 * @param load gives the bytes of the file with that index, and is called several times for each
 */
LossTrace ParseLossTrace(const std::string& path,
                         const std::vector<std::string>& names,
                         const std::function<std::string(std::size_t)>& load,
                         const std::string& format);

} // namespace ns3::nc

#endif // NC_LOSS_TRACE_READER_H

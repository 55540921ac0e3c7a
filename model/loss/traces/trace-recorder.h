/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_RECORDER_H
#define NC_TRACE_RECORDER_H

#include "loss-trace-reader.h"
#include "trace-columns.h"

#include <set>

namespace ns3::nc
{

/// What one user received. Its numbers are unwrapped.
struct UserLog
{
    std::string name;           ///< Of the user
    std::string file;           ///< Where its rows are
    Doubts doubts;              ///< What to say if its rows do not fit
    std::vector<bool> received; ///< By number, from the lowest to the highest
    int64_t lowest{0};          ///< The number of the first entry
    int64_t highest{-1};        ///< The number of the last entry
    int64_t behind{0};          ///< How late the last row was
    std::size_t rows{0};        ///< How many were added
    std::size_t repeats{0};     ///< Rows that equal the highest number before them
    std::size_t late{0};        ///< Rows that are below it
    std::size_t oddLine{0};     ///< The first row that was repeated or late
    std::size_t lastLine{0};    ///< The row with the highest number
};

/// Gathers what each user received, checks the order, and lines the users up by sequence number.
struct Recorder
{
    /// @return the index of a new user
    std::size_t AddUser(const std::string& name,
                        const std::string& file,
                        const Doubts& doubts = {});

    /// Record one packet. With no \p number, it follows the user's previous one.
    void Add(std::size_t user, std::optional<int64_t> number, bool received, std::size_t line);

    /// Record that a packet was sent, although no user may have a row for it.
    void AddSent(int64_t number);

    /// @return the trace, whose notice holds only remarks that each start with "; "
    LossTrace Finish(const std::string& path);

    TraceFormat format;        ///< What the owner of the trace says
    std::size_t files{1};      ///< There will be so many users at least
    std::vector<UserLog> logs; ///< By user
    std::set<int64_t> sent;    ///< The lowest and the highest number known to be sent
    int64_t longest{0};        ///< The most packets that one user spans
};

/// Record every row of a file, whose user is \p user unless the columns name others.
void ReadRows(const TextFile& file,
              const Sheet& sheet,
              const Columns& columns,
              const std::string& user,
              Recorder& recorder);

/// @throws std::runtime_error if \p file has a line for each period of time, and not each packet
void RequireNoSummary(const TextFile& file);

/// @return whether \p file is the output of ping
bool IsPing(const TextFile& file);

/// Record the output of ping, whose user is \p user unless several hosts reply.
void ReadPing(const TextFile& file, const std::string& user, Recorder& recorder);

} // namespace ns3::nc

#endif // NC_TRACE_RECORDER_H

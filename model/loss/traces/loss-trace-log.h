/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOSS_TRACE_LOG_H
#define NC_LOSS_TRACE_LOG_H

#include "text-file.h"

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::nc
{

/// A sequence number, and where a log gives it.
struct LoggedFrame
{
    uint64_t sequence{0}; ///< The frame's number
    std::size_t line{0};  ///< Its line in the log
};

/// What one receiver heard, before the logs are aligned with one another.
struct ReceiverLog
{
    LoggedFrame lowest;      ///< The earliest frame heard, if there is one
    LoggedFrame highest;     ///< The latest frame heard, if there is one
    std::vector<bool> heard; ///< An entry per frame from lowest to highest; empty if none was heard
    std::string heading;     ///< The last line of text above the frames, if there is one
    std::size_t headingLine{0}; ///< Where that line is
    bool namesSequence{false};  ///< Whether that line heads column 1 as the sequence number
    std::string skipNotice;     ///< On text that was skipped as a title, if any was
    std::string orderNotice;    ///< On repeated and late frames, if there are any
};

/**
 * Read a log that has a line per frame heard, sequence number first.
 *
 * A few repeated or late frames are taken as such. More are refused, because a counter that wrapped
 * or restarted looks the same, and one log cannot show how many of its cycles the receiver missed.
 *
 * @param file a log not yet read from
 * @return the frames, of which there may be none
 */
ReceiverLog ReadReceiverLog(TextFile& file);

} // namespace ns3::nc

#endif // NC_LOSS_TRACE_LOG_H

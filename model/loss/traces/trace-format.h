/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_FORMAT_H
#define NC_TRACE_FORMAT_H

#include "trace-text.h"

namespace ns3::nc
{

/// What the owner of a trace says about it. A column is a heading, a number from 1, or "none".
struct TraceFormat
{
    std::string sequence;            ///< The column that numbers the packets; empty if not given
    std::string user;                ///< The column that names the user
    std::string marks;               ///< The column that says whether a packet was received
    std::optional<bool> onesAreLost; ///< Whether 1 marks a loss
    int64_t cycle{0};                ///< The number at which the counter wraps, or 0
};

/// @throws std::runtime_error unless \p text is empty or valid key:value pairs between commas
TraceFormat ParseTraceFormat(const std::string& text);

/// How a refusal asks for a format. The pairs follow.
inline const std::string ADD_FLAG = "; add --lossTraceFormat=";

/// What a heading says about its column.
enum class Role
{
    UNKNOWN,
    SEQUENCE, ///< The sender's counter, beyond doubt
    PACKET,   ///< Probably the sender's counter
    INDEX,    ///< Numbers that may only count the rows
    ASIDE,    ///< A time or a remark
    MEASURE,  ///< Something measured on a received packet
    USER,     ///< The name of the receiver
    RECEIVED, ///< 1 for received
    LOST,     ///< 1 for lost
};

/// @return the role of a column with this \p heading
Role RoleOf(std::string_view heading);

} // namespace ns3::nc

#endif // NC_TRACE_FORMAT_H

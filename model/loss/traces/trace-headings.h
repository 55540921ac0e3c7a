/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRACE_HEADINGS_H
#define NC_TRACE_HEADINGS_H

#include <string_view>

namespace ns3::nc
{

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

#endif // NC_TRACE_HEADINGS_H

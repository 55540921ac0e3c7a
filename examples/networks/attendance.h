/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_ATTENDANCE_H
#define NC_NETWORKS_ATTENDANCE_H

#include "draw.h"

namespace ns3::nc::networks
{

/// What each user of a draw got, and when, as the trace sources of the applications show it.
struct Attendance
{
    struct User
    {
        int64_t useful{0};              ///< packets that told it something new
        std::optional<double> finished; ///< seconds after the source's start
    };

    std::vector<User> users;
    uint64_t wasted{0};    ///< data packets sent while all users that were present had the data
    double lateReturn{0};  ///< when the late users came, in seconds after the source's start
    double lateLack{0};    ///< the largest share of the data that one of them lacked then
    double stayingLack{0}; ///< the same for the users that stay
};

/// Watch the users of \p draw, which must outlive the simulation. @return the growing record
std::shared_ptr<const Attendance> TakeAttendance(const Draw& draw);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_ATTENDANCE_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "attendance.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::nc::networks
{
namespace
{

using Seen = Ptr<const Packet>;

/// Note in \p attendance what the users lack now.
void
NoteLacks(const Draw& draw, Attendance& attendance)
{
    const double packets = draw.transfer->GetPackets();
    for (uint32_t user = 0; user < attendance.users.size(); ++user)
    {
        if (!draw.audience.Dies(user))
        {
            double& lack = draw.audience.Stays(user) ? attendance.stayingLack : attendance.lateLack;
            lack = std::max(lack, 1 - attendance.users[user].useful / packets);
        }
    }
}

/// @return whether a user that is present at \p time still lacks data
bool
IsAnyoneWaiting(const Audience& audience, const Attendance& attendance, double time)
{
    for (uint32_t user = 0; user < attendance.users.size(); ++user)
    {
        if (!attendance.users[user].finished && audience.IsPresent(user, time))
        {
            return true;
        }
    }
    return false;
}

} // namespace

std::shared_ptr<const Attendance>
TakeAttendance(const Draw& draw)
{
    const auto attendance = std::make_shared<Attendance>();
    attendance->users.resize(draw.network.users.GetN());
    const auto now = [start = Simulator::Now() + Seconds(draw.start)] {
        return (Simulator::Now() - start).GetSeconds();
    };
    const ApplicationContainer& applications = draw.transfer->GetApplications();
    for (uint32_t user = 0; user < attendance->users.size(); ++user)
    {
        const Ptr<Application> sink = applications.Get(user + 1);
        const auto received = [=](Seen, const Address&) { ++attendance->users[user].useful; };
        const auto useless = [=](Seen) { --attendance->users[user].useful; };
        const auto complete = [=] { attendance->users[user].finished = now(); };
        sink->TraceConnectWithoutContext("Rx", Callback<void, Seen, const Address&>(received));
        sink->TraceConnectWithoutContext("NotInnovative", Callback<void, Seen>(useless));
        sink->TraceConnectWithoutContext("Complete", Callback<void>(complete));
    }
    const auto sent = [attendance, now, &draw](Seen) {
        attendance->wasted += IsAnyoneWaiting(draw.audience, *attendance, now()) ? 0 : 1;
    };
    applications.Get(0)->TraceConnectWithoutContext("Tx", Callback<void, Seen>(sent));

    if (const Change* late = draw.audience.FindLate())
    {
        draw.At(draw.network.GetLastLink(late->users.back()),
                late->until,
                [attendance, now, &draw] {
                    attendance->lateReturn = now();
                    NoteLacks(draw, *attendance);
                });
    }
    return attendance;
}

} // namespace ns3::nc::networks

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../testbed.h"

#include "ns3/fd-net-device-helper.h"
#include "ns3/global-value.h"

#include <cmath>
#include <sys/socket.h>

namespace ns3::nc::test
{
namespace
{

/// While it lives, new simulations run in real time.
struct RealTime
{
    RealTime()
    {
        Choose("ns3::RealtimeSimulatorImpl");
    }

    ~RealTime()
    {
        Choose("ns3::DefaultSimulatorImpl");
    }

    static void Choose(const std::string& type)
    {
        Simulator::Destroy();
        GlobalValue::Bind("SimulatorImplementationType", StringValue(type));
    }
};

/// The device rebuilds each packet from its bytes, so no tag reaches the sink.
void
SocketPair()
{
    const RealTime realTime;
    Testbed bed(1);
    const Notices notices; // The time depends on the computer, so only the losses are checked.
    const auto devices = FdNetDeviceHelper().Install(bed.network.all);
    int ends[2];
    NC_CHECK_EQ(socketpair(AF_UNIX, SOCK_DGRAM, 0, ends), 0);
    for (const uint32_t i : {0, 1})
    {
        DynamicCast<FdNetDevice>(devices.Get(i))->SetFileDescriptor(ends[i]);
    }
    bed.AddSubnet(devices);
    bed.lossy.Add(devices.Get(1));
    bed.Install();
    bed.transfer.applications.Start(MilliSeconds(10));
    const CodedBroadcastResult result = bed.Run();
    const double deviation = std::sqrt(bed.loss * (1 - bed.loss) / result.sent);
    NC_CHECK_RANGE(*result.missed, bed.loss - 4 * deviation, bed.loss + 4 * deviation);
}

Suite g_suite("coded-broadcast-fd-net-device", {{"erasures in real time", SocketPair}});

} // namespace
} // namespace ns3::nc::test

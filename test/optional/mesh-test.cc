/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../stream-scenario.h"

#include "ns3/mesh-helper.h"
#include "ns3/mesh-point-device.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::nc::test
{
namespace
{

/// Join the nine nodes of \p bed by 802.11s, in a square grid. @return the mesh points
NetDeviceContainer
AddGrid(Testbed& bed, double step)
{
    for (uint32_t i = 0; i < 9; ++i)
    {
        const uint32_t row = i / 3;
        Place(bed.network.all.Get(i), step * (i % 3), step * row);
    }
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    MeshHelper mesh = MeshHelper::Default();
    mesh.SetStackInstaller("ns3::Dot11sStack");
    const auto devices = mesh.Install(phy, bed.network.all);
    mesh.AssignStreams(devices, 1000);
    bed.AddSubnet(devices);
    return devices;
}

/// Each point hears only those beside it, so the repeats of hidden points collide.
void
Sparse()
{
    Testbed bed(8);
    const auto points = AddGrid(bed, 50);
    for (uint32_t i = 1; i < 9; ++i)
    {
        bed.lossy.Add(DynamicCast<MeshPointDevice>(points.Get(i))->GetInterfaces()[0]);
    }
    // The bound is the packet with which the worst user has heard as many as the transfer holds.
    const auto result = bed.Run();
    NC_CHECK_RANGE(result.sent, *result.transferBound, 1.2 * *result.transferBound);
    NC_CHECK_RANGE(*result.seconds / result.sent, FRAME_A6, 1.2 * 9 * FRAME_A6);
    NC_CHECK(result.notices.empty() || HasOneNotice(result, "answers"));
}

/// All points hear each other, so each packet takes the air nine times.
void
Dense()
{
    Testbed bed(8);
    const auto points = AddGrid(bed, 10);
    for (uint32_t i = 1; i < 9; ++i)
    {
        bed.lossy.Add(points.Get(i));
    }
    const auto result = bed.Run();
    NC_CHECK_RANGE(bed.loss = *result.missed, 0.17, 0.33);
    bed.Check({9 * FRAME_A6, 9 * REPORT_A6});
    // The repeats of the others and the reports each take about a seventh of the time.
    NC_CHECK(result.notices.empty() || HasOneNotice(result, "waited for its own device") ||
             HasOneNotice(result, "reports took the medium"));
}

void
Streamed()
{
    Testbed bed(8);
    const auto points = AddGrid(bed, 50);
    bed.lossy.Add(points.Get(8));
    Stream stream(0);
    stream.Install(bed);
    stream.Film(4, 7, 1, 600);
    NC_CHECK_EQ(*stream.Run(15).worstOnTime, 1);
}

Suite g_suite("coded-broadcast-mesh",
              {{"a sparse grid, with erasures on the radios", Sparse},
               {"a dense grid, with erasures on the mesh points", Dense},
               {"a stream", Streamed}});

} // namespace
} // namespace ns3::nc::test

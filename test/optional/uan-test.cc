/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../stream-scenario.h"

#include "ns3/uan-channel.h"
#include "ns3/uan-helper.h"
#include "ns3/uan-tx-mode.h"

namespace ns3::nc::test
{
namespace
{

/// The seconds that sound needs to reach the farthest user and to come back.
constexpr double TRIP = 2;

/// Put the four users of \p bed on an acoustic link of 1 kb/s with no carrier sense.
void
AddSea(Testbed& bed, const std::string& phy, const std::string& modesAttribute)
{
    Place(bed.network.source, 0, 0);
    for (uint32_t i = 0; i < 4; ++i)
    {
        Place(bed.network.users.Get(i), 1500 - 375 * i, 0);
    }
    UanModesList modes;
    modes.AppendMode(
        UanTxModeFactory::CreateMode(UanTxMode::FSK, 1000, 1000, 12000, 4000, 2, "slow"));
    UanHelper uan;
    uan.SetMac("ns3::UanMacAloha");
    uan.SetPhy(phy, modesAttribute, UanModesListValue(modes));
    const auto devices = uan.Install(bed.network.all, CreateObject<UanChannel>());
    bed.AddSubnet(devices);
    for (uint32_t i = 1; i < 5; ++i)
    {
        bed.lossy.Add(devices.Get(i));
    }
}

/**
 * Run a transfer on that link.
 * @param error by how many seconds the source may overestimate the time of a packet
 */
void
CheckAcoustic(const std::string& phy, const std::string& modesAttribute, double error)
{
    for (const bool known : {true, false})
    {
        const Context context(Text("known ", known));
        Testbed bed(4, 64);
        const Notices notices;
        AddSea(bed, phy, modesAttribute);
        bed.limit = Hours(1);
        bed.Install();
        if (!known)
        {
            bed.HideRoute();
        }
        // A report's slot holds the report, and the round trip to the farthest user.
        const auto result = bed.Check({GetWireFrame(1000) + error, 70 * 8 / 1000.0 + TRIP, TRIP});
        NC_CHECK_RANGE(*result.missed, 0.13, 0.27);
        NC_CHECK_EQ(result.reportsReceived, result.reports);
        NC_CHECK_EQ(notices.Get(), "");
    }
}

void
Acoustic()
{
    CheckAcoustic("ns3::UanPhyGen", "SupportedModes", 0);
}

/// This PHY has a trace source for the end of a frame, but never fires it. Only echoes tell
/// how long a packet takes.
void
DualPhy()
{
    CheckAcoustic("ns3::UanPhyDual", "SupportedModesPhy1", TRIP);
}

void
Streamed()
{
    Testbed bed(4);
    AddSea(bed, "ns3::UanPhyGen", "SupportedModes");
    Stream stream(0);
    stream.helper.SetSourceAttribute("Patience", TimeValue(Seconds(600)));
    stream.Install(bed);
    for (int i = 0; i < 60; ++i)
    {
        At(10 + 10 * i, [&] { stream.Send(100); });
    }
    NC_CHECK_EQ(*stream.Run(2000).worstOnTime, 1);
}

Suite g_suite("coded-broadcast-uan",
              {{"a slow link with a long delay", Acoustic},
               {"a PHY that never shows a departure", DualPhy},
               {"a reliable stream", Streamed}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../testbed.h"

#include "ns3/uan-channel.h"
#include "ns3/uan-helper.h"
#include "ns3/uan-tx-mode.h"

namespace ns3::nc::test
{
namespace
{

/// An acoustic link of 1 kb/s with no carrier sense. Sound needs up to a second to reach a user.
void
Acoustic()
{
    for (const bool known : {true, false})
    {
        const Context context(Text("known ", known));
        Testbed bed(4, 64);
        const Notices notices;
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
        uan.SetPhy("ns3::UanPhyGen", "SupportedModes", UanModesListValue(modes));
        const auto devices = uan.Install(bed.network.all, CreateObject<UanChannel>());
        bed.AddSubnet(devices);
        for (uint32_t i = 1; i < 5; ++i)
        {
            bed.lossy.Add(devices.Get(i));
        }
        bed.limit = Hours(1);
        bed.Install();
        if (!known)
        {
            bed.HideRoute();
        }
        const auto result = bed.Check(GetWireFrame(1000), known ? 1.2 : 1.4, 105);
        NC_CHECK_RANGE(*result.missed, 0.13, 0.27);
        NC_CHECK_EQ(result.reportsReceived, result.reports);
        NC_CHECK_EQ(notices.Get(), "");
    }
}

Suite g_suite("coded-broadcast-uan", {{"a slow link with a long delay", Acoustic}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../testbed.h"

#include "ns3/lte-helper.h"
#include "ns3/point-to-point-epc-helper.h"

namespace ns3::nc::test
{
namespace
{

void
Refused()
{
    Testbed bed(1, 1);
    const auto base = CreateObject<Node>();
    Place(base, 0, 0);
    Place(bed.network.users.Get(0), 10, 0);
    const auto core = CreateObject<PointToPointEpcHelper>();
    const auto lte = CreateObject<LteHelper>();
    lte->SetEpcHelper(core);
    bed.AddLink(bed.network.source, core->GetPgwNode(), "1Gb/s", "1ms");
    const auto station = lte->InstallEnbDevice(base);
    const auto phones = lte->InstallUeDevice(bed.network.users);
    bed.stack.Install(bed.network.users);
    core->AssignUeIpv4Address(phones);
    lte->Attach(phones, station.Get(0));
    bed.Install();
    bed.transfer.applications.Start(Time());
    NC_CHECK_THROWS(bed.Run(), "carries no broadcast");
}

Suite g_suite("coded-broadcast-lte", {{"a broadcast to LTE users is refused", Refused}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../testbed.h"

#include "ns3/aodv-helper.h"
#include "ns3/olsr-helper.h"

namespace ns3::nc::test
{
namespace
{

/// AODV would flood reports to the subnet's broadcast address, and OLSR has no route to it.
template <typename Routing>
void
InOneCell()
{
    Testbed bed;
    const Notices notices;
    bed.stack.SetRoutingHelper(Routing());
    bed.AddCell(bed.network.source, {});
    bed.Check({FRAME_A6, REPORT_A6});
    NC_CHECK_EQ(notices.Get(), "");
}

Suite g_suite("coded-broadcast-routing",
              {{"under AODV", InOneCell<AodvHelper>}, {"under OLSR", InOneCell<OlsrHelper>}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../link/link-settings.h"
#include "part-attributes.h"

#include "ns3/boolean.h"

namespace ns3::nc
{

void
AddDownlinkAttributes(PartAttributes& part)
{
    part.Add("DataRate",
             "The bit rate of the slowest link that the data crosses.",
             DataRateValue(DataRate("6Mb/s")),
             MakeDataRateAccessor(&DownlinkSettings::dataRate),
             MakeDataRateChecker())
        .Add("AccessTime",
             "What a frame costs on that link beyond its bits. The default is the mean wait and "
             "the preamble of 802.11a.",
             TimeValue(MicroSeconds(125)),
             MakeTimeAccessor(&DownlinkSettings::accessTime),
             MakeTimeChecker(Seconds(0), Seconds(1)));
}

void
AddUplinkAttributes(PartAttributes& part)
{
    part.Add("BroadcastReports",
             "Whether reports to a source on the sink's own IPv4 subnet are broadcast, which "
             "spares them ARP and MAC acknowledgements.",
             BooleanValue(true),
             MakeBooleanAccessor(&UplinkSettings::broadcastReports),
             MakeBooleanChecker());
}

} // namespace ns3::nc

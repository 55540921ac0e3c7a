/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-scenario.h"

#include "ns3/channel.h"
#include "ns3/data-rate.h"

/**
 * @file
 * Streams on networks that hedged was not tuned on, and on networks that change.
 */

namespace ns3::nc::test
{
namespace
{

/// Send 4 s of video with 10% loss, and check how much is on time and how many packets that takes.
void
Check(Testbed& bed, Stream& stream, uint32_t datagrams, double redundancy)
{
    bed.loss = 0.1;
    stream.helper.SetFeedbackAttribute("LossRate", DoubleValue(0.1));
    stream.Install(bed);
    stream.Film(2, 6, datagrams);
    const auto result = stream.Run(6.5);
    NC_CHECK_RANGE(*result.onTime, 0.999, 1);
    NC_CHECK_RANGE(result.sent, 1.1 * result.datagrams, redundancy * result.datagrams);
    NC_CHECK(result.notices.empty());
}

void
Lan()
{
    Testbed bed(20);
    bed.AddLan(bed.network.source, "100Mb/s");
    Stream stream(0.04);
    Check(bed, stream, 20, 1.45);
}

void
Cells()
{
    for (const Testbed::Cell& cell :
         {Testbed::Cell{WIFI_STANDARD_80211n, Testbed::ACCESS_POINT, "HtMcs3"},
          Testbed::Cell{WIFI_STANDARD_80211a, Testbed::STATION, "OfdmRate24Mbps"},
          Testbed::Cell{WIFI_STANDARD_80211a, Testbed::AD_HOC, "", 5, 0.25}})
    {
        const Context context(Text("role ", cell.role));
        Testbed bed(6);
        bed.AddCell(bed.network.source, cell);
        Stream stream;
        Check(bed, stream, 5, 1.6);
    }
}

void
BehindRouters()
{
    for (const std::string delay : {"5ms", "60ms"})
    {
        const Context context(delay);
        Testbed bed(6);
        bed.AddBottleneck("5Mb/s", delay);
        Stream stream;
        stream.helper.SetGroup(Ipv4Address("225.1.2.3"));
        Check(bed, stream, 6, delay == "5ms" ? 1.4 : 2.1);
    }
}

/// A far link falls from 5 to 1 Mb/s for a while. The source must drop what that cannot carry.
void
AFarLinkSlows()
{
    Testbed bed(4);
    const Notices notices;
    const auto slow = bed.AddBottleneck("5Mb/s", "5ms").Get(0);
    bed.loss = 0.02;
    Stream stream(0.3);
    stream.helper.SetGroup(Ipv4Address("225.1.2.3"));
    stream.Install(bed);
    At(4, [=] { slow->SetAttribute("DataRate", DataRateValue(DataRate("1Mb/s"))); });
    At(14, [=] { slow->SetAttribute("DataRate", DataRateValue(DataRate("5Mb/s"))); });
    stream.Film(2, 22);
    const auto result = stream.Run(23);
    NC_CHECK(HasNotice(result, "faster than the link"));
    NC_CHECK_RANGE(stream.GetShare(7, 14), 0.35, 0.55); // The link has room for 0.54.
    NC_CHECK_RANGE(stream.GetShare(18, 22), 0.998, 1);
}

/// A packet then takes longer for good. That must not be taken for a queue.
void
TheRouteGrows()
{
    Testbed bed(4);
    const Notices notices;
    const auto channel = bed.AddBottleneck("5Mb/s", "5ms").Get(0)->GetChannel();
    bed.loss = 0.05;
    Stream stream(0.3);
    stream.helper.SetGroup(Ipv4Address("225.1.2.3"));
    stream.Install(bed);
    At(4, [=] { channel->SetAttribute("Delay", TimeValue(MilliSeconds(105))); });
    stream.Film(2, 12);
    stream.Run(13);
    NC_CHECK_RANGE(stream.GetShare(2, 12), 0.97, 1);
    NC_CHECK_RANGE(stream.GetShare(8, 12), 0.998, 1);
}

void
OneHopelessSink()
{
    Testbed bed(6);
    const Notices notices;
    bed.AddCell(bed.network.source, {});
    Stream stream;
    stream.Install(bed.network);
    const auto losses = RandomLosses(0.1);
    losses->SetUserLossRate(0, 0.9);
    CodedBroadcastErasureHelper erasures;
    erasures.SetProcess(losses);
    erasures.Install(bed.lossy);
    stream.Film(0, 4);
    const auto result = stream.Run(5);
    NC_CHECK(notices.IsOne("no room to repair all that node 1 loses"));
    NC_CHECK_RANGE(result.perUser[0].onTime, 72, 300);
    NC_CHECK_RANGE(*result.onTime * 6 - *result.worstOnTime, 5 * 0.998, 5);
}

void
NoWayBack()
{
    Testbed bed(6);
    const Notices notices;
    bed.AddLan(bed.network.source, "10Mb/s");
    Stream stream;
    stream.helper.SetFeedbackAttribute("LossRate", DoubleValue(1));
    stream.Install(bed);
    stream.Film(2, 6);
    const auto result = stream.Run(7);
    NC_CHECK(notices.IsOne("reports do not arrive"));
    NC_CHECK_RANGE(stream.GetShare(3, 6), 0.999, 1);
    NC_CHECK(result.reports < result.datagrams / 2);
}

Suite g_suite("coded-broadcast-stream-network",
              {{"a fast LAN with a short deadline", Lan},
               {"an access point, a station and a busy cell", Cells},
               {"behind routers, near and far", BehindRouters},
               {"a far link slows down and recovers", AFarLinkSlows},
               {"a longer route is no queue", TheRouteGrows},
               {"one hopeless sink does not harm the others", OneHopelessSink},
               {"with no way back, blind repairs take over", NoWayBack}});

} // namespace
} // namespace ns3::nc::test

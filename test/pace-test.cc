/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "testbed.h"

#include "ns3/arp-cache.h"
#include "ns3/bridge-helper.h"
#include "ns3/csma-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/names.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/wifi-mac-header.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-remote-station-manager.h"

/**
 * @file
 * Transfers with no pacing attribute set, whose simulated time and packets are compared with those
 * of a perfect code.
 */

namespace ns3::nc::test
{
namespace
{

using Watched = Ptr<const Packet>;
using Cell = Testbed::Cell;

/// The frame of a LAN at 1 Gb/s, with Ethernet's header and a delay of 1 us.
constexpr double FRAME_GIGABIT = 1086 * 8 / 1e9 + 1e-6;

void
FreeWifi()
{
    for (const auto& [cell, floor] :
         {std::pair<Cell, Testbed::Floor>{{}, {FRAME_A6, REPORT_A6}},
          {{WIFI_STANDARD_80211b}, {FRAME_B1, REPORT_B1}},
          {{WIFI_STANDARD_80211a, Testbed::AD_HOC, "OfdmRate54Mbps"}, {FRAME_A54, REPORT_A54}},
          {{WIFI_STANDARD_80211ac, Testbed::ACCESS_POINT}, {FRAME_A6, REPORT_A6}}})
    {
        const Context context(Text("standard ", int{cell.standard}, " ", cell.mode));
        Testbed bed;
        const Notices notices;
        bed.AddCell(bed.network.source, cell);
        bed.Check(floor);
        NC_CHECK_EQ(notices.Get(), "");
    }
}

void
ManyStations()
{
    // ARP and the set-up of block acknowledgements would lose most of the first reports.
    Testbed bed(20, 64);
    bed.AddCell(bed.network.source, {WIFI_STANDARD_80211ax, Testbed::ACCESS_POINT});
    const auto result = bed.Check({FRAME_A6, REPORT_A6});
    NC_CHECK_EQ(result.reportsReceived, result.reports);
    const auto ipv4 = bed.network.users.Get(0)->GetObject<Ipv4L3Protocol>();
    NC_CHECK(!ipv4->GetInterface(1)->GetArpCache()->Lookup(Ipv4Address("10.1.0.1")));
}

void
BusyWifi()
{
    Testbed bed;
    bed.AddCell(bed.network.source, {WIFI_STANDARD_80211a, Testbed::AD_HOC, "", 45, 0.4});
    // Collisions add to the erasures, so the bound rests on the losses that the users have seen.
    const auto result = bed.Run();
    bed.loss = *result.missed;
    bed.Check({FRAME_A6 / 0.6, REPORT_A6 / 0.6});
    NC_CHECK(HasOneNotice(result, "it waited for its own device"));
}

void
StationDoesNotOutrunItsAccessPoint()
{
    for (const double busy : {0.0, 0.5})
    {
        Testbed bed(5);
        bed.loss = 0;
        bed.AddCell(bed.network.source, {WIFI_STANDARD_80211a, Testbed::STATION, "", 5, busy});
        // Each frame takes the air twice: at 54 Mb/s or at 6 to the access point, and at 6 from it.
        const double first = busy > 0 ? FRAME_A6 : FRAME_A54;
        const auto result = bed.Run();
        NC_CHECK_RANGE(bed.loss = *result.missed, 0, 0.08);
        bed.Check({(first + FRAME_A6) / (1 - busy), 2 * REPORT_A6 / (1 - busy)});
    }
}

void
FastLan()
{
    for (const char* scheme : {"hedged", "rlnc"})
    {
        Testbed bed(10, 128, scheme);
        bed.AddLan(bed.network.source, "1Gb/s");
        const auto result = bed.Check({FRAME_GIGABIT, 88 * 8 / 1e9 + 1e-6});
        NC_CHECK_EQ(result.reportsReceived, result.reports);
    }
}

void
ServerBehindAccessPoint()
{
    Testbed bed;
    const auto accessPoint = CreateObject<Node>();
    auto path = bed.AddLink(bed.network.source, accessPoint, "100Mb/s", "2ms");
    path.Add(bed.AddCell(accessPoint, {WIFI_STANDARD_80211n, Testbed::ACCESS_POINT}));
    bed.AddRoutes(path);
    bed.Check({FRAME_B1, REPORT_B1, 0.004});
}

void
Bottleneck()
{
    for (const bool known : {true, false})
    {
        for (const double loss : {0.0, 0.5})
        {
            // Erasures must not slow the source, and the bottleneck must.
            const Context context(Text("known ", known, " loss ", loss));
            Testbed bed(4, 256);
            const Notices notices;
            bed.loss = loss;
            bed.AddBottleneck("1Mb/s", "5ms");
            bed.Install();
            if (!known)
            {
                bed.HideRoute();
            }
            const auto result = bed.Check({GetWireFrame(1e6), 0, 0.012});
            NC_CHECK_RANGE(*result.missed, loss - 0.04, loss + 0.04);
            NC_CHECK_EQ(notices.Get(), "");
        }
    }
}

void
LargeGenerationIntoAnUnknownBottleneck()
{
    // No round is due for 512 packets, and under "done" feedback no sink would answer one.
    Testbed bed(3, 512, "rlnc");
    const Notices notices;
    bed.transfer.helper.SetSourceAttribute("GenerationSize", UintegerValue(512));
    bed.AddBottleneck("2Mb/s", "5ms");
    bed.Install();
    bed.HideRoute();
    bed.Check({GetWireFrame(2e6), 0, 0.012});
    NC_CHECK_EQ(notices.Get(), "");
}

void
LongPath()
{
    for (const auto& [scheme, packets] :
         {std::pair{"hedged", 128}, {"rlnc", 128}, {"hedged", 2048}})
    {
        const Context context(Text(scheme, " ", packets));
        Testbed bed(4, packets, scheme);
        bed.AddBottleneck("10Mb/s", "270ms");
        NC_CHECK(bed.Check({GetWireFrame(10e6), 0, 0.542}).notices.empty());
    }
}

void
FreeReportsOnALongPath()
{
    // A poll that overtakes the data must not make that count as lost.
    Testbed bed(4);
    bed.transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
    bed.AddBottleneck("1Mb/s", "20ms");
    bed.Check({GetWireFrame(1e6), 0, 0.021});
}

void
Ipv6()
{
    for (const auto role : {Testbed::AD_HOC, Testbed::ACCESS_POINT})
    {
        Testbed bed;
        const auto own = bed.AddCell(bed.network.source, {WIFI_STANDARD_80211a, role});
        Ipv6AddressHelper().AssignWithoutAddress(NetDeviceContainer(own, bed.lossy));
        bed.transfer.helper.SetGroup(Ipv6Address::GetAllNodesMulticast());
        bed.Check({FRAME_A6, REPORT_A6});
    }
}

void
Bridges()
{
    // The source and each user are bridges, with a link of their own to each other.
    Testbed bed(3);
    CsmaHelper wire;
    wire.SetChannelAttribute("DataRate", StringValue("10Mb/s"));
    NetDeviceContainer ports;
    for (uint32_t user = 0; user < 3; ++user)
    {
        const auto node = bed.network.users.Get(user);
        const auto ends = wire.Install(NodeContainer(bed.network.source, node));
        ports.Add(ends.Get(0));
        bed.lossy.Add(BridgeHelper().Install(node, ends.Get(1)));
    }
    bed.AddSubnet({BridgeHelper().Install(bed.network.source, ports), bed.lossy});
    NC_CHECK_RANGE(*bed.Check({GetWireFrame(10e6)}).missed, 0.15, 0.25);
}

#if __has_include("ns3/emlsr-manager.h") // Earlier releases cannot send data on several links.
void
MultiLink()
{
    // The access point sends each packet on both links, and the second is the slower one.
    Testbed bed(2, 64);
    for (uint32_t i = 0; i < 3; ++i)
    {
        Place(bed.network.all.Get(i), i, 0);
    }
    SpectrumWifiPhyHelper phy(2);
    Names::Add("air", ObjectFactory("ns3::MultiModelSpectrumChannel").Create());
    phy.SetChannel("air");
    Names::Clear();
    phy.Set(0, "ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
    phy.Set(1, "ChannelSettings", StringValue("{1, 20, BAND_2_4GHZ, 0}"));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211be);
    WifiMacHelper mac;
    mac.SetType("ns3::ApWifiMac");
    const auto own = wifi.Install(phy, mac, bed.network.source);
    mac.SetType("ns3::StaWifiMac");
    bed.lossy = wifi.Install(phy, mac, bed.network.users);
    bed.AddSubnet({own, bed.lossy});
    const Notices notices;
    NC_CHECK_RANGE(*bed.Check({FRAME_B1, REPORT_B1}).missed, 0.1, 0.3);
    NC_CHECK_EQ(notices.Get(), "");
}
#endif

void
SlotsHoldTheSinksReports()
{
    // The sinks broadcast at half the rate of the source, and cannot hear each other.
    Testbed bed(3, 64);
    bed.loss = 0;
    const auto own =
        bed.AddCell(bed.network.source, {WIFI_STANDARD_80211a, Testbed::AD_HOC, "", 32});
    DynamicCast<WifiNetDevice>(own)->GetRemoteStationManager()->SetAttribute(
        "NonUnicastMode",
        StringValue("OfdmRate12Mbps"));
    const auto result = bed.Run();
    NC_CHECK_EQ(result.reports, 2 * 3);
    NC_CHECK_EQ(result.reportsReceived, 2 * 3);
}

void
AddressChanges()
{
    Testbed bed(3);
    bed.AddLan(bed.network.source, "10Mb/s");
    const auto ipv4 = bed.network.users.Get(0)->GetObject<Ipv4>();
    At(2.05, [=] {
        ipv4->RemoveAddress(1, 0);
        ipv4->AddAddress(1, {Ipv4Address("192.168.0.9"), Ipv4Mask("255.255.255.0")});
    });
    bed.Check({GetWireFrame(10e6)});
}

void
SetRateAndAccessTime()
{
    Testbed bed(2, 32);
    bed.loss = 0;
    bed.transfer.helper.SetSourceAttribute("DataRate", StringValue("1Mb/s"));
    bed.transfer.helper.SetSourceAttribute("AccessTime", StringValue("3ms"));
    bed.AddLan(bed.network.source, "1Gb/s");
    bed.Check(GetWireFrame(1e6) + 3e-3, 1.05, 32);
}

void
WayOfReports()
{
    // An access point repeats each report that a station broadcasts.
    const auto countRepeats = [](const std::string& broadcast) {
        Testbed bed(3, 96);
        bed.loss = 0;
        bed.transfer.helper.SetSinkAttribute("BroadcastReports", StringValue(broadcast));
        const auto own =
            bed.AddCell(bed.network.source, {WIFI_STANDARD_80211a, Testbed::ACCESS_POINT});
        uint64_t frames = 0;
        Watch<Watched>(DynamicCast<WifiNetDevice>(own)->GetPhy(), "PhyTxEnd", [&](Watched frame) {
            WifiMacHeader header;
            frame->PeekHeader(header);
            frames += header.IsData() && header.GetAddr3() != header.GetAddr2();
        });
        bed.Run();
        StringValue text;
        bed.transfer.Sink(0)->GetAttribute("BroadcastReports", text);
        NC_CHECK_EQ(text.Get(), broadcast);
        return frames;
    };
    NC_CHECK_EQ(countRepeats("auto"), 0);
    NC_CHECK_EQ(countRepeats("false"), 0);
    NC_CHECK(countRepeats("true") >= 2);
}

void
RelaysShareTheAir()
{
    // Three senders in one cell each send the data once, so they need three times the air.
    Testbed bed(8, 64);
    bed.AddCell(bed.network.source, {});
    const auto user = [&](uint32_t i) { return bed.network.users.Get(i); };
    Transfer& transfer = bed.transfer;
    transfer.applications =
        transfer.helper.InstallChain(NodeContainer(bed.network.source, user(0), user(1)),
                                     {{user(2), user(3)}, {user(4), user(5)}, {user(6), user(7)}});
    transfer.Observe();
    Simulator::Stop(Seconds(100));
    Simulator::Run();
    const auto result = transfer.stats->GetResult();
    const Context context(Text(result));
    NC_CHECK_EQ(result.verified, 6);
    NC_CHECK_RANGE(*result.seconds / (3 * 64 * FRAME_A6), 0.9, 1.5);
    NC_CHECK(!result.notices.empty());
    for (const std::string& notice : result.notices)
    {
        NC_CHECK(notice.find("it waited for its own device") != std::string::npos);
    }
}

void
SinksOnSeveralDevices()
{
    Testbed bed(3);
    for (uint32_t user = 0; user < 3; ++user)
    {
        const char* rate = user == 1 ? "1Mb/s" : "10Mb/s";
        bed.lossy.Add(
            bed.AddLink(bed.network.source, bed.network.users.Get(user), rate, "1ms").Get(1));
    }
    const Notices notices;
    NC_CHECK_RANGE(*bed.Check({GetWireFrame(1e6)}).missed, 0.15, 0.25);
    NC_CHECK_EQ(notices.Get(), "");
}

void
TreeOfWires()
{
    // The source has a link to each of two relays, and each relay to two users.
    Testbed bed(4, 64);
    Transfer& transfer = bed.transfer;
    const NodeContainer relays(2);
    const std::string rates[] = {"10Mb/s", "2Mb/s", "5Mb/s", "1Mb/s"};
    for (uint32_t i = 0; i < 4; ++i)
    {
        bed.AddLink(relays.Get(i / 2), bed.network.users.Get(i), rates[i], "1ms");
    }
    bed.AddLink(bed.network.source, relays.Get(0), "10Mb/s", "1ms");
    bed.AddLink(bed.network.source, relays.Get(1), "5Mb/s", "5ms");
    transfer.applications = transfer.helper.Install(bed.network.source, {});
    for (uint32_t i = 0; i < 2; ++i)
    {
        const NodeContainer users(bed.network.users.Get(2 * i), bed.network.users.Get(2 * i + 1));
        transfer.applications.Add(
            transfer.helper.InstallRelay(transfer.applications.Get(0), relays.Get(i), users));
    }
    transfer.Observe();
    const Notices notices;
    Simulator::Run();
    const auto result = transfer.stats->GetResult();
    const Context context(Text(result, notices.Get()));
    NC_CHECK_EQ(result.verified, 4);
    NC_CHECK(result.unconfirmed.empty() && notices.Get().empty());
    NC_CHECK_RANGE(*result.seconds / (64 * GetWireFrame(1e6)), 1, 1.3);
    NC_CHECK_RANGE(result.sent, 3 * 64, 3 * 64 * 1.5);
}

Suite g_suite("coded-broadcast-pace",
              {{"free Wi-Fi of several standards and rates", FreeWifi},
               {"an 802.11ax access point with many stations", ManyStations},
               {"other traffic, and users hidden from each other", BusyWifi},
               {"a station does not outrun its access point", StationDoesNotOutrunItsAccessPoint},
               {"a gigabit LAN", FastLan},
               {"a server behind an access point", ServerBehindAccessPoint},
               {"a bottleneck slows the source, and erasures do not", Bottleneck},
               {"a large generation overflows no queue", LargeGenerationIntoAnUnknownBottleneck},
               {"a long path is kept full, but not flooded", LongPath},
               {"reports out of band on a long path", FreeReportsOnALongPath},
               {"IPv6", Ipv6},
               {"bridges as the source and as the sinks", Bridges},
#if __has_include("ns3/emlsr-manager.h")
               {"the slowest link of a multi-link device sets the pace", MultiLink},
#endif
               {"a slot holds the report of a slow sink", SlotsHoldTheSinksReports},
               {"a sink whose address changes goes on reporting", AddressChanges},
               {"a DataRate and an AccessTime that are set are obeyed", SetRateAndAccessTime},
               {"BroadcastReports is automatic unless it is set", WayOfReports},
               {"a chain of relays in one Wi-Fi cell", RelaysShareTheAir},
               {"a source sends on each device that has a sink", SinksOnSeveralDevices},
               {"a tree of point-to-point links", TreeOfWires}});

} // namespace
} // namespace ns3::nc::test

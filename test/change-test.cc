/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "testbed.h"

#include "ns3/arp-cache.h"
#include "ns3/channel.h"
#include "ns3/error-model.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/tcp-socket-factory.h"

/**
 * @file
 * Networks that do not stay as they were read at the start.
 */

namespace ns3::nc::test
{
namespace
{

void
OtherTraffic()
{
    Testbed bed(4, 512);
    const auto slow = bed.AddBottleneck("1Mb/s", "5ms");
    Testbed::AddTraffic(slow.Get(0)->GetNode(), slow.Get(1), Seconds(1030 * 8 / 0.5e6));
    const auto result = bed.Check({GetWireFrame(0.5e6), 0, 0.012});
    NC_CHECK_RANGE(*result.missed, 0.17, 0.23);
    NC_CHECK(HasOneNotice(result, "rate control held it back"));
}

void
SlowForAWhile()
{
    // For one second the link has a tenth of its rate, which costs 0.9 s. Its end shows only at
    // the next trial, which is up to 0.25 s later.
    Testbed bed(4, 1024);
    const auto slow = bed.AddBottleneck("10Mb/s", "5ms").Get(0);
    At(2.1, [=] { slow->SetAttribute("DataRate", StringValue("1Mb/s")); });
    At(3.1, [=] { slow->SetAttribute("DataRate", StringValue("10Mb/s")); });
    NC_CHECK_RANGE(*bed.Check({GetWireFrame(10e6), 0, 0.012, 0.9 + 0.25}).missed, 0.17, 0.23);
}

void
StartsSlow()
{
    Testbed bed(4, 2048);
    const auto slow = bed.AddBottleneck("1Mb/s", "5ms").Get(0);
    At(2.5, [=] { slow->SetAttribute("DataRate", StringValue("10Mb/s")); });
    bed.Check({GetWireFrame(10e6), 0, 0.012, 0.45});
}

void
BecomesLonger()
{
    Testbed bed(4, 2048);
    const auto wire = bed.AddBottleneck("10Mb/s", "5ms").Get(0)->GetChannel();
    At(2.5, [=] { wire->SetAttribute("Delay", StringValue("100ms")); });
    bed.Check({GetWireFrame(10e6), 0, 0.2});
}

void
Jitter()
{
    Testbed bed(4, 1024);
    const auto slow = bed.AddBottleneck("10Mb/s", "30ms").Get(0);
    std::mt19937 random(4);
    Watch<Ptr<const Packet>>(slow, "PhyTxBegin", [&](Ptr<const Packet>) {
        slow->GetChannel()->SetAttribute("Delay",
                                         TimeValue(MicroSeconds(25'000 + random() % 10'000)));
    });
    NC_CHECK(bed.Check({GetWireFrame(10e6), 0, 0.07}).notices.empty());
}

/// A TCP flow that has no end, and begins at 1 s.
struct TcpFlow
{
    TcpFlow(Ptr<Node> from, Ptr<NetDevice> to)
    {
        const auto ipv4 = to->GetNode()->GetObject<Ipv4>();
        const InetSocketAddress address(
            ipv4->GetAddress(ipv4->GetInterfaceForDevice(to), 0).GetLocal(),
            9);
        const auto server = Socket::CreateSocket(to->GetNode(), TcpSocketFactory::GetTypeId());
        server->Bind(address);
        server->Listen();
        server->SetAcceptCallback({}, MakeCallback(&TcpFlow::Accept, this));
        const auto client = Socket::CreateSocket(from, TcpSocketFactory::GetTypeId());
        client->SetAttribute("SegmentSize", UintegerValue(1000));
        client->SetSendCallback(MakeCallback(&TcpFlow::Write));
        At(1, [=] { client->Connect(address); });
    }

    static void Write(Ptr<Socket> socket, uint32_t room)
    {
        socket->Send(Create<Packet>(std::min(room, socket->GetTxAvailable())));
    }

    void Accept(Ptr<Socket> socket, const Address& /* from */)
    {
        socket->SetRecvCallback(MakeCallback(&TcpFlow::Read, this));
    }

    void Read(Ptr<Socket> socket)
    {
        while (const auto packet = socket->Recv())
        {
            bytes += Simulator::Now() > Seconds(2) ? packet->GetSize() : 0;
        }
    }

    uint64_t bytes{0}; ///< that have arrived since the transfer began
};

void
BesideTcp()
{
    // Each gets at least half of its fair share, in a router's queue and in the source's own.
    for (const bool own : {false, true})
    {
        const Context context(Text("own queue ", own));
        Testbed bed(own ? 1 : 4, 1024);
        bed.loss = 0;
        const auto slow =
            own ? bed.AddLink(bed.network.source, bed.network.users.Get(0), "5Mb/s", "10ms")
                : bed.AddBottleneck("5Mb/s", "10ms");
        const TcpFlow tcp(slow.Get(0)->GetNode(), slow.Get(1));
        const double seconds = *bed.Run().seconds;
        NC_CHECK_RANGE(1024 * GetWireFrame(5e6) / seconds, 0.25, 0.75);
        NC_CHECK_RANGE(8 * tcp.bytes / 5e6 / seconds, 0.25, 0.75);
    }
}

void
AnotherWayBack()
{
    // The link of the data carries nothing back. The sink has a route over a second link.
    Testbed bed(1);
    const auto user = bed.network.users.Get(0);
    const auto out = bed.AddLink(bed.network.source, user, "10Mb/s", "1ms");
    bed.AddLink(bed.network.source, user, "1Mb/s", "1ms");
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetRate(1);
    out.Get(0)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(user->GetObject<Ipv4>())
        ->AddHostRouteTo("10.1.0.1", "10.2.0.1", 2);
    bed.transfer.helper.SetDevice(out.Get(0));
    bed.lossy.Add(out.Get(1));
    NC_CHECK(bed.Check({GetWireFrame(10e6), 0, 0.004}).notices.empty());
}

void
AnotherRouterBack()
{
    // The data's router has no way back. The sink's own gateway is another one on the same LAN.
    Testbed bed(1);
    const auto user = bed.network.users.Get(0);
    const NodeContainer routers(2);
    const auto out = bed.AddLink(bed.network.source, routers.Get(0), "1Mb/s", "1ms");
    bed.AddLink(bed.network.source, routers.Get(1), "1Mb/s", "1ms");
    const auto lan = Join(Network::CSMA, NodeContainer(routers, user));
    bed.AddSubnet(lan);
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetRate(1);
    out.Get(0)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
    const auto route = [](Ptr<Node> node, const char* gateway) {
        Ipv4StaticRoutingHelper()
            .GetStaticRouting(node->GetObject<Ipv4>())
            ->SetDefaultRoute(gateway, 1);
    };
    route(bed.network.source, "10.1.0.2");
    route(routers.Get(1), "10.2.0.1");
    route(user, "10.3.0.2");
    bed.transfer.helper.SetGroup(Ipv4Address("10.3.0.3"));
    bed.transfer.helper.SetDevice(out.Get(0));
    bed.lossy.Add(lan.Get(2));
    const auto result = bed.Run();
    NC_CHECK_EQ(result.reportsReceived, result.reports);
}

void
ArpHasFailed()
{
    Testbed bed(1);
    bed.AddLan(bed.network.source, "10Mb/s");
    const auto ip = bed.network.users.Get(0)->GetObject<Ipv4L3Protocol>();
    auto* const entry = ip->GetInterface(1)->GetArpCache()->Add("10.1.0.1");
    entry->MarkDead();
    const auto result = bed.Check({GetWireFrame(10e6)});
    NC_CHECK(result.reportsReceived == result.reports && entry->IsDead());
}

void
ASinkOnTwoLinks()
{
    Testbed bed(3, 512);
    const NodeContainer& users = bed.network.users;
    for (const uint32_t own : {0, 1})
    {
        const auto lan = Join(Network::CSMA, {bed.network.source, users.Get(own), users.Get(2)});
        bed.AddSubnet(lan);
        bed.lossy.Add({lan.Get(1), lan.Get(2)});
    }
    NC_CHECK_RANGE(bed.Run().sent, 512, 1.1 * bed.GetPerfect());
}

void
TheDeviceDropsAPacket()
{
    for (const bool inBand : {true, false})
    {
        for (const uint32_t dropped : {1, 10, 32})
        {
            const Context context(Text("in band ", inBand, " packet ", dropped));
            Testbed bed(3, 32);
            bed.loss = 0;
            bed.transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(inBand));
            const auto own = bed.AddLan(bed.network.source, "10Mb/s");
            bed.Install();
            uint32_t sent = 0;
            Watch<Ptr<const Packet>>(bed.transfer.source, "Tx", [&](Ptr<const Packet>) {
                own->SetAttribute("SendEnable", BooleanValue(++sent != dropped));
                At(1e-4, [=] { own->SetAttribute("SendEnable", BooleanValue(true)); });
            });
            NC_CHECK_RANGE(*bed.Run().seconds, 33 * GetWireFrame(10e6), 0.1);
        }
    }
}

void
LingeringIsHealthy()
{
    for (const Time& linger : {Seconds(20), Time::Max()})
    {
        Testbed bed(3);
        bed.transfer.helper.SetSourceAttribute("Linger", TimeValue(linger));
        bed.AddLan(bed.network.source, "10Mb/s");
        bed.Install();
        bed.transfer.source->SetStopTime(Seconds(12));
        Simulator::Run();
        const auto result = bed.transfer.stats->GetResult();
        NC_CHECK(result.verified == 3 && result.notices.empty() && !result.ended);
        NC_CHECK_RANGE(result.account->sending / result.sent / GetWireFrame(10e6), 0.95, 1.1);
        NC_CHECK_RANGE(result.account->idle + *result.sourceSeconds, 9.9, 10.1);
    }
}

void
TheSilentSinkIsNamed()
{
    Testbed bed(3);
    bed.AddLan(bed.network.source, "10Mb/s");
    bed.Install();
    bed.transfer.Sink(1)->SetStartTime(Seconds(1000));
    const auto result = bed.transfer.Run();
    NC_CHECK(result.unconfirmed == std::vector<uint32_t>{1});
    NC_CHECK(HasOneNotice(result, "gave up on node 2, because no report ever showed"));
}

void
DiscoveryOnAFastBus()
{
    // The source could keep the bus busy for all the time in which a sink backs off.
    for (uint32_t users = 2; users < 10; ++users)
    {
        const Context context(Text(users, " users"));
        Testbed bed(users, 32);
        bed.loss = 0;
        bed.transfer.helper.SetDiscovery(true);
        bed.AddLan(bed.network.source, "10Gb/s");
        bed.Run();
    }
}

void
DelayedReports()
{
    // The data needs no report to arrive, in band or out of band.
    for (const bool inBand : {true, false})
    {
        const Context context(Text("in band ", inBand));
        Testbed bed(5, 192);
        bed.transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(inBand));
        bed.transfer.helper.SetFeedbackAttribute("Delay", StringValue("5s"));
        bed.AddLan(bed.network.source, "10Mb/s");
        NC_CHECK_RANGE(*bed.Run().seconds, 192 * GetWireFrame(10e6), 3 * 192 * GetWireFrame(10e6));
    }
}

void
NothingTravellingIsReportedLost()
{
    // Without erasures, a coded packet could only follow from a report of a loss that is none.
    Testbed bed(3, 256, "gh");
    bed.loss = 0;
    bed.transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
    bed.AddBottleneck("10Mb/s", "20ms");
    bed.Install();
    for (uint32_t user = 0; user < 3; ++user)
    {
        Watch<Ptr<const Packet>>(bed.transfer.Sink(user), "ReportTx", [](Ptr<const Packet> packet) {
            ReportHeader header;
            packet->PeekHeader(header);
            NC_CHECK(header.Get().kind != Report::STATE ||
                     header.Get().heard == header.Get().horizon);
        });
    }
    NC_CHECK(bed.Run().reports > 256);
}

Suite g_suite("coded-broadcast-change",
              {{"other traffic takes half of the bottleneck", OtherTraffic},
               {"the bottleneck is slow for a while", SlowForAWhile},
               {"a link starts slow, and becomes fast", StartsSlow},
               {"the path becomes longer", BecomesLonger},
               {"packets overtake each other", Jitter},
               {"beside TCP it holds a share, and leaves one", BesideTcp},
               {"reports take the sink's own route to the source", AnotherWayBack},
               {"also if its gateway is beside the data's router", AnotherRouterBack},
               {"reports pass an ARP entry that has failed", ArpHasFailed},
               {"a sink that hears each packet on two links", ASinkOnTwoLinks},
               {"the source's own device drops a packet", TheDeviceDropsAPacket},
               {"the time of lingering is idle, and gives no notice", LingeringIsHealthy},
               {"the notice names a sink that is silent", TheSilentSinkIsNamed},
               {"on a fast bus, every sink gets a turn to say hello", DiscoveryOnAFastBus},
               {"reports that are delayed do not hold up the data", DelayedReports},
               {"out of band, a packet on its way is not reported lost",
                NothingTravellingIsReportedLost}});

} // namespace
} // namespace ns3::nc::test

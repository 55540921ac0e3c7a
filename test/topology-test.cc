/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "scenario.h"

#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/mac48-address.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::nc::test
{
namespace
{

using Watched = Ptr<const Packet>;

void
EveryLink()
{
    for (const auto link : {Network::CSMA,
                            Network::AD_HOC_A,
                            Network::AD_HOC_AX,
                            Network::INFRASTRUCTURE_A,
                            Network::INFRASTRUCTURE_AX})
    {
        for (const char* scheme : {"hedged", "rlnc"})
        {
            const Context context(Text(scheme, " link=", link));
            const Network network(link, 3);
            network.Erase(RandomLosses(0.3));
            Transfer transfer(scheme, 3001);
            transfer.helper.SetFeedbackAttribute("LossRate", DoubleValue(0.1));
            transfer.Install(network);
            transfer.applications.Start(Seconds(0.5));
            NC_CHECK_RANGE(transfer.RunAndCheck().sent, 40, 120);
        }
    }
}

void
Fading()
{
    const Network network(Network::FADING, 4);
    Transfer transfer("hedged", 5000);
    transfer.Install(network);
    NC_CHECK(*transfer.RunAndCheck().completion > 55);
}

void
StationAsSource()
{
    const Network network(Network::INFRASTRUCTURE_A, 3);
    network.Erase(RandomLosses(0.3));
    Transfer transfer("hedged", 3000);
    transfer.Install(network.users.Get(0),
                     NodeContainer(network.users.Get(1), network.users.Get(2)));
    transfer.RunAndCheck(); // It starts before it has associated.
}

void
SlotsAllowForAcknowledgements()
{
    const auto slot = [](Network::Link link) {
        const Network network(link, 1);
        Transfer transfer("hedged", 800);
        transfer.Install(network);
        transfer.applications.Start(Seconds(0.5));
        uint32_t slotUs = 0;
        Watch<Watched>(transfer.source, "Tx", [&](Watched packet) {
            slotUs = PeekData(*packet).poll.value_or(Poll()).slotUs;
        });
        transfer.RunAndCheck();
        return slotUs;
    };
    // At 6 Mb/s, 802.11a's SIFS and acknowledgement take 16 + 44 microseconds.
    NC_CHECK(slot(Network::INFRASTRUCTURE_A) >= slot(Network::AD_HOC_A) + 60);
}

void
RoutedMulticast()
{
    const Network network(Network::INFRASTRUCTURE_A, 3);
    network.Erase(RandomLosses(0.3));
    const auto server = CreateObject<Node>();
    InternetStackHelper().Install(server);
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("100Mb/s"));
    wire.SetChannelAttribute("Delay", StringValue("5ms"));
    const auto wired = wire.Install(server, network.source);
    AssignIpv4(wired, 2);
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    Ipv4StaticRoutingHelper routing;
    routing.SetDefaultMulticastRoute(server, wired.Get(0));
    routing.AddMulticastRoute(network.source,
                              Ipv4Address::GetAny(),
                              Ipv4Address("225.1.2.3"),
                              wired.Get(1),
                              network.devices.Get(0));
    Transfer transfer("hedged", 5000);
    transfer.helper.SetGroup(Ipv4Address("225.1.2.3"));
    transfer.Install(server, network.users);
    transfer.applications.Start(Seconds(0.5));
    transfer.RunAndCheck();
}

void
Ipv6Multicast()
{
    for (const char* group : {"ff02::1", "ff02::4242"})
    {
        const Network network(Network::CSMA, 3, false);
        network.Erase(RandomLosses(0.3));
        InternetStackHelper().Install(network.all);
        Ipv6AddressHelper().Assign(network.devices);
        Transfer transfer("gh", 3000);
        transfer.helper.SetGroup(Ipv6Address(group));
        transfer.Install(network);
        transfer.applications.Start(Seconds(2));
        transfer.RunAndCheck();
    }
}

void
PacketSockets()
{
    for (const auto link : {Network::CSMA, Network::AD_HOC_A})
    {
        const Network network(link, 3, false);
        network.Erase(RandomLosses(0.3));
        PacketSocketHelper().Install(network.all);
        Transfer transfer("hedged", 100); // So short that Ethernet pads the frames.
        transfer.helper.SetSourceAttribute("PacketSize", UintegerValue(5));
        transfer.helper.SetGroup(Mac48Address::GetBroadcast());
        transfer.Install(network);
        transfer.RunAndCheck();
    }
}

void
TwoTransfers()
{
    const Network network(Network::AD_HOC_A, 3);
    network.Erase(RandomLosses(0.3));
    Transfer first("hedged", 3000);
    Transfer second("rlnc", 4000);
    first.Install(network);
    second.Install(network);
    NC_CHECK_EQ(first.RunAndCheck().dropped, 0);
    NC_CHECK_EQ(second.RunAndCheck().dropped, 0);
}

void
BesideOtherTraffic()
{
    // User 2 loses every coded packet, and must still get all of the UDP and TCP traffic.
    const Network network(Network::AD_HOC_A, 3);
    network.Erase(
        CreateObject<ScriptedLosses>([](uint32_t user, uint64_t) { return user == 2; }, 0.3));
    Transfer transfer("hedged", 8000);
    transfer.Install(network.source, NodeContainer(network.users.Get(0), network.users.Get(1)));
    uint32_t bytes = 0;
    const Callback<void, Ptr<Socket>> drain([&](Ptr<Socket> socket) {
        while (const auto packet = socket->Recv())
        {
            bytes += packet->GetSize();
        }
    });
    std::vector<Ptr<Socket>> sockets;
    for (const TypeId& type : {UdpSocketFactory::GetTypeId(), TcpSocketFactory::GetTypeId()})
    {
        const auto server = sockets.emplace_back(Socket::CreateSocket(network.users.Get(2), type));
        server->Bind(InetSocketAddress(Ipv4Address::GetAny(), 80));
        server->Listen();
        server->SetRecvCallback(drain);
        server->SetAcceptCallback(
            MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
            Callback<void, Ptr<Socket>, const Address&>(
                [=](Ptr<Socket> s, const Address&) { s->SetRecvCallback(drain); }));
        const auto client = sockets.emplace_back(Socket::CreateSocket(network.source, type));
        At(0.001, [=] {
            client->Connect(InetSocketAddress(Ipv4Address("10.1.0.4"), 80));
            client->Send(Create<Packet>(type == UdpSocketFactory::GetTypeId() ? 1000 : 20'000));
        });
    }
    transfer.RunAndCheck();
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    NC_CHECK_EQ(bytes, 21'000);
}

void
SeveralInterfaces()
{
    const Network network(Network::CSMA, 2);
    const auto other = CreateObject<Node>();
    InternetStackHelper().Install(other);
    const auto second = Join(Network::CSMA, NodeContainer(network.source, other));
    AssignIpv4(second, 2);
    Watch<Watched>(second.Get(0), "MacTx", [](Watched) { NC_CHECK(false); });
    Transfer transfer("hedged", 2000);
    transfer.Install(network);
    transfer.RunAndCheck();

    AssignIpv4(Join(Network::CSMA, NodeContainer(network.source, other)), 3);
    Transfer ambiguous("hedged", 2000);
    ambiguous.Install(network.source, other);
    NC_CHECK_THROWS(ambiguous.Run(), "SetDevice");
}

void
NothingIsLostInQueues()
{
    // The source is told of a link a hundred times faster than it is.
    const Network network(Network::AD_HOC_A, 1);
    network.Erase(RandomLosses(0.3));
    Transfer transfer("rlnc", 70'000);
    transfer.helper.SetSourceAttribute("GenerationSize", UintegerValue(700));
    transfer.helper.SetSourceAttribute("DataRate", StringValue("600Mb/s"));
    transfer.helper.SetSourceAttribute("AccessTime", TimeValue(Time()));
    transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
    transfer.Install(network);
    const auto result = transfer.RunAndCheck();
    uint64_t slots = 0;
    const auto same = RandomLosses(0.3);
    for (uint32_t received = 0; received < 700; ++slots)
    {
        received += !same->IsErased(0, slots, 0);
    }
    NC_CHECK_EQ(result.sent, slots);
    NC_CHECK_RANGE(1 - 700.0 / result.sent, 0.26, 0.34);
}

Suite g_suite("coded-broadcast-topology",
              {{"CSMA, and Wi-Fi of each mode and standard", EveryLink},
               {"loss from distance, fading and movement", Fading},
               {"a station as the source", StationAsSource},
               {"a station's slot allows for an acknowledgement", SlotsAllowForAcknowledgements},
               {"IPv4 multicast routed through an access point", RoutedMulticast},
               {"IPv6 multicast", Ipv6Multicast},
               {"packet sockets", PacketSockets},
               {"two transfers on the same nodes", TwoTransfers},
               {"beside UDP and TCP, which are not erased", BesideOtherTraffic},
               {"a source with several interfaces", SeveralInterfaces},
               {"nothing is lost in queues, and the loss is as set", NothingIsLostInQueues}});

} // namespace
} // namespace ns3::nc::test

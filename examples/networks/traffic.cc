/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "traffic.h"

#include "ns3/inet-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/tcp-bbr.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::nc::networks
{
namespace
{

constexpr uint16_t UDP_PORT = 5001;
constexpr uint16_t TCP_PORT = 5002;
constexpr uint16_t FADING_PORT = 5003;
constexpr uint16_t DELAY_PORT = 5004;
constexpr uint32_t UDP_PAYLOAD = DATAGRAM_SIZE - 28;
constexpr uint32_t SEGMENT_SIZE = 1448;

using Handler = std::function<void(Ptr<Packet>)>;

/// Give all that \p socket receives to \p handle, if that is not empty.
void
Drain(Ptr<Socket> socket, const Handler& handle)
{
    socket->SetRecvCallback(Callback<void, Ptr<Socket>>([handle](Ptr<Socket> ready) {
        for (auto packet = ready->Recv(); packet && packet->GetSize() > 0; packet = ready->Recv())
        {
            if (handle)
            {
                handle(packet);
            }
        }
    }));
}

Ptr<Socket>
ListenUdp(Ptr<Node> node, uint16_t port, const Handler& handle)
{
    const auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
    Drain(socket, handle);
    return socket;
}

Ptr<Socket>
ConnectUdp(Ptr<Node> node, Ipv4Address address, uint16_t port)
{
    const auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    socket->SetAllowBroadcast(true);
    socket->Connect(InetSocketAddress(address, port));
    return socket;
}

void
SendBursts(Ptr<Socket> socket, const UdpFlow& flow, double end)
{
    if (Simulator::Now().GetSeconds() >= end)
    {
        return;
    }
    for (uint32_t i = 0; i < flow.burst; ++i)
    {
        socket->Send(Create<Packet>(UDP_PAYLOAD));
    }
    Simulator::Schedule(Seconds(flow.interval), [=] { SendBursts(socket, flow, end); });
}

void
StartBursts(Ptr<Socket> socket, const UdpFlow& flow)
{
    const double end = Simulator::Now().GetSeconds() + flow.until;
    Simulator::Schedule(Seconds(flow.from), [=] { SendBursts(socket, flow, end); });
}

Ptr<Socket>
MakeTcpSocket(Ptr<Node> node, uint32_t buffer)
{
    const auto socket = Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
    socket->SetAttribute("SegmentSize", UintegerValue(SEGMENT_SIZE));
    socket->SetAttribute("SndBufSize", UintegerValue(buffer));
    socket->SetAttribute("RcvBufSize", UintegerValue(buffer));
    return socket;
}

} // namespace

void
StartUdp(Ptr<Node> sender, Ptr<NetDevice> receiver, bool broadcast, const UdpFlow& flow)
{
    ListenUdp(receiver->GetNode(), UDP_PORT, {});
    const Ipv4InterfaceAddress to = GetAddress(receiver);
    const auto socket = ConnectUdp(sender, broadcast ? to.GetBroadcast() : to.GetLocal(), UDP_PORT);
    // This lets ARP do its work before the flow starts.
    Simulator::Schedule(Seconds(flow.from / 2), [socket] { socket->Send(Create<Packet>(1)); });
    StartBursts(socket, flow);
}

void
StartTcp(Network& network, Ptr<Node> sender, Ptr<NetDevice> receiver, const TcpFlow& flow)
{
    const auto server = MakeTcpSocket(receiver->GetNode(), flow.buffer);
    server->Bind(InetSocketAddress(Ipv4Address::GetAny(), TCP_PORT));
    server->Listen();
    server->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                              Callback<void, Ptr<Socket>, const Address&>(
                                  [](Ptr<Socket> socket, const Address&) { Drain(socket, {}); }));

    const auto control = ObjectFactory("ns3::Tcp" + flow.variant).Create<TcpCongestionOps>();
    const auto client = MakeTcpSocket(sender, flow.buffer);
    if (const auto bbr = DynamicCast<TcpBbr>(control))
    {
        bbr->SetStream(network.TakeStreams());
        DynamicCast<TcpSocketBase>(client)->SetPacingStatus(true);
    }
    DynamicCast<TcpSocketBase>(client)->SetCongestionControlAlgorithm(control);
    client->Bind();
    client->Connect(InetSocketAddress(GetAddress(receiver).GetLocal(), TCP_PORT));

    const Time end = Simulator::Now() + Seconds(flow.until);
    const auto fill = [end](Ptr<Socket> socket, uint32_t /* room */) {
        while (Simulator::Now() < end && socket->GetTxAvailable() >= SEGMENT_SIZE &&
               socket->Send(Create<Packet>(SEGMENT_SIZE)) > 0)
        {
        }
    };
    Simulator::Schedule(Seconds(flow.from), [client, fill] {
        client->SetSendCallback(Callback<void, Ptr<Socket>, uint32_t>(fill));
        fill(client, 0);
    });
}

std::vector<double>
MeasureFading(Network& network, const Link& link)
{
    constexpr uint32_t PROBES = 400;
    const auto losses = std::make_shared<std::vector<double>>(network.users.GetN(), PROBES);
    std::vector<Ptr<Socket>> sockets(network.users.GetN());
    for (uint32_t user = 0; user < network.users.GetN(); ++user)
    {
        const auto count = [=](Ptr<Packet>) { --(*losses)[user]; };
        sockets[user] = ListenUdp(network.users.Get(user), FADING_PORT, count);
    }
    const Ptr<Node> head = link.before ? link.before->listener->GetNode() : network.source;
    const double interval = 2 * link.packetTime;
    StartBursts(ConnectUdp(head, GetAddress(link.listener).GetBroadcast(), FADING_PORT),
                {0, (PROBES - 0.5) * interval, interval});
    Simulate((PROBES + 10) * interval);
    for (const Ptr<Socket>& socket : sockets)
    {
        socket->Close(); // The port is then free for another measurement.
    }
    for (double& loss : *losses)
    {
        loss /= PROBES;
    }
    return *losses;
}

double
MeasureDelay(const Network& network, Ptr<Node> user, double from, double until)
{
    // The length of a probe tells its number. The probes after the last that counts only show
    // that all earlier ones have arrived or are lost.
    constexpr uint32_t PROBES = 20;
    const double interval = (until - from) / PROBES;
    const double first = Simulator::Now().GetSeconds() + from;
    const auto socket =
        ConnectUdp(network.source, Ipv4Address::ConvertFrom(network.group), DELAY_PORT);
    for (uint32_t number = 0; number < 2 * PROBES; ++number)
    {
        Simulator::Schedule(Seconds(from + number * interval),
                            [=] { socket->Send(Create<Packet>(number + 1)); });
    }
    double sum = 0;
    uint32_t arrived = 0;
    ListenUdp(user, DELAY_PORT, [&](Ptr<Packet> probe) {
        const uint32_t number = probe->GetSize() - 1;
        if (number >= PROBES)
        {
            Simulator::Stop();
            return;
        }
        sum += Simulator::Now().GetSeconds() - (first + number * interval);
        ++arrived;
    });
    Simulate(2 * until + 60);
    return arrived > 0 ? sum / arrived : 0;
}

} // namespace ns3::nc::networks

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sockets.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-packet-info-tag.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-packet-info-tag.h"
#include "ns3/ipv6-routing-protocol.h"
#include "ns3/ipv6.h"
#include "ns3/loopback-net-device.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/udp-socket-factory.h"

#include <stdexcept>

namespace ns3::nc
{
namespace
{

[[noreturn]] void
Fail(Ptr<Node> node, const std::string& cause)
{
    throw std::runtime_error("node " + std::to_string(node->GetId()) + " " + cause);
}

/// @return the route that \p routing, which may be null, has for a packet with \p header
template <typename Routing, typename Header>
auto
AskRouting(Ptr<Routing> routing, const Header& header, Ptr<NetDevice> device)
{
    Socket::SocketErrno error = Socket::ERROR_NOTERROR;
    return routing ? routing->RouteOutput(Create<Packet>(), header, device, error) : nullptr;
}

} // namespace

Ptr<Socket>
CreateSocket(Ptr<Node> node, const Address& peer)
{
    if (PacketSocketAddress::IsMatchingType(peer))
    {
        if (!node->GetObject<PacketSocketFactory>())
        {
            Fail(node, "has no packet sockets: install them with PacketSocketHelper");
        }
        return Socket::CreateSocket(node, PacketSocketFactory::GetTypeId());
    }
    const bool ipv4 = InetSocketAddress::IsMatchingType(peer);
    if (!ipv4 && !Inet6SocketAddress::IsMatchingType(peer))
    {
        Fail(node, "needs an InetSocketAddress, an Inet6SocketAddress or a PacketSocketAddress");
    }
    if (ipv4 ? !node->GetObject<Ipv4>() : !node->GetObject<Ipv6>())
    {
        Fail(node,
             std::string("has no IPv") + (ipv4 ? "4" : "6") +
                 " stack: install one with InternetStackHelper");
    }
    // Interface 0 is the loopback.
    if ((ipv4 ? node->GetObject<Ipv4>()->GetNInterfaces()
              : node->GetObject<Ipv6>()->GetNInterfaces()) < 2)
    {
        Fail(node, "has no IP address: assign one with an address helper");
    }
    auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    socket->SetAllowBroadcast(true);
    return socket;
}

Ptr<Socket>
OpenSocket(Ptr<Node> node, const Address& local)
{
    auto socket = CreateSocket(node, local);
    if (socket->Bind(local) != 0)
    {
        Fail(node, "cannot bind a socket for coded broadcast: " + DescribeError(socket));
    }
    return socket;
}

void
CloseSocket(Ptr<Socket> socket)
{
    if (socket)
    {
        socket->SetRecvCallback(MakeNullCallback<void, Ptr<Socket>>());
        socket->Close();
    }
}

Ptr<Ipv4Route>
FindRoute(Ptr<Node> node, Ipv4Address to, Ptr<NetDevice> device)
{
    Ipv4Header header;
    header.SetDestination(to);
    return AskRouting(node->GetObject<Ipv4>()->GetRoutingProtocol(), header, device);
}

Ptr<Ipv6Route>
FindRoute(Ptr<Node> node, Ipv6Address to, Ptr<NetDevice> device)
{
    Ipv6Header header;
    header.SetDestination(to);
    return AskRouting(node->GetObject<Ipv6>()->GetRoutingProtocol(), header, device);
}

Ptr<NetDevice>
FindRoutedDevice(Ptr<Node> node, const Address& remote)
{
    if (!IsRouted(remote))
    {
        return nullptr;
    }
    const auto getDevice = [](const auto& route) {
        // AODV sends a packet to the loopback while it looks for a route.
        const Ptr<NetDevice> device = route ? route->GetOutputDevice() : nullptr;
        return DynamicCast<LoopbackNetDevice>(device) ? nullptr : device;
    };
    return InetSocketAddress::IsMatchingType(remote)
               ? getDevice(FindRoute(node, InetSocketAddress::ConvertFrom(remote).GetIpv4(), {}))
               : getDevice(FindRoute(node, Inet6SocketAddress::ConvertFrom(remote).GetIpv6(), {}));
}

bool
CanSendBy(Ptr<NetDevice> device, const Address& remote)
{
    const auto hasInterface = [&](const auto& ip) {
        return ip && ip->GetInterfaceForDevice(device) >= 0;
    };
    if (InetSocketAddress::IsMatchingType(remote))
    {
        return hasInterface(device->GetNode()->GetObject<Ipv4>());
    }
    return !Inet6SocketAddress::IsMatchingType(remote) ||
           hasInterface(device->GetNode()->GetObject<Ipv6>());
}

Ptr<NetDevice>
FindArrivalDevice(Ptr<Node> node, const Packet& packet, const Address& from)
{
    if (PacketSocketAddress::IsMatchingType(from))
    {
        return node->GetDevice(PacketSocketAddress::ConvertFrom(from).GetSingleDevice());
    }
    if (Ipv4PacketInfoTag info; packet.PeekPacketTag(info))
    {
        return node->GetDevice(info.GetRecvIf());
    }
    Ipv6PacketInfoTag info;
    return packet.PeekPacketTag(info) ? node->GetDevice(info.GetRecvIf()) : nullptr;
}

std::string
DescribeError(Ptr<Socket> socket)
{
    switch (socket->GetErrno())
    {
    case Socket::ERROR_NOROUTETOHOST:
        return "there is no route";
    case Socket::ERROR_MSGSIZE:
        return "the packet exceeds the MTU, or the device refused it";
    case Socket::ERROR_ADDRINUSE:
        return "the port is in use";
    case Socket::ERROR_ADDRNOTAVAIL:
        return "the address or the port is not available";
    default:
        return "socket error " + std::to_string(socket->GetErrno());
    }
}

} // namespace ns3::nc

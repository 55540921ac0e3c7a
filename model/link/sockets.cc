/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sockets.h"

#include "../protocol/notice.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-packet-info-tag.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-packet-info-tag.h"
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

Ptr<Socket>
CreateSocket(Ptr<Node> node, const Address& address)
{
    if (PacketSocketAddress::IsMatchingType(address))
    {
        if (!node->GetObject<PacketSocketFactory>())
        {
            Fail(node, "has no packet sockets: install them with PacketSocketHelper");
        }
        return Socket::CreateSocket(node, PacketSocketFactory::GetTypeId());
    }
    const bool ipv4 = InetSocketAddress::IsMatchingType(address);
    if (!ipv4 && !Inet6SocketAddress::IsMatchingType(address))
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

/// @return whether a routing table can lead to \p remote
bool
IsRouted(const Address& remote)
{
    if (InetSocketAddress::IsMatchingType(remote))
    {
        const Ipv4Address group = InetSocketAddress::ConvertFrom(remote).GetIpv4();
        return !group.IsBroadcast() && !group.IsLocalMulticast();
    }
    return Inet6SocketAddress::IsMatchingType(remote) &&
           !Inet6SocketAddress::ConvertFrom(remote).GetIpv6().IsLinkLocalMulticast();
}

/// @return the broadcast address of the subnet that \p node shares with \p peer, else \p peer
Ipv4Address
PreferBroadcast(Ptr<Node> node, Ipv4Address peer)
{
    const auto ipv4 = node->GetObject<Ipv4>();
    for (uint32_t interface = 1; interface < ipv4->GetNInterfaces(); ++interface)
    {
        for (uint32_t i = 0; i < ipv4->GetNAddresses(interface); ++i)
        {
            const Ipv4InterfaceAddress own = ipv4->GetAddress(interface, i);
            if (own.GetMask().GetPrefixLength() < 31 && own.GetMask().IsMatch(own.GetLocal(), peer))
            {
                return own.GetBroadcast();
            }
        }
    }
    return peer;
}

} // namespace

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

Address
GetReportAddress(const Address& remote)
{
    // A fixed port, because a broadcast to an ephemeral one would reach other nodes' clients.
    if (InetSocketAddress::IsMatchingType(remote))
    {
        return InetSocketAddress(Ipv4Address::GetAny(),
                                 InetSocketAddress::ConvertFrom(remote).GetPort() + 1);
    }
    if (Inet6SocketAddress::IsMatchingType(remote))
    {
        return Inet6SocketAddress(Ipv6Address::GetAny(),
                                  Inet6SocketAddress::ConvertFrom(remote).GetPort() + 1);
    }
    if (PacketSocketAddress::IsMatchingType(remote))
    {
        auto address = PacketSocketAddress::ConvertFrom(remote);
        address.SetProtocol(address.GetProtocol() + 1);
        return address;
    }
    return remote;
}

Ptr<NetDevice>
ChooseDevice(Ptr<Node> node, const Address& remote)
{
    std::vector<Ptr<NetDevice>> devices;
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        if (!DynamicCast<LoopbackNetDevice>(node->GetDevice(i)))
        {
            devices.push_back(node->GetDevice(i));
        }
    }
    if (devices.size() == 1)
    {
        return devices[0];
    }
    if (!IsRouted(remote))
    {
        Fail(node,
             "has " + std::to_string(devices.size()) +
                 " devices: name the one to broadcast on with SetDevice()");
    }
    return nullptr;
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

uint32_t
GetLeastMtu(Ptr<Node> node)
{
    uint32_t mtu = UINT32_MAX;
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        mtu = std::min<uint32_t>(mtu, node->GetDevice(i)->GetMtu());
    }
    return mtu;
}

uint32_t
GetNetworkOverhead(const Address& remote)
{
    if (PacketSocketAddress::IsMatchingType(remote))
    {
        return 0;
    }
    return InetSocketAddress::IsMatchingType(remote) ? 28 : 48;
}

bool
IsIpv4Broadcast(const Address& remote)
{
    return InetSocketAddress::IsMatchingType(remote) &&
           !InetSocketAddress::ConvertFrom(remote).GetIpv4().IsMulticast();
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

Uplink::Uplink(Ptr<Socket> listener, const Packet& packet, const Address& from, bool broadcast)
    : m_socket(listener),
      m_listener(listener),
      m_destination(from)
{
    const auto node = listener->GetNode();
    if (PacketSocketAddress::IsMatchingType(from))
    {
        m_destination = GetReportAddress(from);
    }
    else if (InetSocketAddress::IsMatchingType(from))
    {
        // A broadcast needs no ARP, which loses most first reports when many sinks send at once.
        const auto source = InetSocketAddress::ConvertFrom(from);
        if (broadcast)
        {
            m_destination =
                InetSocketAddress(PreferBroadcast(node, source.GetIpv4()), source.GetPort());
        }
    }
    else
    {
        // The listener is bound to the group, which cannot be a sender's address.
        m_socket = CreateSocket(node, from);
        m_socket->Bind6();
        if (Inet6SocketAddress::ConvertFrom(from).GetIpv6().IsLinkLocal())
        {
            m_socket->BindToNetDevice(FindArrivalDevice(node, packet, from));
        }
    }
}

Uplink::~Uplink()
{
    CloseSocket(m_socket == m_listener ? nullptr : m_socket);
}

void
Uplink::Send(const Packet& report)
{
    if (m_socket->SendTo(report.Copy(), 0, m_destination) < 0)
    {
        NoticeOnce(m_toldOfFailure,
                   "node " + std::to_string(m_socket->GetNode()->GetId()) +
                       " cannot send a report to the source: " + DescribeError(m_socket));
    }
}

} // namespace ns3::nc

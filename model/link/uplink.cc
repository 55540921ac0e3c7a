/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "uplink.h"

#include "devices.h"
#include "sockets.h"

#include "ns3/arp-cache.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-packet-info-tag.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv6-interface.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/ipv6-packet-info-tag.h"
#include "ns3/ipv6-route.h"
#include "ns3/ndisc-cache.h"
#include "ns3/packet-socket-address.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::nc
{
namespace
{

/**
 * Call \p send while \p cache maps \p address to \p linkAddress, unless it has an entry already.
 * The cache is left as it was, so that the node's other traffic is not affected.
 */
template <typename Cache, typename IpAddress, typename Send>
bool
WithEntry(Ptr<Cache> cache, IpAddress address, const Address& linkAddress, Send send)
{
    if (!cache || linkAddress.IsInvalid() || cache->Lookup(address))
    {
        return send();
    }
    auto* const entry = cache->Add(address);
    entry->SetMacAddress(linkAddress);
    entry->MarkPermanent();
    const bool sent = send();
    cache->Remove(entry);
    return sent;
}

/// @return whether each IPv4 interface of \p node has an address; ns-3 aborts a broadcast if not
bool
HasAllAddresses(Ptr<Node> node)
{
    const auto ipv4 = node->GetObject<Ipv4>();
    for (uint32_t interface = 0; interface < ipv4->GetNInterfaces(); ++interface)
    {
        if (ipv4->GetNAddresses(interface) == 0)
        {
            return false;
        }
    }
    return true;
}

} // namespace

Uplink::Uplink(Ptr<Node> node, const Address& local, std::optional<bool> broadcast)
    : m_node(node),
      m_broadcast(broadcast)
{
    if (!PacketSocketAddress::IsMatchingType(local))
    {
        node->RegisterProtocolHandler(MakeCallback(&Uplink::NotifyFrame, this),
                                      InetSocketAddress::IsMatchingType(local)
                                          ? Ipv4L3Protocol::PROT_NUMBER
                                          : Ipv6L3Protocol::PROT_NUMBER,
                                      nullptr);
    }
}

Uplink::~Uplink()
{
    m_node->UnregisterProtocolHandler(MakeCallback(&Uplink::NotifyFrame, this));
}

void
Uplink::Close()
{
    CloseSocket(m_socket);
}

void
Uplink::NoteData(const Packet& packet, const Address& from)
{
    m_sender = from;
    m_device = FindArrivalDevice(m_node, packet, from);
    m_awaitsFrame = true;
    m_scoped = PacketSocketAddress::IsMatchingType(from);
    if (Ipv4PacketInfoTag info; packet.PeekPacketTag(info))
    {
        m_ttl = info.GetTtl();
        m_scoped = info.GetAddress().IsBroadcast() || info.GetAddress().IsLocalMulticast();
    }
    else if (Ipv6PacketInfoTag info6; packet.PeekPacketTag(info6))
    {
        m_scoped = info6.GetAddress().IsLinkLocalMulticast() ||
                   Inet6SocketAddress::ConvertFrom(from).GetIpv6().IsLinkLocal();
    }
}

void
Uplink::NotifyFrame(Ptr<NetDevice> device,
                    Ptr<const Packet> /* frame */,
                    uint16_t /* protocol */,
                    const Address& from,
                    const Address& /* to */,
                    NetDevice::PacketType /* type */)
{
    if (std::exchange(m_awaitsFrame, false))
    {
        m_lastHop = device == m_device ? from : Address();
    }
}

bool
Uplink::IsNeighbour() const
{
    if (m_scoped || !InetSocketAddress::IsMatchingType(m_sender))
    {
        return m_scoped;
    }
    // Every node that forwards a packet lowers its time to live.
    UintegerValue initial;
    m_node->GetObject<Ipv4>()->GetAttribute("DefaultTtl", initial);
    return m_ttl == initial.Get();
}

std::optional<std::string>
Uplink::Send(const Packet& report)
{
    if (!m_socket)
    {
        // The sink's own socket may be bound to the group, which cannot be a sender's address.
        m_socket = CreateSocket(m_node, m_sender);
        if (PacketSocketAddress::IsMatchingType(m_sender))
        {
            // It must be bound to be of use, and would else collect every frame.
            m_socket->Bind(GetReportAddress(m_sender));
            m_socket->ShutdownRecv();
        }
    }
    const bool neighbour = m_device && IsNeighbour();
    const bool broadcast = neighbour && m_broadcast.value_or(!AreBroadcastsRepeated(m_device));
    // A routing protocol may not know the way yet, or the sink's address may have changed.
    const bool sent =
        broadcast ? Broadcast(report) || Unicast(report)
                  : Unicast(report) || (neighbour && m_broadcast != false && Broadcast(report));
    return sent ? std::nullopt : std::optional(DescribeError(m_socket));
}

bool
Uplink::Broadcast(const Packet& report)
{
    Address to;
    if (PacketSocketAddress::IsMatchingType(m_sender))
    {
        auto address = PacketSocketAddress::ConvertFrom(GetReportAddress(m_sender));
        address.SetPhysicalAddress(m_device->GetBroadcast());
        return m_socket->SendTo(report.Copy(), 0, address) >= 0;
    }
    if (InetSocketAddress::IsMatchingType(m_sender))
    {
        // AODV floods the broadcast address of a subnet, and OLSR has no route to it. This one
        // passes by the routing protocol.
        if (!HasAllAddresses(m_node))
        {
            return false;
        }
        to = InetSocketAddress(Ipv4Address::GetBroadcast(), GetPort(m_sender));
    }
    else
    {
        to = Inet6SocketAddress(Ipv6Address::GetAllNodesMulticast(), GetPort(m_sender));
    }
    m_socket->BindToNetDevice(m_device);
    return m_socket->SendTo(report.Copy(), 0, to) >= 0;
}

bool
Uplink::Unicast(const Packet& report)
{
    if (PacketSocketAddress::IsMatchingType(m_sender))
    {
        return m_socket->SendTo(report.Copy(), 0, GetReportAddress(m_sender)) >= 0;
    }
    const auto send = [&] { return m_socket->SendTo(report.Copy(), 0, m_sender) >= 0; };
    if (InetSocketAddress::IsMatchingType(m_sender))
    {
        m_socket->BindToNetDevice(nullptr);
        const Ipv4Address sender = InetSocketAddress::ConvertFrom(m_sender).GetIpv4();
        const auto route = FindRoute(m_node, sender, nullptr);
        if (!route || route->GetOutputDevice() != m_device)
        {
            return send();
        }
        // In an ad hoc network, the route may go by another neighbour than the data did.
        const auto ipv4 = m_node->GetObject<Ipv4L3Protocol>();
        const auto interface = ipv4->GetInterface(ipv4->GetInterfaceForDevice(m_device));
        const Ipv4Address next = route->GetGateway().IsAny() ? sender : route->GetGateway();
        const Ipv4InterfaceAddress own = interface->GetAddress(0);
        const bool sameWay =
            IsNeighbour() ? next == sender : !own.GetMask().IsMatch(own.GetLocal(), sender);
        return sameWay ? WithEntry(interface->GetArpCache(), next, m_lastHop, send) : send();
    }
    const Ipv6Address sender = Inet6SocketAddress::ConvertFrom(m_sender).GetIpv6();
    m_socket->BindToNetDevice(sender.IsLinkLocal() ? m_device : nullptr);
    const auto route = FindRoute(m_node, sender, m_socket->GetBoundNetDevice());
    if (!route || route->GetOutputDevice() != m_device)
    {
        return send();
    }
    const auto ipv6 = m_node->GetObject<Ipv6L3Protocol>();
    return WithEntry(ipv6->GetInterface(ipv6->GetInterfaceForDevice(m_device))->GetNdiscCache(),
                     route->GetGateway().IsAny() ? sender : route->GetGateway(),
                     m_lastHop,
                     send);
}

} // namespace ns3::nc

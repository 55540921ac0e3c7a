/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "in-band-inlet.h"

#include "devices/profile.h"

#include "ns3/arp-cache.h"
#include "ns3/channel-list.h"
#include "ns3/channel.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-packet-info-tag.h"
#include "ns3/ipv6-interface.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/ipv6-packet-info-tag.h"
#include "ns3/loopback-net-device.h"
#include "ns3/ndisc-cache.h"
#include "ns3/packet-socket-address.h"
#include "ns3/uinteger.h"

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

/// @return whether \p linkAddress, on the link of \p own, belongs to another node than \p gateway
bool
IsOtherRouter(Ptr<NetDevice> own, const Address& linkAddress, const Address& gateway)
{
    const auto media = GetMedia(own);
    const auto channel = media.empty() ? nullptr : ChannelList::GetChannel(media[0].first);
    for (size_t i = 0; channel && i < channel->GetNDevices(); ++i)
    {
        if (const auto device = channel->GetDevice(i); device->GetAddress() == linkAddress)
        {
            const auto ipv4 = device->GetNode()->GetObject<Ipv4>();
            const auto ipv6 = device->GetNode()->GetObject<Ipv6>();
            return Ipv4Address::IsMatchingType(gateway)
                       ? ipv4 && ipv4->GetInterfaceForAddress(Ipv4Address::ConvertFrom(gateway)) < 0
                       : ipv6 &&
                             ipv6->GetInterfaceForAddress(Ipv6Address::ConvertFrom(gateway)) < 0;
        }
    }
    return false;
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

InBandInlet::InBandInlet(Ptr<Node> node,
                         const Subscription& subscription,
                         std::optional<bool> broadcast,
                         std::function<void(const std::string&)> onFailure)
    : Inlet(node, subscription),
      m_broadcast(broadcast),
      m_onFailure(std::move(onFailure)),
      m_switchboard(subscription.channel ? Switchboard::Of(subscription.channel) : nullptr)
{
}

void
InBandInlet::NoteSender(const Datagram& datagram)
{
    m_last = datagram;
}

void
InBandInlet::Close()
{
    m_last = {};
    Inlet::Close();
}

bool
InBandInlet::IsNeighbour() const
{
    if (Ipv4PacketInfoTag info; m_last.packet->PeekPacketTag(info))
    {
        // Every node that forwards a packet lowers its time to live.
        UintegerValue initial;
        m_node->GetObject<Ipv4>()->GetAttribute("DefaultTtl", initial);
        return info.GetAddress().IsBroadcast() || info.GetAddress().IsLocalMulticast() ||
               info.GetTtl() == initial.Get();
    }
    if (Ipv6PacketInfoTag info; m_last.packet->PeekPacketTag(info))
    {
        return info.GetAddress().IsLinkLocalMulticast() ||
               Inet6SocketAddress::ConvertFrom(m_last.from).GetIpv6().IsLinkLocal();
    }
    return PacketSocketAddress::IsMatchingType(m_last.from);
}

InBandInlet::Step
InBandInlet::FindStep(Ptr<NetDevice> arrival) const
{
    const auto follow = [](auto sender, const auto& route) {
        // AODV sends a packet to the loopback while it looks for a route.
        if (!route || DynamicCast<LoopbackNetDevice>(route->GetOutputDevice()))
        {
            return Step();
        }
        const auto next = route->GetGateway().IsAny() ? sender : route->GetGateway();
        return Step{route->GetOutputDevice(), next, next == sender};
    };
    if (InetSocketAddress::IsMatchingType(m_last.from))
    {
        const Ipv4Address sender = InetSocketAddress::ConvertFrom(m_last.from).GetIpv4();
        return follow(sender, FindRoute(m_node, sender, nullptr));
    }
    if (Inet6SocketAddress::IsMatchingType(m_last.from))
    {
        const Ipv6Address sender = Inet6SocketAddress::ConvertFrom(m_last.from).GetIpv6();
        return follow(sender, FindRoute(m_node, sender, sender.IsLinkLocal() ? arrival : nullptr));
    }
    return {arrival, {}};
}

void
InBandInlet::Send(const Packet& report)
{
    const auto socket = m_port->GetReplySocket(m_last.from);
    const auto arrival = FindArrivalDevice(m_node, *m_last.packet, m_last.from);
    const Step step = FindStep(arrival);
    const bool neighbour = arrival && IsNeighbour();
    const bool detour = step.device && (step.device != arrival || !step.direct);
    const bool broadcast =
        neighbour &&
        m_broadcast.value_or(!step.device ||
                             (!detour && Profile::Of(arrival).PrefersBroadcast(arrival)));
    const bool sent =
        (broadcast && Broadcast(socket, report, arrival)) || Unicast(socket, report, arrival, step);
    if (m_switchboard)
    {
        ++m_switchboard->sentInBand[m_transfer]; // The sender gives one notice for all its sinks.
    }
    else if (!sent)
    {
        m_onFailure(DescribeError(socket));
    }
}

bool
InBandInlet::Broadcast(Ptr<Socket> socket, const Packet& report, Ptr<NetDevice> arrival) const
{
    const Address& sender = m_last.from;
    if (PacketSocketAddress::IsMatchingType(sender))
    {
        auto address = PacketSocketAddress::ConvertFrom(GetReportAddress(sender));
        address.SetPhysicalAddress(arrival->GetBroadcast());
        return socket->SendTo(report.Copy(), 0, address) >= 0;
    }
    // AODV floods the broadcast address of a subnet, and OLSR has no route to it. This one passes
    // by the routing protocol.
    const bool ipv4 = InetSocketAddress::IsMatchingType(sender);
    const Address all =
        ipv4 ? Address(Ipv4Address::GetBroadcast()) : Address(Ipv6Address::GetAllNodesMulticast());
    socket->BindToNetDevice(arrival);
    return (!ipv4 || HasAllAddresses(m_node)) &&
           socket->SendTo(report.Copy(), 0, MakeSocketAddress(all, GetPort(sender))) >= 0;
}

bool
InBandInlet::Unicast(Ptr<Socket> socket,
                     const Packet& report,
                     Ptr<NetDevice> arrival,
                     const Step& step) const
{
    if (PacketSocketAddress::IsMatchingType(m_last.from))
    {
        return socket->SendTo(report.Copy(), 0, GetReportAddress(m_last.from)) >= 0;
    }
    const auto send = [&] { return socket->SendTo(report.Copy(), 0, m_last.from) >= 0; };
    const bool ipv4 = InetSocketAddress::IsMatchingType(m_last.from);
    socket->BindToNetDevice(ipv4 ? nullptr : step.device);
    if (!step.device || step.device != arrival)
    {
        return send();
    }
    // The route may go by another neighbour than the data did.
    const Address lastHop = m_port->GetLastHop(arrival);
    if (IsNeighbour() ? !step.direct : IsOtherRouter(arrival, lastHop, step.gateway))
    {
        return send();
    }
    if (!ipv4)
    {
        const auto ip = m_node->GetObject<Ipv6L3Protocol>();
        const auto cache = ip->GetInterface(ip->GetInterfaceForDevice(arrival))->GetNdiscCache();
        return WithEntry(cache, Ipv6Address::ConvertFrom(step.gateway), lastHop, send);
    }
    const auto ip = m_node->GetObject<Ipv4L3Protocol>();
    const auto interface = ip->GetInterface(ip->GetInterfaceForDevice(arrival));
    const auto cache = interface->GetArpCache();
    const auto gateway = Ipv4Address::ConvertFrom(step.gateway);
    // If ARP has failed for other traffic, its entry would drop every report for minutes.
    if (auto* entry = cache ? cache->Lookup(gateway) : nullptr;
        entry && (entry->IsWaitReply() || entry->IsDead()))
    {
        interface->SetArpCache(CreateObject<ArpCache>());
    }
    const bool sent = WithEntry(interface->GetArpCache(), gateway, lastHop, send);
    interface->SetArpCache(cache);
    return sent;
}

} // namespace ns3::nc

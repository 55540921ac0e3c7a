/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "addresses.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/packet-socket-address.h"

namespace ns3::nc
{

Address
MakeSocketAddress(const Address& group, uint16_t port)
{
    if (Ipv4Address::IsMatchingType(group))
    {
        return InetSocketAddress(Ipv4Address::ConvertFrom(group), port);
    }
    if (Ipv6Address::IsMatchingType(group))
    {
        return Inet6SocketAddress(Ipv6Address::ConvertFrom(group), port);
    }
    PacketSocketAddress address;
    address.SetAllDevices();
    address.SetPhysicalAddress(group);
    address.SetProtocol(port);
    return address;
}

uint16_t
GetPort(const Address& address)
{
    if (InetSocketAddress::IsMatchingType(address))
    {
        return InetSocketAddress::ConvertFrom(address).GetPort();
    }
    if (Inet6SocketAddress::IsMatchingType(address))
    {
        return Inet6SocketAddress::ConvertFrom(address).GetPort();
    }
    return PacketSocketAddress::IsMatchingType(address)
               ? PacketSocketAddress::ConvertFrom(address).GetProtocol()
               : 0;
}

Address
GetListeningAddress(const Address& remote)
{
    if (InetSocketAddress::IsMatchingType(remote))
    {
        return InetSocketAddress(Ipv4Address::GetAny(), GetPort(remote));
    }
    if (PacketSocketAddress::IsMatchingType(remote))
    {
        auto address = PacketSocketAddress::ConvertFrom(remote);
        address.SetAllDevices();
        return address;
    }
    return remote;
}

Address
GetReportAddress(const Address& remote)
{
    // A fixed port, because a broadcast to an ephemeral one would reach other nodes' clients.
    if (InetSocketAddress::IsMatchingType(remote))
    {
        return InetSocketAddress(Ipv4Address::GetAny(), GetPort(remote) + 1);
    }
    if (Inet6SocketAddress::IsMatchingType(remote))
    {
        return Inet6SocketAddress(Ipv6Address::GetAny(), GetPort(remote) + 1);
    }
    if (PacketSocketAddress::IsMatchingType(remote))
    {
        auto address = PacketSocketAddress::ConvertFrom(remote);
        address.SetProtocol(address.GetProtocol() + 1);
        return address;
    }
    return remote;
}

bool
IsGroup(const Address& remote)
{
    if (InetSocketAddress::IsMatchingType(remote))
    {
        const Ipv4Address address = InetSocketAddress::ConvertFrom(remote).GetIpv4();
        return address.IsBroadcast() || address.IsMulticast();
    }
    return !Inet6SocketAddress::IsMatchingType(remote) ||
           Inet6SocketAddress::ConvertFrom(remote).GetIpv6().IsMulticast();
}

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

uint32_t
GetNetworkOverhead(const Address& remote)
{
    if (PacketSocketAddress::IsMatchingType(remote))
    {
        return 0;
    }
    return InetSocketAddress::IsMatchingType(remote) ? 28 : 48;
}

} // namespace ns3::nc

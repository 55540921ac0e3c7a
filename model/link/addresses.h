/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ADDRESSES_H
#define NC_ADDRESSES_H

#include "ns3/address.h"

/**
 * @file
 * What differs between the addresses of IPv4, IPv6 and packet sockets. A socket address is an
 * InetSocketAddress, an Inet6SocketAddress or a PacketSocketAddress, whose protocol number serves
 * as its port.
 */

namespace ns3::nc
{

/// The port of data packets unless another is set. Reports go to the next one.
constexpr uint16_t DEFAULT_PORT = 9100;

/// @return the socket address of \p port in \p group, which is an IPv4, IPv6 or MAC address
Address MakeSocketAddress(const Address& group, uint16_t port);

/// @return the port of \p address, or 0 if that is no socket address
uint16_t GetPort(const Address& address);

/// @return where a sink listens for the data that is sent to \p remote
Address GetListeningAddress(const Address& remote);

/// @return where a source that sends to \p remote listens for reports
Address GetReportAddress(const Address& remote);

/// @return whether \p remote is a broadcast or multicast address
bool IsGroup(const Address& remote);

/// @return whether a routing table can lead to \p remote
bool IsRouted(const Address& remote);

/// @return the bytes that the layers between a socket to \p remote and the device add
uint32_t GetNetworkOverhead(const Address& remote);

} // namespace ns3::nc

#endif // NC_ADDRESSES_H

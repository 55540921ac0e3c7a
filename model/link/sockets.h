/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SOCKETS_H
#define NC_SOCKETS_H

#include "addresses.h"

#include "ns3/ipv4-route.h"
#include "ns3/ipv6-route.h"
#include "ns3/node.h"
#include "ns3/socket.h"

/**
 * @file
 * Opens IPv4, IPv6 and packet sockets, and finds the devices that they send and receive by.
 * The functions throw std::runtime_error, naming the cause, if a set-up cannot work.
 */

namespace ns3::nc
{

/// @return a datagram socket on \p node that is bound to \p local
Ptr<Socket> OpenSocket(Ptr<Node> node, const Address& local);

/// @return a socket on \p node, bound to no port yet, that can send to \p peer
Ptr<Socket> CreateSocket(Ptr<Node> node, const Address& peer);

/// Close \p socket, if any.
void CloseSocket(Ptr<Socket> socket);

/// @return the route of \p node to \p to, or null; if \p device is not null, it must leave by that
Ptr<Ipv4Route> FindRoute(Ptr<Node> node, Ipv4Address to, Ptr<NetDevice> device);
Ptr<Ipv6Route> FindRoute(Ptr<Node> node, Ipv6Address to, Ptr<NetDevice> device);

/// @return the device by which the routing of \p node sends to \p remote, or null
Ptr<NetDevice> FindRoutedDevice(Ptr<Node> node, const Address& remote);

/// @return whether a socket can send to \p remote by \p device: for IP, whether it has an interface
bool CanSendBy(Ptr<NetDevice> device, const Address& remote);

/// @return the device by which \p node got \p packet from \p from, if the socket says; else null
Ptr<NetDevice> FindArrivalDevice(Ptr<Node> node, const Packet& packet, const Address& from);

/// @return the cause of the last failure of \p socket, in words
std::string DescribeError(Ptr<Socket> socket);

} // namespace ns3::nc

#endif // NC_SOCKETS_H

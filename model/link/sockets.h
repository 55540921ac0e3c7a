/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SOCKETS_H
#define NC_SOCKETS_H

#include "ns3/node.h"
#include "ns3/socket.h"

/**
 * @file
 * What differs between IPv4, IPv6 and packet sockets. An address here is an InetSocketAddress,
 * an Inet6SocketAddress or a PacketSocketAddress, whose protocol number serves as its port.
 * The functions throw std::runtime_error, naming the cause, if a set-up cannot work.
 */

namespace ns3::nc
{

/// The port of data packets unless another is set. Reports go to the next one.
constexpr uint16_t DEFAULT_PORT = 9100;

/// Ethernet pads a shorter frame to this many bytes, and a packet socket passes the padding on.
constexpr uint32_t PADDED_SIZE = 46;

/// @return a datagram socket on \p node that is bound to \p local
Ptr<Socket> OpenSocket(Ptr<Node> node, const Address& local);

/// Close \p socket, if any. Keep it afterwards: a node goes on calling a closed packet socket.
void CloseSocket(Ptr<Socket> socket);

/// @return where a source that sends to \p remote listens for reports
Address GetReportAddress(const Address& remote);

/// @return the device by which \p node reaches \p remote; null if that is up to multicast routing
Ptr<NetDevice> ChooseDevice(Ptr<Node> node, const Address& remote);

/// @return the device by which \p node got \p packet from \p from, if the socket says; else null
Ptr<NetDevice> FindArrivalDevice(Ptr<Node> node, const Packet& packet, const Address& from);

/// @return the smallest MTU among the devices of \p node
uint32_t GetLeastMtu(Ptr<Node> node);

/// @return the bytes that the layers between a socket to \p remote and the device add
uint32_t GetNetworkOverhead(const Address& remote);

/// @return whether \p remote is an IPv4 broadcast, to which sinks answer by broadcast
bool IsIpv4Broadcast(const Address& remote);

/// @return the cause of the last failure of \p socket, in words
std::string DescribeError(Ptr<Socket> socket);

/// A sink's way back to its source.
class Uplink
{
  public:
    /**
     * @param listener the sink's socket
     * @param packet a data packet, with the tag of Socket::SetRecvPktInfo()
     * @param from its sender
     * @param broadcast whether to broadcast if the source is on one of the node's IPv4 subnets
     */
    Uplink(Ptr<Socket> listener, const Packet& packet, const Address& from, bool broadcast);

    ~Uplink();

    Uplink(const Uplink&) = delete;
    Uplink& operator=(const Uplink&) = delete;

    /// Send \p report. The first failure gets a notice; it may be a passing one.
    void Send(const Packet& report);

  private:
    Ptr<Socket> m_socket;
    Ptr<Socket> m_listener; ///< often the same, and then not closed here
    Address m_destination;
    bool m_toldOfFailure{false};
};

} // namespace ns3::nc

#endif // NC_SOCKETS_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOCAL_PORT_H
#define NC_LOCAL_PORT_H

#include "ns3/event-id.h"
#include "ns3/node.h"
#include "ns3/socket.h"

#include <functional>
#include <optional>

/**
 * @file
 * The UDP ports by which other applications of a node give datagrams to a stream, and get them.
 */

namespace ns3::nc
{

/// Listens on a port, with each version of IP that the node has.
class LocalInput
{
  public:
    using Datagrams = std::vector<Ptr<const Packet>>;

    /// @throws std::runtime_error if the node has no IP, or the port is taken
    LocalInput(Ptr<Node> node, uint16_t port, std::function<void(const Datagrams&)> onDatagrams);

    ~LocalInput()
    {
        Close();
    }

    LocalInput(const LocalInput&) = delete;
    LocalInput& operator=(const LocalInput&) = delete;

    void Close();

  private:
    /// Hand on what has arrived.
    void Drain();

    std::function<void(const Datagrams&)> m_onDatagrams;
    std::vector<Ptr<Socket>> m_sockets;
    Datagrams m_arrived;
    EventId m_drain;
};

/// Sends to a port of the node itself.
class LocalOutput
{
  public:
    /**
     * @param prefersIpv6 whether to use IPv6 if the node has both versions
     * @throws std::runtime_error if the node has no IP
     */
    LocalOutput(Ptr<Node> node, uint16_t port, bool prefersIpv6);

    ~LocalOutput();

    LocalOutput(const LocalOutput&) = delete;
    LocalOutput& operator=(const LocalOutput&) = delete;

    /// @return why the socket has refused \p datagram, if it has
    std::optional<std::string> Send(const Packet& datagram);

  private:
    Address m_address;
    Ptr<Socket> m_socket;
};

} // namespace ns3::nc

#endif // NC_LOCAL_PORT_H

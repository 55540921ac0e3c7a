/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "local-port.h"

#include "../link/sockets.h"

#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/simulator.h"

#include <stdexcept>
#include <utility>

namespace ns3::nc
{
namespace
{

/// @return whether \p node has an interface with this version of IP, beside the loopback
template <typename Ip>
bool
Has(Ptr<Node> node)
{
    return node->GetObject<Ip>() && node->GetObject<Ip>()->GetNInterfaces() > 1;
}

void
RequireIp(Ptr<Node> node)
{
    if (!Has<Ipv4>(node) && !Has<Ipv6>(node))
    {
        throw std::runtime_error("node " + std::to_string(node->GetId()) +
                                 " has no IP address, and so no UDP port for a stream: assign "
                                 "one, or use Send() and the trace source Datagram");
    }
}

} // namespace

LocalInput::LocalInput(Ptr<Node> node,
                       uint16_t port,
                       std::function<void(const Datagrams&)> onDatagrams)
    : m_onDatagrams(std::move(onDatagrams))
{
    RequireIp(node);
    if (Has<Ipv4>(node))
    {
        m_sockets.push_back(OpenSocket(node, MakeSocketAddress(Ipv4Address::GetAny(), port)));
    }
    if (Has<Ipv6>(node))
    {
        m_sockets.push_back(OpenSocket(node, MakeSocketAddress(Ipv6Address::GetAny(), port)));
    }
    // The socket's own buffer is too small for a large frame. And the taker must not run inside
    // the protocol stack, since a watcher of its trace sources may close this port.
    const auto onArrival = [this](Ptr<Socket> socket) {
        while (const auto datagram = socket->Recv())
        {
            m_arrived.push_back(datagram);
        }
        if (m_drain.IsExpired())
        {
            m_drain = Simulator::ScheduleNow(&LocalInput::Drain, this);
        }
    };
    for (const auto& socket : m_sockets)
    {
        socket->SetRecvCallback(Callback<void, Ptr<Socket>>(onArrival));
    }
}

void
LocalInput::Drain()
{
    m_onDatagrams(std::exchange(m_arrived, {}));
}

void
LocalInput::Close()
{
    m_drain.Cancel();
    for (const auto& socket : std::exchange(m_sockets, {}))
    {
        CloseSocket(socket);
    }
}

LocalOutput::LocalOutput(Ptr<Node> node, uint16_t port, bool prefersIpv6)
{
    RequireIp(node);
    const bool ipv6 = Has<Ipv6>(node) && (prefersIpv6 || !Has<Ipv4>(node));
    m_address = MakeSocketAddress(ipv6 ? Address(Ipv6Address::GetLoopback())
                                       : Address(Ipv4Address::GetLoopback()),
                                  port);
    m_socket = CreateSocket(node, m_address);
}

LocalOutput::~LocalOutput()
{
    CloseSocket(m_socket);
}

std::optional<std::string>
LocalOutput::Send(const Packet& datagram)
{
    return m_socket->SendTo(datagram.Copy(), 0, m_address) >= 0
               ? std::nullopt
               : std::optional(DescribeError(m_socket));
}

} // namespace ns3::nc

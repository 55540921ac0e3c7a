/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "outlet.h"

#include "../protocol/notice.h"
#include "sockets.h"

#include "ns3/packet-socket-address.h"

#include <stdexcept>
#include <utility>

namespace ns3::nc
{

/// A packet size that leaves less than this for the header of a data packet is refused.
constexpr uint32_t LEAST_HEADER_BYTES = 16;

Outlet::Outlet(Ptr<Node> node,
               const DownlinkSettings& settings,
               uint32_t packetSize,
               uint16_t transfer)
    : m_node(node),
      m_remote(settings.remote),
      m_socket(OpenSocket(node, GetReportAddress(m_remote)))
{
    Attach(settings.device);
    const uint32_t bytes = packetSize + LEAST_HEADER_BYTES + GetNetworkOverhead(m_remote);
    if (m_device && bytes > m_device->GetMtu())
    {
        throw std::invalid_argument("a PacketSize of " + std::to_string(packetSize) +
                                    " bytes and its headers exceed the MTU of " +
                                    std::to_string(m_device->GetMtu()));
    }
    const auto reader = settings.channel->GetObject<RouteReader>();
    m_route = reader ? reader->Read(m_device, m_remote) : Route::Guess(m_device);
    m_route.Override(settings.GetDataRate(), settings.GetAccessTime(), bytes);
    m_diagnosis.emplace(m_route, transfer);
}

void
Outlet::Attach(Ptr<NetDevice> given)
{
    const bool raw = PacketSocketAddress::IsMatchingType(m_remote);
    if (raw && !given && PacketSocketAddress::ConvertFrom(m_remote).IsSingleDevice())
    {
        given = m_node->GetDevice(PacketSocketAddress::ConvertFrom(m_remote).GetSingleDevice());
    }
    m_device = given ? given : ChooseDevice(m_node, m_remote);
    if (!m_device)
    {
        return;
    }
    if (m_device->GetNode() != m_node)
    {
        throw std::invalid_argument("the device of a source or a relay must be on its own node");
    }
    // A socket that is bound to a device with no IP address sends nothing, and reports no error.
    m_device = CanSendBy(m_device, m_remote) ? m_device : GetOwner(m_device);
    if (!CanSendBy(m_device, m_remote))
    {
        throw std::runtime_error("the device that node " + std::to_string(m_node->GetId()) +
                                 " is to send by has no IP address: assign one, or name another "
                                 "with SetDevice()");
    }
    RequireCarriage(m_device, m_remote);
    if (raw)
    {
        auto remote = PacketSocketAddress::ConvertFrom(m_remote);
        remote.SetSingleDevice(m_device->GetIfIndex());
        m_remote = remote;
    }
    else if (FindRoutedDevice(m_node, m_remote) != m_device)
    {
        // Only if it is needed, since reports that come back by another device are then lost.
        m_socket->BindToNetDevice(m_device);
    }
}

void
Outlet::Send(const Packet& packet)
{
    m_diagnosis->NoteSent(packet.GetSize() + GetNetworkOverhead(m_remote));
    const bool first = !std::exchange(m_hasSent, true);
    if (m_socket->SendTo(packet.Copy(), 0, m_remote) >= 0)
    {
        return;
    }
    if (first)
    {
        throw std::runtime_error("node " + std::to_string(m_node->GetId()) +
                                 " cannot send coded broadcast data: " + DescribeError(m_socket));
    }
    m_diagnosis->NoteRefused(DescribeError(m_socket));
}

void
Outlet::NoticeTrouble(const Diagnosis::Reports& reports) const
{
    if (const auto causes = m_diagnosis->Explain(reports))
    {
        Notice("the network has affected the transfer from node " +
               std::to_string(m_node->GetId()) + "." + *causes);
    }
}

} // namespace ns3::nc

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
    const auto reader = settings.channel->GetObject<RouteReader>();
    const uint32_t bytes = packetSize + LEAST_HEADER_BYTES + GetNetworkOverhead(m_remote);
    for (const auto& device : ChooseDevices(settings.device, reader))
    {
        Attach(device);
        if (const uint32_t mtu = m_devices.back()->GetMtu(); bytes > mtu)
        {
            throw std::invalid_argument("a PacketSize of " + std::to_string(packetSize) +
                                        " bytes and its headers exceed the MTU of " +
                                        std::to_string(mtu));
        }
    }
    // Only if it is needed, since reports that come back by another device are then lost.
    if (m_devices.size() == 1 && !PacketSocketAddress::IsMatchingType(m_remote) &&
        FindRoutedDevice(m_node, m_remote) != m_devices[0])
    {
        m_socket->BindToNetDevice(m_devices[0]);
    }
    m_route = reader ? reader->Read(m_devices, m_remote) : Route::Guess(m_devices);
    m_route.Override(settings.GetDataRate(), settings.GetAccessTime(), bytes);
    m_diagnosis.emplace(m_route, transfer);
}

Devices
Outlet::ChooseDevices(Ptr<NetDevice> given, Ptr<RouteReader> reader) const
{
    if (given)
    {
        return {given};
    }
    if (PacketSocketAddress::IsMatchingType(m_remote) &&
        PacketSocketAddress::ConvertFrom(m_remote).IsSingleDevice())
    {
        return {m_node->GetDevice(PacketSocketAddress::ConvertFrom(m_remote).GetSingleDevice())};
    }
    // A routed group leaves by the device of its route, wherever the sinks are.
    if (Devices found = reader && !IsRouted(m_remote) ? reader->FindDevices(m_node) : Devices();
        !found.empty())
    {
        return found;
    }
    const auto only = ChooseDevice(m_node, m_remote);
    return only ? Devices{only} : Devices();
}

void
Outlet::Attach(Ptr<NetDevice> device)
{
    if (device->GetNode() != m_node)
    {
        throw std::invalid_argument("the device of a source or a relay must be on its own node");
    }
    // A socket that is bound to a device with no IP address sends nothing, and reports no error.
    device = CanSendBy(device, m_remote) ? device : GetOwner(device);
    if (!CanSendBy(device, m_remote))
    {
        throw std::runtime_error("the device that node " + std::to_string(m_node->GetId()) +
                                 " is to send by has no IP address: assign one, or name another "
                                 "with SetDevice()");
    }
    RequireCarriage(device, m_remote);
    m_devices.push_back(device);
}

bool
Outlet::UsesEveryLink() const
{
    // A multi-link station sends a broadcast to its access point, on any one link.
    return IsGroup(m_remote) && (m_devices.size() != 1 || !IsStation(m_devices[0]));
}

bool
Outlet::SendBy(Ptr<NetDevice> device, const Packet& packet)
{
    if (device && PacketSocketAddress::IsMatchingType(m_remote))
    {
        auto remote = PacketSocketAddress::ConvertFrom(m_remote);
        remote.SetSingleDevice(device->GetIfIndex());
        return m_socket->SendTo(packet.Copy(), 0, remote) >= 0;
    }
    if (m_devices.size() <= 1)
    {
        return m_socket->SendTo(packet.Copy(), 0, m_remote) >= 0;
    }
    // Between packets the socket is not bound, so that it hears the reports on every device.
    m_socket->BindToNetDevice(device);
    const bool taken = m_socket->SendTo(packet.Copy(), 0, m_remote) >= 0;
    m_socket->BindToNetDevice(nullptr);
    return taken;
}

void
Outlet::Send(const Packet& packet)
{
    m_diagnosis->NoteSent(packet.GetSize() + GetNetworkOverhead(m_remote));
    const bool first = !std::exchange(m_hasSent, true);
    bool taken = !m_devices.empty() || SendBy(nullptr, packet);
    for (const auto& device : m_devices)
    {
        taken = SendBy(device, packet) && taken;
    }
    if (taken)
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

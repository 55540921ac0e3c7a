/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_OUTLET_H
#define NC_OUTLET_H

#include "diagnosis.h"
#include "link-settings.h"

#include "ns3/socket.h"

namespace ns3::nc
{

/// A sender's socket, the devices that it sends by, and what is known of the route from there.
class Outlet
{
  public:
    /// Open the socket for packets of \p packetSize. @throws std::exception if it cannot work
    Outlet(Ptr<Node> node,
           const DownlinkSettings& settings,
           uint32_t packetSize,
           uint16_t transfer);

    /// Hand \p packet to the socket. @throws std::runtime_error if it refuses the very first
    void Send(const Packet& packet);

    /// @return the socket, at which the reports arrive too
    Ptr<Socket> GetSocket() const
    {
        return m_socket;
    }

    /// @return the devices that send each packet; none if there was no route at the start
    const Devices& GetDevices() const
    {
        return m_devices;
    }

    /// @return whether each packet goes out on all links and ports of those devices
    bool UsesEveryLink() const;

    /// @return the route at the start, with the rate and the access time that the user has set
    const Route& GetRoute() const
    {
        return m_route;
    }

    /// Give a notice if the network has decided the result, judging also by the \p reports.
    void NoticeTrouble(const Diagnosis::Reports& reports) const;

  private:
    /// @return the devices to send by: the \p given one, else those that the \p reader finds
    Devices ChooseDevices(Ptr<NetDevice> given, Ptr<RouteReader> reader) const;

    /// Send by \p device too, or by its owner. @throws std::exception if that cannot work
    void Attach(Ptr<NetDevice> device);

    /// Send \p packet by \p device, which may be null. @return whether the socket has taken it
    bool SendBy(Ptr<NetDevice> device, const Packet& packet);

    Ptr<Node> m_node;
    Address m_remote;
    Ptr<Socket> m_socket;
    Devices m_devices;
    Route m_route;
    std::optional<Diagnosis> m_diagnosis;
    bool m_hasSent{false};
};

} // namespace ns3::nc

#endif // NC_OUTLET_H

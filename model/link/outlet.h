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

/// A sender's socket, the device that it sends by, and what is known of the route from there.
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

    /// @return the device, or null if the routing had not chosen one at the start
    Ptr<NetDevice> GetDevice() const
    {
        return m_device;
    }

    /// @return the route at the start, with the rate and the access time that the user has set
    const Route& GetRoute() const
    {
        return m_route;
    }

    /// Give a notice if the network has decided the result, judging also by the \p reports.
    void NoticeTrouble(const Diagnosis::Reports& reports) const;

  private:
    /// Choose the device, which is \p given if that is not null, and make the socket use it.
    void Attach(Ptr<NetDevice> given);

    Ptr<Node> m_node;
    Address m_remote;
    Ptr<Socket> m_socket;
    Ptr<NetDevice> m_device;
    Route m_route;
    std::optional<Diagnosis> m_diagnosis;
    bool m_hasSent{false};
};

} // namespace ns3::nc

#endif // NC_OUTLET_H

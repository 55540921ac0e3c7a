/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_OUTLET_H
#define NC_OUTLET_H

#include "devices/broadcast-modes.h"
#include "diagnosis.h"
#include "driver.h"
#include "link-settings.h"
#include "port.h"
#include "survey.h"

namespace ns3::nc
{

/// A sender's socket, the devices that it sends by, and what is known of the route from there.
class Outlet : public Connection
{
  public:
    /// What is to be sent.
    struct Traffic
    {
        uint32_t packetSize{0}; ///< of a payload; 0 if payloads are cut to fit
        bool answered{true};    ///< whether the sinks report
    };

    /**
     * Open the socket for \p transfer.
     * @param surveyor may be null
     * @throws std::exception if it cannot work
     */
    Outlet(Ptr<Node> node,
           Ptr<Surveyor> surveyor,
           const DownlinkSettings& settings,
           uint16_t transfer,
           const Traffic& traffic);

    /// @return the route at the start, with the rate and the access time that the user has set
    const Route& GetRoute() const
    {
        return m_route;
    }

    /// @return how many transmitters send each packet, and may tell when it has left
    size_t CountTransmitters() const;

    /// @return the modes of the device until Close(), if the sender is to choose among them and can
    BroadcastModes* GetModes()
    {
        return m_modes ? &*m_modes : nullptr;
    }

    /// Tell \p pacer of each frame that leaves a transmitter.
    void Watch(DepartureWatcher& pacer);

    std::optional<Datagram> Receive() override;

    /// @throws std::runtime_error if the socket refuses the very first packet
    void Send(const Packet& packet) override;

    void Close() override;

    /// Let Close() leave the port open for late reports.
    void ExpectLateReports()
    {
        m_expectsReports = true;
    }

    const Diagnosis::Mishaps& GetMishaps() const
    {
        return *m_mishaps;
    }

  private:
    /// A trace source that tells when a frame has left.
    struct Transmitter
    {
        Ptr<Object> object;
        std::string trace;
        Callback<void, Ptr<const Packet>> watcher{};
    };

    /// Send by \p device too, or by its owner. @throws std::exception if that cannot work
    void Attach(Ptr<NetDevice> device, uint32_t packetSize);

    /// Find the trace sources of the devices; none, unless all have them.
    void FindTransmitters();

    /// Send \p packet by \p device, which may be null. @return whether the socket has taken it
    bool SendBy(Ptr<NetDevice> device, const Packet& packet);

    Ptr<Node> m_node;
    Address m_remote;
    std::shared_ptr<Port> m_port;
    Devices m_devices;      ///< none if there was no route at the start
    bool m_binds{true};     ///< whether the routing would not choose them by itself
    bool m_everyLink{true}; ///< whether each packet goes out on all their links and ports
    std::vector<Transmitter> m_transmitters;
    Route m_route;
    std::optional<BroadcastModes> m_modes;
    std::shared_ptr<Diagnosis::Mishaps> m_mishaps; ///< Queues call back for as long as they live.
    bool m_hasSent{false};
    bool m_expectsReports{false};
};

} // namespace ns3::nc

#endif // NC_OUTLET_H

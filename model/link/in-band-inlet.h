/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_IN_BAND_INLET_H
#define NC_IN_BAND_INLET_H

#include "inlet.h"

namespace ns3::nc
{

/**
 * In band, reports cross the network.
 *
 * A report takes the sink's own route to the sender. If that is a neighbour, a broadcast that goes
 * one hop is used where it costs less, or where there is no route. A unicast goes to the link
 * address from which the data came, because ARP and neighbour discovery lose most reports when
 * many sinks start at once.
 */
class InBandInlet : public Inlet
{
  public:
    /**
     * @param broadcast whether to broadcast to a neighbour; without a value, the device decides
     * @param onFailure is told why a report cannot be sent, unless the sender gives that notice
     */
    InBandInlet(Ptr<Node> node,
                const Subscription& subscription,
                std::optional<bool> broadcast,
                std::function<void(const std::string&)> onFailure);

    void NoteSender(const Datagram& datagram) override;
    void Send(const Packet& report) override;
    void Close() override;

  private:
    /// The first step of the sink's own route to the sender.
    struct Step
    {
        Ptr<NetDevice> device; ///< null if there is no route
        Address gateway;       ///< the IP address of the next node
        bool direct{true};     ///< whether that is the sender
    };

    Step FindStep(Ptr<NetDevice> arrival) const;

    /// @return whether the sender is on the sink's own link
    bool IsNeighbour() const;

    /// These return whether \p socket has taken the \p report. The data came by \p arrival.
    bool Broadcast(Ptr<Socket> socket, const Packet& report, Ptr<NetDevice> arrival) const;
    bool Unicast(Ptr<Socket> socket,
                 const Packet& report,
                 Ptr<NetDevice> arrival,
                 const Step& step) const;

    std::optional<bool> m_broadcast;
    std::function<void(const std::string&)> m_onFailure;
    Ptr<Switchboard> m_switchboard; ///< may be null
    Datagram m_last;                ///< of the sender, with the tag of Socket::SetRecvPktInfo()
};

} // namespace ns3::nc

#endif // NC_IN_BAND_INLET_H

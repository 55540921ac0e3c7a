/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_INLET_H
#define NC_INLET_H

#include "driver.h"
#include "link-settings.h"
#include "port.h"
#include "switchboard.h"

namespace ns3::nc
{

/// The socket at which a sink hears one sender. A derived class takes the reports back.
class Inlet : public Connection
{
  public:
    /// @throws std::runtime_error if it cannot work
    Inlet(Ptr<Node> node, const Subscription& subscription);

    std::optional<Datagram> Receive() override;
    void Close() override;

    /// Note that \p datagram was a sound packet of the sender, to which the reports should go.
    virtual void NoteSender(const Datagram& /* datagram */)
    {
    }

    /// Note that the sink has all the data.
    void SetIdle()
    {
        m_port->SetIdle();
    }

  protected:
    Ptr<Node> m_node;
    uint16_t m_transfer;
    std::shared_ptr<Port> m_port;
};

/// Out of band, polls and reports go through the switchboard of the feedback channel.
class OutOfBandInlet : public Inlet
{
  public:
    /// @param onPoll is given each poll of the sender
    OutOfBandInlet(Ptr<Node> node,
                   const Subscription& subscription,
                   std::function<void(const FreePoll&)> onPoll);

    void Send(const Packet& report) override;
    void Close() override;

  private:
    Ptr<Switchboard> m_switchboard;
    std::function<void(const FreePoll&)> m_onPoll;
};

} // namespace ns3::nc

#endif // NC_INLET_H

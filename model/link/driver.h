/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DRIVER_H
#define NC_DRIVER_H

#include "endpoint.h"

#include "ns3/event-id.h"
#include "ns3/object.h"

#include <functional>
#include <optional>

namespace ns3::nc
{

/// The way of an Endpoint to the network.
class Connection
{
  public:
    virtual ~Connection() = default;

    /// @return the next datagram that has arrived, if there is one
    virtual std::optional<Datagram> Receive() = 0;

    virtual void Send(const Packet& packet) = 0;

    /// Receive and send no more, and let go of the node.
    virtual void Close() = 0;

    /// The connection calls this when something has happened that the Endpoint should learn.
    std::function<void()> wake;
};

/**
 * Joins an Endpoint to a Connection, and holds its only timer.
 *
 * The Endpoint runs in that timer's event, and never inside the node's protocol stack. So a watcher
 * of its trace sources may open and close sockets, or dispose of the application.
 */
class Driver
{
  public:
    /// The \p owner of this driver owns the \p endpoint and the \p connection too.
    Driver(Object& owner, Endpoint& endpoint, Connection& connection);

    ~Driver();

    Driver(const Driver&) = delete;
    Driver& operator=(const Driver&) = delete;

    /// Run the endpoint after the events that are already due now.
    void Wake();

    /// Give the endpoint what has arrived, and send what it has to send.
    void Run();

    /// Run it no more, and close the connection.
    void Stop();

  private:
    /// Set the timer to \p time, which may be Time::Max().
    void Arm(Time time);

    Object& m_owner;
    Endpoint& m_endpoint;
    Connection& m_connection;
    EventId m_timer;
    Time m_active; ///< when the endpoint last received or sent
    bool m_stopped{false};
};

} // namespace ns3::nc

#endif // NC_DRIVER_H

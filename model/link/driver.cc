/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "driver.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::nc
{

Driver::Driver(Object& owner, Endpoint& endpoint, Connection& connection)
    : m_owner(owner),
      m_endpoint(endpoint),
      m_connection(connection),
      m_active(Simulator::Now())
{
    connection.wake = [this] { Wake(); };
}

Driver::~Driver()
{
    Stop();
}

void
Driver::Stop()
{
    if (!std::exchange(m_stopped, true))
    {
        m_timer.Cancel();
        m_connection.Close();
    }
}

void
Driver::Wake()
{
    Arm(Simulator::Now());
}

void
Driver::Arm(Time time)
{
    // A timer that comes too early does no harm. Simulator::Remove() would break HeapScheduler.
    if (m_stopped || time == Time::Max() ||
        (!m_timer.IsExpired() && TimeStep(m_timer.GetTs()) <= time))
    {
        return;
    }
    // A cancelled event still prolongs the simulation, so a long wait is made in growing steps.
    const Time now = Simulator::Now();
    m_timer.Cancel();
    m_timer = Simulator::Schedule(Min(time - now, Max(now - m_active, MilliSeconds(5))),
                                  &Driver::Run,
                                  this);
}

void
Driver::Run()
{
    const Ptr<Object> alive(&m_owner); // A watcher may make the node drop the application.
    const Time now = Simulator::Now();
    while (const auto datagram = m_stopped ? std::nullopt : m_connection.Receive())
    {
        m_active = now;
        m_endpoint.Receive(*datagram, now);
    }
    while (const auto packet = m_stopped ? nullptr : m_endpoint.Transmit(now))
    {
        m_active = now;
        if (!m_stopped)
        {
            m_connection.Send(*packet);
        }
    }
    Arm(Max(m_endpoint.GetWakeTime(), now));
}

} // namespace ns3::nc

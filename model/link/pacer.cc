/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "pacer.h"

#include "../loss/data-tag.h"

#include "ns3/channel.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3::nc
{

Pacer::Pacer(Ptr<NetDevice> device, uint16_t transfer, Callback<void> ready)
    : m_transfer(transfer),
      m_ready(ready),
      m_transmitter(device),
      // Enough for 3 km of air, and less than Wi-Fi's own wait between frames.
      m_propagation(MicroSeconds(10))
{
    if (const auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        m_transmitter = wifi->GetPhy();
    }
    else if (TimeValue delay; device && !device->IsPointToPoint() && device->GetChannel() &&
                              device->GetChannel()->GetAttributeFailSafe("Delay", delay))
    {
        m_propagation += delay.Get();
    }
    if (m_transmitter &&
        !m_transmitter->TraceConnectWithoutContext("PhyTxEnd",
                                                   MakeCallback(&Pacer::NotifyTxEnd, this)))
    {
        m_transmitter = nullptr;
    }
}

Pacer::~Pacer()
{
    Cancel();
    if (m_transmitter)
    {
        m_transmitter->TraceDisconnectWithoutContext("PhyTxEnd",
                                                     MakeCallback(&Pacer::NotifyTxEnd, this));
    }
}

void
Pacer::Cancel()
{
    m_inQueue = false;
    m_event.Cancel();
}

void
Pacer::Wait(uint64_t sequence, Time interval, Time pause)
{
    m_sequence = sequence;
    m_due = Simulator::Now() + interval;
    m_pause = pause;
    m_inQueue = bool(m_transmitter);
    // A packet that has not left by the time Wi-Fi would drop it is taken as lost.
    ScheduleReady(interval + pause + (m_inQueue ? MilliSeconds(500) : Time()));
}

void
Pacer::NotifyTxEnd(Ptr<const Packet> frame)
{
    const auto tag = m_inQueue ? DataTag::Find(*frame) : std::nullopt;
    if (tag && tag->transfer == m_transfer && tag->sequence == m_sequence)
    {
        m_inQueue = false;
        ScheduleReady(Max(m_due - Simulator::Now(), m_propagation + m_pause));
    }
}

void
Pacer::ScheduleReady(Time delay)
{
    // Remove(), since a cancelled time-out would still prolong the simulation.
    Simulator::Remove(m_event);
    m_event = Simulator::Schedule(delay, &Callback<void>::operator(), &m_ready);
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "pacer.h"

#include "ns3/simulator.h"
#include "ns3/tag.h"

#include <algorithm>

namespace ns3::nc
{
namespace
{

/// Marks the last byte of a packet, so that only the last of its fragments has the tag.
class EndTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::EndTag")
                                .SetParent<Tag>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<EndTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(packet);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(packet);
    }

    void Deserialize(TagBuffer buffer) override
    {
        packet = buffer.ReadU64();
    }

    void Print(std::ostream& os) const override
    {
        os << "packet=" << packet;
    }

    uint64_t packet{0}; ///< its Packet::GetUid(), which fragments and aggregates do not keep
};

void
Call(const std::function<void()>& action)
{
    action();
}

} // namespace

Pacer::Pacer(const Devices& devices, bool everyLink, std::function<void()> ready)
    : m_ready(std::move(ready)),
      m_everyLink(everyLink)
{
    std::vector<Ptr<Object>> transmitters;
    for (const auto& device : devices)
    {
        const auto more = GetTransmitters(device);
        if (more.empty())
        {
            return; // The departures from the other devices say nothing of this one.
        }
        transmitters.insert(transmitters.end(), more.begin(), more.end());
    }
    for (const auto& transmitter : transmitters)
    {
        const Callback<void, Ptr<const Packet>> watcher(
            [this, link = m_links.size()](Ptr<const Packet> frame) { NotifyTxEnd(link, frame); });
        m_links.push_back({transmitter, watcher});
        transmitter->TraceConnectWithoutContext("PhyTxEnd", watcher);
    }
}

Pacer::~Pacer()
{
    Cancel();
    for (const Link& link : m_links)
    {
        link.transmitter->TraceDisconnectWithoutContext("PhyTxEnd", link.watcher);
    }
}

void
Pacer::Cancel()
{
    m_inQueue = false;
    m_sleeping = false;
    m_event.Cancel();
}

void
Pacer::Wait(Packet& packet, Time interval, Time clearance, Time timeout)
{
    m_sleeping = false;
    m_inQueue = SeesDepartures();
    m_departure = Time();
    if (!m_inQueue)
    {
        Schedule(interval, m_ready);
        return;
    }
    EndTag tag;
    tag.packet = m_last = packet.GetUid();
    packet.AddByteTag(tag, packet.GetSize() - 1, packet.GetSize());
    m_sent = Simulator::Now();
    m_due = m_sent + interval;
    m_clearance = clearance;
    for (Link& link : m_links)
    {
        link.done = false;
    }
    Schedule(Max(interval, clearance) + timeout, [this] { NotifyTimeout(); });
}

void
Pacer::NotifyTxEnd(size_t link, Ptr<const Packet> frame)
{
    if (EndTag tag; !m_inQueue || !frame->FindFirstMatchingByteTag(tag) || tag.packet != m_last)
    {
        return;
    }
    m_links[link].done = true;
    m_links[link].active = true;
    const auto isAwaited = [](const Link& other) { return other.active && !other.done; };
    if (!m_everyLink || std::none_of(m_links.begin(), m_links.end(), isAwaited))
    {
        m_inQueue = false;
        m_departure = Simulator::Now() - m_sent;
        Schedule(Max(m_due - Simulator::Now(), m_clearance), m_ready);
    }
}

void
Pacer::NotifyTimeout()
{
    // A link that is not in use must not hold up every packet, if another one is.
    m_inQueue = false;
    if (std::any_of(m_links.begin(), m_links.end(), [](const Link& link) { return link.done; }))
    {
        for (Link& link : m_links)
        {
            link.active = link.done;
        }
    }
    m_ready();
}

void
Pacer::Sleep(Time delay)
{
    m_sleeping = true;
    Simulator::Remove(m_event);
    if (delay != Time::Max())
    {
        Schedule(delay, [this] {
            m_sleeping = false;
            m_ready();
        });
    }
}

void
Pacer::Wake()
{
    if (m_sleeping)
    {
        m_sleeping = false;
        Schedule(Time(), m_ready);
    }
}

void
Pacer::Schedule(Time delay, std::function<void()> action)
{
    // Remove(), since a cancelled time-out would still prolong the simulation.
    Simulator::Remove(m_event);
    m_event = Simulator::Schedule(delay, &Call, std::move(action));
}

} // namespace ns3::nc

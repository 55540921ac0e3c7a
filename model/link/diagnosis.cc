/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "diagnosis.h"

#include "../loss/data-tag.h"

#include "ns3/pointer.h"
#include "ns3/queue-disc.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"

#include <sstream>

namespace ns3::nc
{

struct Diagnosis::Drops
{
    /// Count \p packet, if it is a data packet of the transfer, as dropped by node \p at.
    void Add(const Packet& packet, uint32_t at)
    {
        if (const auto tag = DataTag::Find(packet); tag && tag->transfer == transfer)
        {
            ++count;
            node = at;
        }
    }

    uint16_t transfer{0};
    uint64_t count{0};
    uint32_t node{0}; ///< of the last
};

Diagnosis::Diagnosis(const Route& route, uint16_t transfer)
    : m_drops(std::make_shared<Drops>(Drops{transfer})),
      m_largestWhole(route.GetLargestWhole())
{
    for (const auto& port : route.GetPorts())
    {
        const auto drop = [drops = m_drops, node = port->GetNode()->GetId()](
                              Ptr<const Packet> packet) { drops->Add(*packet, node); };
        const Callback<void, Ptr<const Packet>> onPacket(drop);
        if (PointerValue queue; port->GetAttributeFailSafe("TxQueue", queue) && queue.GetObject())
        {
            queue.GetObject()->TraceConnectWithoutContext("Drop", onPacket);
        }
        if (const auto wifi = DynamicCast<WifiNetDevice>(port))
        {
            const Callback<void, WifiMacDropReason, Ptr<const WifiMpdu>> onMpdu(
                [=](WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu) {
                    if (reason == WIFI_MAC_DROP_FAILED_ENQUEUE ||
                        reason == WIFI_MAC_DROP_EXPIRED_LIFETIME)
                    {
                        drop(mpdu->GetPacket());
                    }
                });
            wifi->GetMac()->TraceConnectWithoutContext("DroppedMpdu", onMpdu);
        }
        if (const auto control = port->GetNode()->GetObject<TrafficControlLayer>())
        {
            if (const auto disc = control->GetRootQueueDiscOnDevice(GetOwner(port)))
            {
                const Callback<void, Ptr<const QueueDiscItem>> onItem(
                    [=](Ptr<const QueueDiscItem> item) { drop(item->GetPacket()); });
                disc->TraceConnectWithoutContext("Drop", onItem);
            }
            else
            {
                control->TraceConnectWithoutContext("TcDrop", onPacket);
            }
        }
    }
}

void
Diagnosis::NoteSent(uint32_t bytes)
{
    m_fragmented += bytes > m_largestWhole;
    m_largest = std::max(m_largest, bytes);
}

void
Diagnosis::NoteRefused(const std::string& error)
{
    ++m_refused;
    m_error = error;
}

std::optional<std::string>
Diagnosis::Explain(const Reports& reports) const
{
    std::ostringstream text;
    if (m_refused > 0)
    {
        text << " Its socket refused " << m_refused << " packets, because " << m_error << '.';
    }
    if (m_drops->count > 0)
    {
        text << " A queue of node " << m_drops->node << " dropped " << m_drops->count
             << " packets, which count as lost: enlarge the queue, lessen the other traffic, or "
                "set a lower DataRate.";
    }
    if (m_fragmented > 0)
    {
        text << ' ' << m_fragmented
             << " packets were sent in fragments, and each is lost if one of "
             << "its fragments is: lower the PacketSize by " << m_largest - m_largestWhole
             << " bytes.";
    }
    const uint64_t due = reports.sent - std::min(reports.sent, reports.underWay);
    if (reports.overdue && reports.received == 0)
    {
        text << " No report arrived"
             << (reports.arrived > 0 ? ", because the feedback channel erased them all: lower its "
                                       "loss rate."
                 : reports.sent > 0
                     ? ", although the sinks sent some: check that they have a route back, that "
                       "the source is in their range, and that they hold no other data with this "
                       "TransferId."
                     : ": check that the sinks have started, that the data reaches them, that they "
                       "hold no other data with this TransferId, and that they have a way back.");
    }
    else if (2 * reports.arrived < due && due - reports.arrived >= 20)
    {
        text << " Only " << reports.arrived << " of " << due
             << " reports crossed the network: look "
             << "for collisions and missing routes, or send the reports out of band.";
    }
    return text.str().empty() ? std::nullopt : std::optional(text.str());
}

} // namespace ns3::nc

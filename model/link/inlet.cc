/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "inlet.h"

#include "../loss/arrival.h"
#include "../loss/data-tag.h"
#include "../wire/stream-headers.h"

#include "ns3/nc-headers.h"

namespace ns3::nc
{

/// Give \p packet the DataTag that goes with its header, if it has one.
static void
RestoreTag(const Packet& packet)
{
    if (DataHeader header; packet.PeekHeader(header) > 0 && header.Get().stamp)
    {
        const Data& data = header.Get();
        packet.AddByteTag(DataTag::For(data.transfer, *data.stamp, data.probe, data.stamp->us));
    }
    else if (StreamDataHeader other; packet.PeekHeader(other) > 0)
    {
        const StreamData& data = other.message;
        const bool probe = data.kind == StreamData::PROBE;
        packet.AddByteTag(DataTag::For(data.transfer, data.stamp, probe, data.stamp.us));
    }
}

Inlet::Inlet(Ptr<Node> node, const Subscription& subscription)
    : m_node(node),
      m_transfer(subscription.transfer),
      m_port(Port::Open(node, subscription.local, m_transfer, [this] { wake(); }))
{
}

std::optional<Datagram>
Inlet::Receive()
{
    Address from;
    while (const auto packet = m_port->GetSocket() ? m_port->GetSocket()->RecvFrom(from) : nullptr)
    {
        // A device that rebuilds packets from their bytes, such as FdNetDevice, has lost the tag.
        if (!DataTag::Find(*packet))
        {
            RestoreTag(*packet);
        }
        if (!IsErasedOnArrival(FindArrivalDevice(m_node, *packet, from), *packet))
        {
            return Datagram{packet, from};
        }
    }
    return std::nullopt;
}

void
Inlet::Close()
{
    m_port->Close();
    m_node = nullptr;
}

OutOfBandInlet::OutOfBandInlet(Ptr<Node> node,
                               const Subscription& subscription,
                               std::function<void(const FreePoll&)> onPoll)
    : Inlet(node, subscription),
      m_switchboard(Switchboard::Of(subscription.channel)),
      m_onPoll(std::move(onPoll))
{
    if (!subscription.overhears)
    {
        m_switchboard->sinks.Connect(m_transfer, node->GetId(), m_onPoll);
    }
}

void
OutOfBandInlet::Send(const Packet& report)
{
    m_switchboard->senders.Call(m_transfer, report.Copy());
}

void
OutOfBandInlet::Close()
{
    m_switchboard->sinks.HangUp(m_transfer, m_node->GetId(), m_onPoll);
    Inlet::Close();
}

} // namespace ns3::nc

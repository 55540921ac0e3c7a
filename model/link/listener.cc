/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "listener.h"

#include "../algebra/split-mix.h"
#include "../loss/arrival.h"
#include "../protocol/notice.h"
#include "timetable.h"

#include "ns3/log.h"
#include "ns3/nc-headers.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::nc
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastSink");

Listener::Listener(Ptr<Node> node,
                   Subscription subscription,
                   UplinkSettings settings,
                   Receiver& receiver,
                   Events events)
    : m_subscription(std::move(subscription)),
      m_receiver(receiver),
      m_events(std::move(events)),
      m_socket(OpenSocket(node, m_subscription.local)),
      m_uplink(node, m_subscription.local, settings.broadcastReports)
{
    m_socket->SetRecvPktInfo(true);
    m_socket->SetRecvCallback(MakeCallback(&Listener::HandleRead, this));
    if (!IsInBand() && !m_subscription.overhears)
    {
        m_subscription.channel->m_sinks[m_receiver.GetUser()] =
            MakeCallback(&Listener::HandlePoll, this);
    }
}

void
Listener::Stop()
{
    if (!IsInBand())
    {
        m_subscription.channel->m_sinks.erase(m_receiver.GetUser());
    }
    for (EventId& slot : m_slots)
    {
        slot.Cancel();
    }
    m_helloEvent.Cancel();
    m_uplink.Close();
    CloseSocket(m_socket);
}

bool
Listener::IsInBand() const
{
    return !m_subscription.channel || m_subscription.channel->m_inBand;
}

void
Listener::HandleRead(Ptr<Socket> socket)
{
    Address from;
    while (const auto packet = socket->RecvFrom(from))
    {
        if (!IsErasedOnArrival(FindArrivalDevice(socket->GetNode(), *packet, from), *packet))
        {
            HandlePacket(packet, from);
        }
    }
}

void
Listener::HandlePacket(Ptr<Packet> packet, const Address& from)
{
    DataHeader header;
    const Data& data = header.Get();
    const uint32_t headerSize = packet->PeekHeader(header);
    if (headerSize == 0 || data.transfer != m_subscription.transfer)
    {
        m_events.dropped(packet,
                         headerSize == 0 ? DropReason::MALFORMED : DropReason::OTHER_TRANSFER);
        return;
    }
    const uint32_t expected = headerSize + (data.probe ? 0 : data.layout.GetPayloadSize());
    const uint32_t size = packet->GetSize();
    m_bytes.resize(size == PADDED_SIZE ? std::min(size, expected) : size);
    packet->CopyData(m_bytes.data(), m_bytes.size());
    const uint8_t* payload = m_bytes.data() + headerSize;
    const auto outcome = m_receiver.Receive(data, payload, m_bytes.size() - headerSize);
    NS_LOG_LOGIC("received " << header);
    m_events.received(packet, from, data, payload, outcome);
    if (Receiver::GetDropReason(outcome) || m_subscription.overhears)
    {
        return;
    }

    // Another node may take over as the sender, and its clock and route are its own.
    if (std::exchange(m_sender, from) != from)
    {
        m_meter = {};
    }
    m_meter.Add(data, Simulator::Now());
    m_uplink.NoteData(*packet, from);
    m_packetSize = data.layout.packetSize;
    if (data.poll && IsInBand())
    {
        HandlePoll(*data.poll);
    }
    if (m_receiver.IsOverlooked(data))
    {
        m_nextHello = data.probe ? 0 : m_nextHello; // Probes are rare already.
        SeekAttention();
    }
}

void
Listener::HandlePoll(const Poll& poll)
{
    const auto own = std::lower_bound(poll.users.begin(), poll.users.end(), m_receiver.GetUser());
    if (own != poll.users.end() && *own == m_receiver.GetUser())
    {
        IsInBand() ? BookSlot(poll, own - poll.users.begin()) : Answer(poll);
    }
    else if (m_receiver.IsOverlooked(poll))
    {
        SeekAttention();
    }
}

void
Listener::BookSlot(const Poll& poll, uint64_t slot)
{
    // A later packet times the same round better. The slot of an earlier round stays booked.
    const auto isExpired = [](const EventId& event) { return event.IsExpired(); };
    if (!m_slots.empty() && poll.generation == m_booked.generation && poll.pass == m_booked.pass &&
        poll.horizon == m_booked.horizon && poll.countdown < m_booked.countdown)
    {
        m_slots.back().Cancel();
    }
    m_slots.erase(std::remove_if(m_slots.begin(), m_slots.end(), isExpired), m_slots.end());
    m_booked = {poll.generation, poll.horizon, poll.feedback, {}, 0, 0, poll.pass};
    m_booked.countdown = poll.countdown;

    // The rest of the burst may come more slowly than the sender knows.
    const Time late = m_meter.GetSpacing() * poll.countdown - MicroSeconds(poll.delayUs);
    m_slots.push_back(Simulator::Schedule(GetSlotStart(poll, slot) + Max(late, Time()),
                                          &Listener::Answer,
                                          this,
                                          m_booked));
}

void
Listener::Answer(const Poll& poll)
{
    if (const auto report = m_receiver.Answer(poll, m_subscription.transfer))
    {
        Send(*report);
    }
}

void
Listener::SeekAttention()
{
    if (const uint64_t life = m_receiver.Hello().life; std::exchange(m_life, life) != life)
    {
        m_unknownFor = m_nextHello = 0;
    }
    if (m_unknownFor++ < m_nextHello || !m_helloEvent.IsExpired())
    {
        return;
    }
    m_nextHello = m_unknownFor + 16 + m_unknownFor / 4;
    // Hellos have no slots. A hash of the node id spreads them over the time of some packets.
    constexpr double PACKETS = 30;
    const double share = SplitMix(m_receiver.GetUser()).UniformAt(m_unknownFor);
    const Time delay =
        IsInBand() ? Seconds(share * PACKETS * GetPacketTime().GetSeconds()) : Time();
    m_helloEvent = Simulator::Schedule(delay, &Listener::SayHello, this);
}

Time
Listener::GetPacketTime() const
{
    // Even with no payload, a packet has about this many bytes of headers.
    constexpr uint32_t HEADER_BYTES = 64;
    const auto device = m_uplink.GetDevice();
    const Time own =
        Route::Guess(device ? Devices{device} : Devices()).GetInterval(m_packetSize + HEADER_BYTES);
    return Max(own, m_meter.GetSpacing());
}

void
Listener::SayHello()
{
    Send(m_receiver.Hello(m_subscription.transfer));
}

void
Listener::Send(Report report)
{
    report.echo = m_meter.GetEcho(Simulator::Now());
    const ReportHeader header(report);
    const auto packet = Create<Packet>();
    packet->AddHeader(header);
    NS_LOG_LOGIC("sending " << header);
    m_events.reported(packet);
    if (!IsInBand())
    {
        m_subscription.channel->Carry(report, packet);
        return;
    }
    const auto error = m_uplink.Send(*packet);
    if (m_subscription.channel)
    {
        ++m_subscription.channel->m_sentInBand; // The sender gives one notice for all its sinks.
    }
    else if (error)
    {
        NoticeOnce(m_toldOfFailure,
                   "node " + std::to_string(m_receiver.GetUser()) +
                       " cannot send a report to the source: " + *error);
    }
}

} // namespace ns3::nc

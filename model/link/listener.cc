/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "listener.h"

#include "../algebra/split-mix.h"
#include "../path/slots.h"
#include "../wire/rules.h"

#include "ns3/log.h"
#include "ns3/nc-headers.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::nc
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastSink");

/// So many answers are remembered, so that a late copy of their poll is not answered again.
constexpr size_t REMEMBERED_ANSWERS = 8;

Listener::Listener(Receiver& receiver,
                   const Subscription& subscription,
                   bool hellosCollide,
                   Events events)
    : m_receiver(receiver),
      m_transfer(subscription.transfer),
      m_overhears(subscription.overhears),
      m_hellosCollide(hellosCollide),
      m_events(std::move(events))
{
}

void
Listener::Receive(const Datagram& datagram, Time now)
{
    const auto& packet = datagram.packet;
    DataHeader header;
    const Data& data = header.Get();
    const uint32_t headerSize = packet->PeekHeader(header);
    if (headerSize == 0 || data.transfer != m_transfer)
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
    m_events.received(datagram, data, payload, outcome);
    if (Receiver::GetDropReason(outcome) || m_overhears)
    {
        return;
    }

    const Stamp stamp = data.stamp.value_or(Stamp());
    m_meter.Add(stamp, data.probe, now);
    m_probed = data.probe;
    m_vainHellos = m_probed ? m_vainHellos : 0;
    // The packets that this one has overtaken are not lost, so an answer waits for them.
    const Time settled = now + m_meter.GetDisorder();
    for (Booking& booking : m_bookings)
    {
        if (!booking.inBand && booking.round <= stamp.count && booking.slot != Time::Max())
        {
            booking.slot = Min(booking.slot, settled);
        }
    }
    if (data.poll)
    {
        m_nextHello = data.probe ? 0 : m_nextHello; // Probes are rare already.
        const uint64_t round =
            data.probe ? ~uint64_t{stamp.us} : stamp.count + data.poll->countdown;
        TakePoll(*data.poll, {round, true, settled}, now);
    }
    const bool leftOut = !data.poll && m_leftOutBy && m_receiver.IsOverlooked(*m_leftOutBy);
    if ((leftOut || m_receiver.IsOverlooked(data)) &&
        !(m_confirmed && m_receiver.GetWanted().empty()))
    {
        SeekAttention(now);
    }
}

void
Listener::TakeFreePoll(const FreePoll& poll, Time now)
{
    const Time wait = m_meter.GetCount() < poll.count ? poll.grace : m_meter.GetDisorder();
    TakePoll(poll.poll, {poll.count, false, now + wait}, now);
}

void
Listener::TakePoll(const Poll& poll, Booking booking, Time now)
{
    const bool done = m_receiver.IsComplete() && AwaitsReceipt();
    if (done &&
        std::binary_search(poll.confirmed.begin(), poll.confirmed.end(), m_receiver.GetUser()))
    {
        m_confirmed = true;
        m_events.confirmed();
        return;
    }
    const auto own = std::lower_bound(poll.users.begin(), poll.users.end(), m_receiver.GetUser());
    if (own == poll.users.end() || *own != m_receiver.GetUser())
    {
        if (m_receiver.IsOverlooked(poll) && booking.inBand)
        {
            m_leftOutBy = poll;
        }
        // A sink that is done may have been given up on, or have missed all its receipts.
        if (m_receiver.IsOverlooked(poll) || (done && poll.exhaustive && poll.kind == Poll::SAMPLE))
        {
            SeekAttention(now);
        }
        return;
    }
    m_leftOutBy.reset();
    booking.slot += GetSlotStart(poll, own - poll.users.begin());
    booking.poll.kind = poll.kind;
    booking.poll.feedback = poll.feedback;
    booking.poll.generation = poll.generation;
    booking.poll.pass = poll.pass;
    booking.poll.horizon = poll.horizon;
    booking.poll.countdown = poll.countdown;
    const auto same = std::find_if(m_bookings.begin(), m_bookings.end(), [&](const Booking& old) {
        return booking.inBand && old.round == booking.round && old.poll.pass == poll.pass;
    });
    if (same == m_bookings.end())
    {
        m_bookings.push_back(booking);
    }
    else if (same->slot != Time::Max() && poll.countdown < same->poll.countdown)
    {
        *same = booking; // A later packet times the same round better.
    }
}

void
Listener::SeekAttention(Time now)
{
    if (const uint64_t life = m_receiver.Hello().life; std::exchange(m_life, life) != life)
    {
        m_unknownFor = m_nextHello = 0;
    }
    if (m_unknownFor++ >= m_nextHello && !m_overlooked)
    {
        m_nextHello = m_unknownFor + 16 + m_unknownFor / 4;
        m_overlooked = now;
    }
}

Time
Listener::GetHelloTime() const
{
    if (!m_overlooked || !m_hellosCollide)
    {
        return m_overlooked.value_or(Time::Max());
    }
    // Hellos have no slots. A hash of the node id spreads them over the time of some packets.
    // Probes leave the medium free, so there that time is short until hellos have failed.
    const double packets = m_probed ? std::min(std::ldexp(4, m_vainHellos), 30.0) : 30;
    const double share = SplitMix(m_receiver.GetUser()).UniformAt(m_hellos);
    const Time spacing = m_meter.GetSpacing().IsZero()
                             ? GuessFrame().Get(m_receiver.GetLayout()->packetSize)
                             : m_meter.GetSpacing();
    return *m_overlooked + Seconds(share * packets * spacing.GetSeconds());
}

Time
Listener::GetWakeTime() const
{
    Time wake = GetHelloTime();
    for (const Booking& booking : m_bookings)
    {
        wake = Min(wake, booking.slot);
    }
    return wake;
}

Ptr<const Packet>
Listener::Transmit(Time now)
{
    while (m_bookings.size() > REMEMBERED_ANSWERS && m_bookings.front().slot == Time::Max())
    {
        m_bookings.erase(m_bookings.begin());
    }
    for (Booking& booking : m_bookings)
    {
        if (booking.slot <= now)
        {
            booking.slot = Time::Max();
            if (const auto report = m_receiver.Answer(booking.poll, m_transfer))
            {
                return Pack(*report, now);
            }
        }
    }
    if (GetHelloTime() > now)
    {
        return nullptr;
    }
    m_overlooked.reset();
    ++m_hellos;
    m_vainHellos = std::min(m_vainHellos + 1, 8U);
    return Pack(m_receiver.Hello(m_transfer), now);
}

Ptr<const Packet>
Listener::Pack(Report report, Time now)
{
    m_hasReported = true;
    report.echo = m_meter.GetEcho(now);
    const ReportHeader header(std::move(report));
    const auto packet = Create<Packet>();
    packet->AddHeader(header);
    NS_LOG_LOGIC("sending " << header);
    m_events.reported(packet);
    return packet;
}

} // namespace ns3::nc

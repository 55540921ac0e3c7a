/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-downlink.h"

#include "../loss/data-tag.h"
#include "../wire/stream-headers.h"

#include "ns3/log.h"

#include <utility>

namespace ns3::nc
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastStreamSource");

namespace
{

/// About what the header and the fields of a piece add to a datagram, and what a report takes.
constexpr uint32_t TYPICAL_HEADER_BYTES = 48;
constexpr uint32_t TYPICAL_REPORT_BYTES = 36;

/// @return the longest wait in a queue of the network that does this \p stream no harm
Time
GetQueuePatience(const StreamSettings& stream)
{
    const Time most = MilliSeconds(100);
    return stream.deadline.IsZero() ? most : Min(stream.deadline / 4, most);
}

} // namespace

StreamDownlink::StreamDownlink(const StreamSettings& stream, Settings settings, Events events)
    : m_settings(std::move(settings)),
      m_events(std::move(events)),
      m_sender(stream),
      m_pacer(m_settings.route, m_settings.transmitters, GetQueuePatience(stream))
{
}

void
StreamDownlink::UpdatePath()
{
    const Switchboard& switchboard = *m_settings.switchboard;
    const uint32_t report = TYPICAL_REPORT_BYTES + m_settings.overhead;
    StreamPath& path = m_sender.path;
    path.interval = m_pacer.GetInterval();
    path.known = m_pacer.IsKnown();
    path.congested = m_pacer.IsBraking();
    path.oneWay = m_pacer.GetOneWay();
    path.reportDelay = switchboard.GetDelay();
    path.roundTrip =
        path.reportDelay + (switchboard.IsInBand() ? m_pacer.GetRoundTrip(report) : path.oneWay);
    // If the route is a guess, the interval may have been measured. No report takes much longer.
    path.slot = switchboard.IsInBand()
                    ? Min(m_settings.route.GetSlot(report, false), path.interval * 2)
                    : Time();
}

bool
StreamDownlink::Offer(Intake::Datagram datagram)
{
    const size_t size = datagram.bytes.size();
    m_pacer.NoteSize(size / m_sender.CountPieces(size) + TYPICAL_HEADER_BYTES +
                     m_settings.overhead);
    UpdatePath();
    return m_sender.Offer(std::move(datagram));
}

void
StreamDownlink::Receive(const Datagram& datagram, Time now)
{
    const auto& packet = datagram.packet;
    StreamReportHeader header;
    const StreamReport& report = header.message;
    const bool sound = ReadReport(*packet, header);
    if (const auto reason = sound ? m_sender.Screen(report) : DropReason::MALFORMED)
    {
        ++m_sender.stats.dropped[*reason];
        m_events.dropped(packet, *reason);
        return;
    }
    m_delayed.Add(*m_settings.switchboard, report, packet, now);
}

void
StreamDownlink::Charge(const Work& work, std::function<void()> done)
{
    m_sender.stats.work += work;
    if (m_settings.computer)
    {
        m_settings.computer->Submit(work, std::move(done));
    }
}

void
StreamDownlink::Accept(const StreamReport& report, Ptr<const Packet> packet, Time now)
{
    NS_LOG_LOGIC("received " << StreamReportHeader(report));
    const WorkCounter counter;
    if (m_sender.Receive(report, now))
    {
        m_pacer.NoteEcho(report.user, report.echo, now);
    }
    Charge(counter.Get(), {});
    m_events.reported(packet);
}

Ptr<const Packet>
StreamDownlink::Transmit(Time now)
{
    UpdatePath();
    while (!m_stopped && m_delayed.GetDue() <= now)
    {
        const auto next = m_delayed.Take();
        Accept(next.report, next.packet, now);
    }
    m_wake = m_stopped || m_coding ? Time::Max() : m_pacer.GetSendTime();
    if (m_wake > now)
    {
        return nullptr;
    }
    if (!m_next)
    {
        const WorkCounter counter;
        m_next = m_sender.Next(now);
        m_wake = m_next ? Time::Max() : m_sender.GetWakeTime();
        if (m_next && m_settings.computer && m_settings.computer->TakesTime())
        {
            m_coding = true;
            Charge(counter.Get(), [this] {
                m_coding = false;
                m_events.coded();
            });
        }
        else
        {
            Charge(m_next ? counter.Get() : Work(), {});
        }
        for (const Intake::Datagram& datagram : m_sender.TakeShed())
        {
            m_events.shed(datagram);
        }
    }
    return m_next && !m_coding && !m_stopped ? Pack(*std::exchange(m_next, {}), now) : nullptr;
}

Ptr<const Packet>
StreamDownlink::Pack(StreamSender::Packet coded, Time now)
{
    const auto& [data, payload] = coded;
    m_sender.Stamp(coded.data, now);
    const auto packet = MakePacket(payload);
    const StreamDataHeader header(data);
    packet->AddHeader(header);
    const bool probe = data.kind == StreamData::PROBE;
    packet->AddByteTag(DataTag::For(data.transfer, data.stamp, probe, m_sender.stats.probes - 1));
    NS_LOG_LOGIC("sending " << header);
    m_pacer.NoteSent(packet->GetUid(), packet->GetSize() + m_settings.overhead, probe, now);
    m_events.sent(packet);
    return packet;
}

Time
StreamDownlink::GetWakeTime() const
{
    return Min(m_wake, m_delayed.GetDue());
}

} // namespace ns3::nc

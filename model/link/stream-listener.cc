/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-listener.h"

#include "../wire/stream-headers.h"

#include "ns3/log.h"

namespace ns3::nc
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastStreamSink");

StreamListener::StreamListener(const Settings& settings, Events events, Time now)
    : m_computer(settings.computer),
      m_events(std::move(events)),
      m_receiver(settings.user, settings.transfer, now),
      m_playout(settings.inOrder)
{
}

void
StreamListener::Drop(Ptr<const Packet> packet, DropReason reason)
{
    ++m_stats.dropped[reason];
    m_events.dropped(packet, reason);
}

bool
StreamListener::IsSwamped(const StreamData& data, Time now) const
{
    // Blind repairs cost the most, so they are the first to go.
    const Time life = MicroSeconds(data.lifeUs);
    const Time most = data.kind == StreamData::REPAIR ? life / 8 : life / 2;
    return m_finished < m_results.size() && now > m_results[m_finished].begun + most;
}

void
StreamListener::Receive(const Datagram& datagram, Time now)
{
    const auto& packet = datagram.packet;
    StreamDataHeader header;
    const StreamData& data = header.message;
    const uint32_t headerSize = packet->PeekHeader(header);
    const bool probe = data.kind == StreamData::PROBE;
    const bool sound = headerSize > 0 && (probe || headerSize < packet->GetSize());
    if (const auto reason = sound ? m_receiver.Screen(data) : DropReason::MALFORMED)
    {
        Drop(packet, *reason);
        return;
    }
    NS_LOG_LOGIC("received " << header);
    std::optional<Symbol> payload;
    if (!probe && IsSwamped(data, now))
    {
        ++m_stats.unprocessed;
        m_events.swamped();
    }
    else if (!probe)
    {
        payload.emplace(packet->GetSize() - headerSize);
        packet->CreateFragment(headerSize, payload->size())
            ->CopyData(payload->data(), payload->size());
    }
    m_meter.Add(data.stamp, probe, now);
    const WorkCounter counter;
    auto symbols = m_receiver.Receive(data, std::move(payload), now);
    if (m_stats.packets++ == 0)
    {
        const Time life = MicroSeconds(data.lifeUs);
        m_playout.Start(m_receiver.GetFrontier().symbols,
                        data.reliable ? std::nullopt : std::optional(life));
    }
    Submit({now, std::move(symbols), m_receiver.GetFrontier()}, counter.Get());
    m_events.received(datagram);
}

void
StreamListener::Submit(Result result, const Work& work)
{
    m_stats.work += work;
    m_results.push_back(std::move(result));
    if (!m_computer || !m_computer->TakesTime())
    {
        ++m_finished;
        return;
    }
    m_computer->Submit(work, [this] {
        ++m_finished;
        m_events.decoded();
    });
}

void
StreamListener::Deliver(Time now)
{
    for (; m_finished > 0; --m_finished, m_results.pop_front())
    {
        for (const auto& symbol : m_results.front().symbols)
        {
            if (!m_playout.Add(symbol, now))
            {
                ++m_stats.dropped[DropReason::INCONSISTENT];
            }
        }
        m_playout.GiveUp(m_results.front().frontier);
    }
    while (const auto datagram = m_stopped ? std::nullopt : m_playout.Pop(now))
    {
        ++m_stats.delivered;
        m_events.delivered(*datagram);
    }
}

Ptr<const Packet>
StreamListener::Transmit(Time now)
{
    const WorkCounter counter;
    const bool died = m_receiver.Advance(m_meter.GetDisorder(), now);
    auto report = m_receiver.Report(now);
    if (died || report)
    {
        Submit({now, {}, m_receiver.GetFrontier()}, counter.Get());
    }
    if (m_receiver.TakeAbandoned())
    {
        m_events.abandoned();
    }
    Deliver(now);
    if (!report || m_stopped)
    {
        return nullptr;
    }
    report->echo = *m_meter.GetEcho(now);
    const StreamReportHeader header(std::move(*report));
    const auto packet = Create<Packet>();
    packet->AddHeader(header);
    NS_LOG_LOGIC("sending " << header);
    ++m_stats.reports;
    m_events.reported(packet);
    return packet;
}

Time
StreamListener::GetWakeTime() const
{
    return Min(m_receiver.GetWakeTime(), m_playout.GetWakeTime());
}

StreamSinkStats
StreamListener::GetStats() const
{
    StreamSinkStats stats = m_stats;
    stats.skipped = m_playout.GetSkipped();
    stats.rowOperations = m_receiver.GetRowOperations();
    return stats;
}

} // namespace ns3::nc

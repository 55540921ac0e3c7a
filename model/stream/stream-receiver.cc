/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-receiver.h"

#include "../algebra/split-mix.h"

namespace ns3::nc
{

/// The lacking symbols of a report take about so many bytes at most. Later ones wait for the next.
constexpr size_t MOST_REPORTED_BYTES = 400;

StreamReceiver::StreamReceiver(uint32_t user, uint16_t transfer, Time now)
    : m_user(user),
      m_transfer(transfer),
      m_started(now),
      m_timer(SplitMix(user).At(transfer))
{
}

std::optional<DropReason>
StreamReceiver::Screen(const StreamData& data) const
{
    if (data.transfer != m_transfer)
    {
        return DropReason::OTHER_TRANSFER;
    }
    return m_source.value_or(data.source) == data.source ? std::nullopt
                                                         : std::optional(DropReason::OTHER_DATA);
}

std::vector<SlidingDecoder::Known>
StreamReceiver::Receive(const StreamData& data, std::optional<Symbol> payload, Time now)
{
    const Time stamp = FromClock(data.stamp.us, now);
    const bool probe = data.kind == StreamData::PROBE;
    if (!m_decoder)
    {
        // A sink that joins later does not ask for what was sent before its time.
        const bool early = m_started <= stamp - MicroSeconds(data.oldestAgeUs) + MicroSeconds(2);
        m_frontier.symbols = early ? data.oldest : data.end - (data.kind == StreamData::SYMBOL);
        m_decoder.emplace(m_frontier.symbols);
        m_source = data.source;
        m_reliable = data.reliable;
        m_abandoned =
            m_reliable && data.oldest > 0 && stamp > m_started + MicroSeconds(data.lifeUs);
        m_count = m_firstCount = data.stamp.count - !probe;
    }
    if (data.stamp.count >= m_count && stamp >= m_stamp)
    {
        m_stamp = stamp;
        m_datagrams = data.datagrams;
        m_death = stamp + MicroSeconds(data.lifeUs);
        if (data.schedule)
        {
            m_timer.NoteSchedule(*data.schedule, now);
        }
    }
    Count(data.stamp.count, probe);

    GiveUp(data.oldest, now);
    std::vector<SlidingDecoder::Known> known;
    const bool innovative =
        !probe && payload && m_decoder->Add(data.first, data.vector, std::move(*payload), known);
    m_decoder->Extend(data.end);
    m_frontier.datagrams.reset();
    if (const auto& schedule = data.schedule)
    {
        if (data.kind == StreamData::ANSWER)
        {
            m_timer.NoteAnswer(innovative ? now + MicroSeconds(schedule->moreUs) : Time());
        }
        if (schedule->question && schedule->question->IsFor(m_user))
        {
            m_timer.NoteQuestion(now);
        }
    }
    return known;
}

void
StreamReceiver::Count(uint64_t count, bool probe)
{
    if (count > m_count)
    {
        m_heard <<= std::min<uint64_t>(count - m_count, m_heard.size());
        m_count = count;
    }
    if (!probe && m_count - count < m_heard.size())
    {
        m_heard.set(m_count - count);
    }
}

StreamReport::Losses
StreamReceiver::GetLosses(bool lacks) const
{
    // The packets that have made a sink short are unusually bad, so they are no fair sample.
    const uint64_t known = m_count - m_firstCount;
    const uint64_t skipped = lacks ? std::min<uint64_t>(known / 2, LOSS_SAMPLE / 2) : 0;
    const uint8_t packets = std::min<uint64_t>(known - skipped, LOSS_SAMPLE);
    const auto lost = ~m_heard >> skipped << (m_heard.size() - packets);
    const auto starts = lost & ~(lost >> 1);
    return {packets, static_cast<uint8_t>(lost.count()), static_cast<uint8_t>(starts.count())};
}

void
StreamReceiver::GiveUp(uint64_t symbol, Time now)
{
    const bool lacks = symbol > m_decoder->GetEnd() || m_decoder->GetSystem().CountFree(symbol) > 0;
    if (lacks)
    {
        m_abandoned = m_reliable;
        m_timer.NoteFailure(now);
    }
    m_frontier.symbols = std::max(m_frontier.symbols, symbol);
    m_decoder->Forget(m_frontier.symbols);
}

bool
StreamReceiver::Advance(Time disorder, Time now)
{
    const bool died = now > m_death;
    if (died)
    {
        GiveUp(m_decoder->GetEnd(), now);
        m_frontier.datagrams = m_datagrams;
        m_death = Time::Max();
    }
    if (m_decoder)
    {
        m_timer.Plan(m_decoder->GetSystem(), disorder, now);
    }
    return died;
}

std::optional<StreamReport>
StreamReceiver::Report(Time now)
{
    if (now < m_timer.GetTime())
    {
        return std::nullopt;
    }
    StreamReport report;
    report.transfer = m_transfer;
    report.source = *m_source;
    report.user = m_user;
    const uint64_t called = m_timer.GetCalled(now);
    size_t bytes = 0;
    m_decoder->GetSystem().ForEach([&](uint64_t symbol, const SlidingSystem::Equation* equation) {
        bytes += 1 + (equation ? equation->factors.size() : 0);
        if (symbol >= called || bytes > MOST_REPORTED_BYTES)
        {
            return false;
        }
        report.lacking.push_back(
            {symbol, equation ? std::optional(equation->factors) : std::nullopt});
        return true;
    });
    CountSteps(200 + 20 * report.lacking.size());
    report.losses = GetLosses(!report.lacking.empty());
    m_timer.NoteReport(report, now);
    return report;
}

Time
StreamReceiver::GetWakeTime() const
{
    const bool lacks = m_decoder && !m_decoder->GetSystem().GetFree().empty();
    return Min(m_timer.GetTime(),
               lacks && m_death < Time::Max() ? m_death + MicroSeconds(1) : Time::Max());
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "poll-carrier.h"

#include "../wire/rules.h"

#include "ns3/nc-headers.h"

#include <utility>

namespace ns3::nc
{
namespace
{

/// @return the size on the network of the longest answer to \p poll, with the fields of \p report
uint32_t
GetReportBytes(const Poll& poll, Report report, uint32_t overhead)
{
    report.user = poll.users.empty() ? 0 : poll.users.back();
    report.generation = poll.generation;
    report.decoded = std::max(report.decoded, poll.generation);
    report.horizon = report.heard = report.rank = poll.horizon;
    report.kind = poll.kind == Poll::SAMPLE              ? Report::ECHO
                  : poll.feedback == FEEDBACK_CUMULATIVE ? Report::STATE
                  : poll.feedback == FEEDBACK_ACK        ? Report::ACK
                                                         : Report::DONE;
    report.held.resize((poll.horizon - Report::WindowStart(poll.horizon) + 63) / 64);
    report.echo = report.echo.value_or(Echo{0, 1000, 0, 0, 0, 1000});
    return std::max(ReportHeader(report).GetSerializedSize() + overhead, PADDED_SIZE);
}

} // namespace

InBandCarrier::InBandCarrier(Sender& sender, const Pacer& pacer, uint32_t overhead)
    : m_sender(sender),
      m_pacer(pacer),
      m_overhead(overhead),
      m_typicalBytes(GetTypicalBytes(sender, overhead))
{
}

uint32_t
InBandCarrier::GetTypicalBytes(const Sender& sender, uint32_t overhead)
{
    return GetReportBytes({0, sender.GetSettings().packets, FEEDBACK_CUMULATIVE, {}}, {}, overhead);
}

void
InBandCarrier::Carry(Data& data, Pacer::Departure& departure, Time now)
{
    if (!data.poll)
    {
        m_countdown = 0;
        return;
    }
    Poll& poll = *data.poll;
    if (poll.countdown + 1U != std::exchange(m_countdown, poll.countdown))
    {
        const auto isNew = [this](uint32_t sink) { return !m_pacer.estimate.Knows(sink); };
        const bool first = std::any_of(poll.users.begin(), poll.users.end(), isNew);
        m_times = PlanRoundTimes(
            m_pacer.GetRoute(),
            poll.users.size(),
            m_pacer.GetSlot(GetReportBytes(poll, m_longest, m_overhead), first),
            m_pacer.GetCycle(GetLargestSize(data) + m_sender.GetPayload().size() + m_overhead));
    }
    SetSlots(poll, m_times);
    departure.beat = poll.countdown > 0 && m_times.exact ? m_times.cycle : Time();
    if (poll.countdown > 0)
    {
        return;
    }
    departure.round = poll.users.empty() ? Time() : GetSlotStart(poll, poll.users.size());
    if (!data.probe && poll.kind == Poll::ROUND && poll.generation == data.generation)
    {
        // On a bus, a sink that has found the medium busy waits longer at each attempt, and may
        // never get a turn. So the pauses grow while no report comes, until one is long enough.
        const Time pause =
            m_times.slot * ((int64_t{1} << std::min(m_silentRounds++ % 256, 24U)) / 2);
        departure.round +=
            pause < 2 * m_pacer.GetRoute().GetLongest(&Hop::starvation) ? pause : Time();
    }
    m_sender.GetRounds().Await(poll, now + departure.round - m_times.slot);
}

void
InBandCarrier::NoteReport(const Report& report)
{
    // During discovery, a sink that nobody knows of may still be waiting for its turn.
    m_silentRounds = m_sender.IsDiscovering() ? m_silentRounds : 0;
    m_longest.life = std::max(m_longest.life, report.life);
    if (report.acceptEnd < UINT32_MAX)
    {
        m_longest.acceptFrom = m_longest.acceptEnd = report.acceptEnd;
    }
}

Time
InBandCarrier::GetAnswerTime() const
{
    return m_pacer.estimate.GetAnswerTime();
}

Time
InBandCarrier::GetSlot() const
{
    return m_pacer.GetSlot(m_typicalBytes, false);
}

OutOfBandCarrier::OutOfBandCarrier(Sender& sender, const Pacer& pacer, Switchboard& switchboard)
    : m_sender(sender),
      m_pacer(pacer),
      m_switchboard(switchboard)
{
}

void
OutOfBandCarrier::Carry(Data& data, Pacer::Departure& departure, Time now)
{
    const auto send = [&](const Poll& poll) {
        m_travelling.push_back({{poll, data.stamp->count, m_pacer.GetGrace()}, departure.id, now});
    };
    if (!data.probe && m_sender.GetCountdown() == 0)
    {
        for (const Poll& poll : m_sender.GetPolls())
        {
            send(poll);
            m_sender.GetRounds().Await(poll, Time::Max()); // until it is delivered
        }
    }
    if (data.poll)
    {
        send(*data.poll);
    }
    // A probe keeps its poll, since it is nothing else. The sinks answer only the copy from here.
    data.poll = data.probe ? std::optional(Poll{0, 0, FEEDBACK_DONE, {}}) : std::nullopt;
}

Time
OutOfBandCarrier::Deliver(Time now)
{
    // The newest packets may have left since the last call. The oldest may arrive sooner than it
    // seemed.
    const auto update = [&](Travelling& next) {
        if (m_pacer.GetOverdue(next.packet) <= now)
        {
            next.due = Min(next.due, m_pacer.GetArrival(next.sent, now));
        }
    };
    for (auto next = m_travelling.rbegin(); next != m_travelling.rend() && next->due == Time::Max();
         ++next)
    {
        update(*next);
    }
    while (!m_travelling.empty() && (update(m_travelling.front()), m_travelling.front().due <= now))
    {
        const FreePoll poll = std::move(m_travelling.front().poll);
        m_travelling.pop_front();
        m_sender.GetRounds().Await(poll.poll, now + poll.grace);
        m_switchboard.sinks.Call(m_sender.GetSettings().transfer, poll);
    }
    if (m_travelling.empty())
    {
        return Time::Max();
    }
    const Travelling& next = m_travelling.front();
    return next.due < Time::Max() ? next.due : m_pacer.GetOverdue(next.packet);
}

Time
OutOfBandCarrier::GetAnswerTime() const
{
    return m_switchboard.GetDelay();
}

Time
OutOfBandCarrier::GetSlot() const
{
    return {};
}

} // namespace ns3::nc

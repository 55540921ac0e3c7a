/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "round-clock.h"

#include <algorithm>

namespace ns3::nc
{

void
RoundClock::AddSample(uint32_t sink, Time trip, Time queueing)
{
    const Time base = Max(trip - queueing, Time());
    Trip& known = m_trips.try_emplace(sink, Trip{base, trip}).first->second;
    known = {Min(known.least, base), trip};
}

Time
RoundClock::GetBaseTrip() const
{
    Time longest = HasSamples() ? Time() : m_assumed;
    for (const auto& [sink, trip] : m_trips)
    {
        longest = Max(longest, trip.least);
    }
    return longest;
}

Time
RoundClock::GetLatestTrip() const
{
    Time longest = HasSamples() ? Time() : m_assumed;
    for (const auto& [sink, trip] : m_trips)
    {
        longest = Max(longest, trip.latest);
    }
    return longest;
}

void
RoundClock::Open(const Poll& poll, uint64_t sent, Time end)
{
    const Time unknown = Max(m_assumed, GetBaseTrip());
    Time longest;
    for (const uint32_t sink : poll.users)
    {
        const auto trip = m_trips.find(sink);
        longest = Max(longest, trip == m_trips.end() ? unknown : trip->second.latest);
    }
    // The margin allows for a queue that has grown since.
    m_rounds.push_back({poll, sent, end + longest + longest / 4});
    m_named.emplace(m_rounds.back().deadline, poll.users.size());
}

void
RoundClock::NoteAnswer(const Report& report)
{
    for (Round& round : m_rounds)
    {
        Poll& poll = round.poll;
        const bool current = report.pass == poll.pass && report.horizon >= poll.horizon;
        if (report.generation == poll.generation && (report.kind == Report::DONE || current))
        {
            const auto named = std::equal_range(poll.users.begin(), poll.users.end(), report.user);
            poll.users.erase(named.first, named.second);
        }
    }
}

void
RoundClock::Expire(Time now)
{
    m_named.erase(m_named.begin(), m_named.upper_bound(now));
    while (!m_rounds.empty() && (m_rounds[0].poll.users.empty() || m_rounds[0].deadline <= now))
    {
        m_rounds.pop_front();
    }
}

std::optional<uint64_t>
RoundClock::GetOldest() const
{
    return m_rounds.empty() ? std::nullopt : std::optional(m_rounds[0].sent);
}

Time
RoundClock::GetDeadline() const
{
    return m_rounds.empty() ? Time::Max() : m_rounds[0].deadline;
}

uint64_t
RoundClock::CountUnderWay(Time now) const
{
    uint64_t count = 0;
    for (auto round = m_named.upper_bound(now); round != m_named.end(); ++round)
    {
        count += round->second;
    }
    return count;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "call-list.h"

#include <cmath>

namespace ns3::nc
{

/// A larger batch is closed, so that the later symbols of a long burst get a call of their own.
constexpr uint64_t MOST_SYMBOLS = 64;

/// At most so many probes follow a batch promptly.
constexpr uint64_t MOST_PROMPT = 16;

/// At least so many probes follow the last symbol of a reliable stream, over its whole life.
constexpr uint64_t LEAST_REMINDERS = 64;

void
CallList::AddSymbol(const StreamState& state, StreamScheme& scheme)
{
    const Time birth = state.births.back();
    const auto isComing = [&](const Batch& batch) { return batch.call > state.now; };
    if (m_batches.empty() ||
        ((birth > m_batches.back().closes ||
          state.GetEnd() > m_batches.back().first + MOST_SYMBOLS) &&
         std::count_if(m_batches.begin(), m_batches.end(), isComing) < int{MAX_CALLS}))
    {
        const auto [length, age] = scheme.PlanBatch(state);
        // A batch that is never to be called is called after its death, with no announcement.
        const Time closes = birth + std::clamp(length, Time(), state.life);
        const Time call = age < state.life ? birth + Max(age, Time()) : closes + state.life;
        // A later batch must not be called before an earlier one.
        for (Batch& earlier : m_batches)
        {
            earlier.call = Min(earlier.call, call);
        }
        m_batches.push_back({state.GetEnd() - 1, 0, closes, call, birth + state.life - call, 0});
    }
    m_batches.back().end = state.GetEnd();
    m_batches.back().sent = m_sent + 1;
}

uint64_t
CallList::CountFollowers(const StreamState& state)
{
    // A sink that nothing has been heard of may lose more than the others.
    LossEstimate loss = state.loss;
    loss.rate = std::clamp(loss.rate, 0.05, 0.9);
    const double risk = state.reliable ? 1e-6 : 2e-4;
    const double count = std::log(risk / loss.rate) / std::log(loss.GetRepeatRate());
    return std::min(std::ceil(count), state.reliable ? 1024.0 : 8.0);
}

void
CallList::Advance(const StreamState& state)
{
    while (!m_batches.empty() && m_batches.front().call <= state.now)
    {
        const Batch& batch = m_batches.front();
        if (batch.end > state.oldest &&
            (m_sent < batch.sent + std::min(CountFollowers(state), MOST_PROMPT) ||
             (state.reliable && m_batches.size() == 1)))
        {
            return;
        }
        m_called = batch.end;
        m_batches.pop_front();
    }
}

uint64_t
CallList::GetCalled(Time now) const
{
    uint64_t called = m_called;
    for (const Batch& batch : m_batches)
    {
        called = batch.call <= now ? batch.end : called;
    }
    return called;
}

void
CallList::Announce(Schedule& schedule, Time now) const
{
    schedule.called = GetCalled(now);
    for (const Batch& batch : m_batches)
    {
        if (batch.call > now && batch.lead.IsStrictlyPositive())
        {
            schedule.calls.push_back({batch.end, ToSpanUs(batch.call - now)});
        }
    }
}

Time
CallList::GetProbeTime(const StreamState& state) const
{
    const uint64_t followers = CountFollowers(state);
    const int64_t wanted = std::min(followers, MOST_PROMPT);
    Time earliest = Time::Max();
    for (const Batch& batch : m_batches)
    {
        // Losses come in bursts, so the probes are spread over the first rounds.
        const int64_t had = m_sent - batch.sent;
        const Time gap = Min(state.round / 2, batch.lead / (2 * wanted));
        if (batch.end > state.oldest && batch.lead >= state.round && had < wanted)
        {
            earliest = Min(earliest, batch.call + gap * had);
        }
    }
    // Silence may be an outage. So the end of a reliable stream is told for as long as it lives.
    if (state.reliable && !m_batches.empty() && m_batches.back().end > state.oldest)
    {
        const Time call = m_batches.back().call;
        const Time longest =
            state.life / static_cast<int64_t>(std::max(followers, LEAST_REMINDERS));
        const Time pause = Min(Max(m_lastSent - call, state.round), longest);
        earliest = Min(earliest, Max(m_lastSent, call) + pause);
    }
    return earliest;
}

} // namespace ns3::nc

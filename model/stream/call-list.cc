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
    return std::min(std::ceil(count), state.reliable ? 32.0 : 8.0);
}

void
CallList::Advance(const StreamState& state)
{
    // The last batch of a reliable stream is followed by ever rarer probes, for as long as it
    // lives.
    while (!m_batches.empty() && m_batches.front().call <= state.now)
    {
        const Batch& batch = m_batches.front();
        if (batch.end > state.oldest && (m_sent < batch.sent + CountFollowers(state) ||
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
    Time earliest = Time::Max();
    for (const Batch& batch : m_batches)
    {
        // Losses come in bursts, so the probes are spread over the first rounds.
        const int64_t wanted = CountFollowers(state);
        const int64_t had = std::min<uint64_t>(m_sent - batch.sent, wanted + 16);
        const Time gap = Min(state.round / 2, batch.lead / (2 * wanted));
        if (batch.end <= state.oldest || batch.lead < state.round ||
            (had >= wanted && !state.reliable) || had == wanted + 16)
        {
            continue;
        }
        const int64_t gaps = had < wanted ? had : wanted << (had - wanted + 1);
        earliest = Min(earliest, batch.call + gap * gaps);
    }
    return earliest;
}

} // namespace ns3::nc

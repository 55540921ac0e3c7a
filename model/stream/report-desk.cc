/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "report-desk.h"

#include <cmath>

namespace ns3::nc
{
namespace
{

/// Spare packets are sent until an answer and the later rounds fail less often than this.
constexpr double SPARED_RISK = 0.02;

/// An answer may have so many symbols before the first that a sink has reported.
constexpr uint64_t EARLIER_SYMBOLS = 32;

/// @return the null space of a sink with this \p system, over so many \p symbols from \p first on
NullSpace
MakeSpace(const SlidingSystem& system, uint64_t first, uint32_t symbols)
{
    NullSpace space(GetStreamField(), symbols);
    for (uint32_t packet = 0; packet < symbols; ++packet)
    {
        const uint64_t symbol = first + packet;
        if (system.CountFree(symbol) == system.CountFree(symbol + 1) &&
            system.GetBound().count(symbol) == 0)
        {
            space.Add(CodingVector::Unit(packet));
        }
    }
    system.ForEach([&](uint64_t symbol, const SlidingSystem::Equation* equation) {
        if (equation && symbol < first + symbols)
        {
            CodingVector vector;
            for (size_t i = 0; i < equation->factors.size(); ++i)
            {
                vector.Set(system.GetFree()[i] - first, equation->factors[i]);
            }
            vector.Set(symbol - first, 1);
            space.Add(vector);
        }
        return symbol < first + symbols;
    });
    return space;
}

/// @return the spare packets for a sink that needs so many \p packets, and lacks this \p symbol
uint32_t
CountSpares(const StreamState& state, uint32_t packets, uint64_t symbol)
{
    const Time left = Max(state.births[symbol - state.oldest] + state.life - state.now, Time());
    const double rounds = std::floor(left.GetSeconds() / state.round.GetSeconds() - 0.25);
    const double later = std::pow(state.GetRoundFailure(), std::max(rounds, 0.0));
    if (state.reliable || later < SPARED_RISK)
    {
        return 0;
    }
    const auto chances = state.loss.GetShortfalls(packets);
    const auto isTooHigh = [=](double chance) { return chance * later > SPARED_RISK; };
    return std::min<size_t>(std::count_if(chances.begin(), chances.end(), isTooHigh), packets + 3);
}

} // namespace

void
ReportDesk::Add(const StreamReport& report, const StreamState& state)
{
    Need& need = m_needs[report.user] = {{}, state.now + MicroSeconds(report.earlyUs)};
    for (const auto& [symbol, factors] : report.lacking)
    {
        factors ? need.system.AddBound(symbol, *factors) : need.system.AddFree(symbol);
    }
    CountSteps(200 + 20 * report.lacking.size());
    // A packet that was sent before this time would have reached the sink, unless it was lost.
    const Echo& echo = report.echo;
    const Time settled = FromClock(echo.stampUs, state.now) + MicroSeconds(echo.heldUs) -
                         MicroSeconds(echo.disorderUs) - state.interval / 2 * (echo.probe ? 3 : 1);
    for (const Sent& sent : m_sent)
    {
        if (sent.count > echo.count && sent.time > settled)
        {
            Apply(sent.answer, need);
        }
    }
    Advance(state);
}

void
ReportDesk::Apply(const StreamRepair& answer, Need& need)
{
    SlidingSystem::Solved solved;
    need.system.Add(answer.first, answer.vector, m_noPayload, solved);
}

void
ReportDesk::NoteSent(const StreamRepair& answer, uint64_t count, Time now)
{
    m_sent.push_back({answer, count, now});
    for (auto& [user, need] : m_needs)
    {
        Apply(answer, need);
    }
    Prune();
}

void
ReportDesk::Advance(const StreamState& state)
{
    while (!m_sent.empty() &&
           (m_sent.front().time + state.round * 4 < state.now || m_sent.size() > MAX_STREAM_WINDOW))
    {
        m_sent.pop_front();
    }
    for (auto& [user, need] : m_needs)
    {
        need.system.Forget(state.oldest, m_noPayload);
    }
    Prune();
}

void
ReportDesk::Prune()
{
    for (auto at = m_needs.begin(); at != m_needs.end();)
    {
        at = at->second.system.GetFree().empty() ? m_needs.erase(at) : std::next(at);
    }
}

Time
ReportDesk::GetReadyTime(const Filter& filter) const
{
    Time ready = Time::Max();
    for (const auto& [user, need] : m_needs)
    {
        ready = need.ready < ready && filter(user) ? need.ready : ready;
    }
    return ready;
}

StreamNeeds
ReportDesk::Gather(const StreamState& state, uint64_t called, const Filter& filter)
{
    uint64_t lowest = UINT64_MAX;
    for (auto& [user, need] : m_needs)
    {
        need.gathered = filter(user);
        if (need.gathered)
        {
            lowest = std::min(lowest, need.system.GetFree().front());
            called = std::max(called, need.system.GetFree().back() + 1);
        }
    }
    StreamNeeds needs;
    if (lowest == UINT64_MAX)
    {
        return needs;
    }
    needs.first = std::max(state.oldest + EARLIER_SYMBOLS, lowest) - EARLIER_SYMBOLS;
    const uint64_t end = std::min(called, needs.first + MAX_SPAN);
    for (auto& [user, need] : m_needs)
    {
        const auto& free = need.system.GetFree();
        if (need.gathered && free.front() < end)
        {
            needs.spaces.push_back(MakeSpace(need.system, needs.first, end - needs.first));
            needs.spares.push_back(CountSpares(state, need.system.CountFree(end), free.front()));
        }
        need.cut = free.back() >= end;
    }
    return needs;
}

void
ReportDesk::Dismiss(bool all)
{
    for (auto at = m_needs.begin(); at != m_needs.end();)
    {
        const bool done = at->second.gathered && (all || !at->second.cut);
        at = done ? m_needs.erase(at) : std::next(at);
    }
}

} // namespace ns3::nc

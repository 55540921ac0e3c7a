/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "round-planner.h"

#include "../../wire/rules.h"

namespace ns3::nc
{

RoundPlanner::RoundPlanner(const TransferSettings& settings, const Path& path)
    : m_settings(settings),
      m_path(path)
{
}

void
RoundPlanner::Close(const Ledger& ledger)
{
    if (m_sending && &m_sending->ledger == &ledger)
    {
        m_sending = nullptr;
        m_countdown = 0;
    }
    m_open.remove_if([&](const Generation& generation) { return &generation.ledger == &ledger; });
}

RoundPlanner::Burst
RoundPlanner::ChooseBurst(const Opener& open)
{
    for (Generation& generation : m_open)
    {
        if (!generation.whole && generation.ledger.GetStock().IsWhole())
        {
            generation.whole = true;
            generation.policy = FeedbackPolicy::Create(m_settings, m_path, generation.ledger);
        }
    }
    const auto find = [this](auto test) {
        const auto found = std::find_if(m_open.begin(), m_open.end(), test);
        return found == m_open.end() ? nullptr : &*found;
    };
    const auto usual = [](Generation* generation) {
        generation->retries = 0;
        return Burst{generation, generation->policy->GetBurst()};
    };

    // While answers are on their way, new data is of more use than a repair made without them.
    if (auto* ready = find([&](auto& g) { return !IsAwaited(g) && !g.policy->IsServed(); }))
    {
        return usual(ready);
    }
    if (const Ledger* ledger = m_open.size() < GetMostOpen() ? open() : nullptr)
    {
        return usual(
            &m_open.emplace_back(Generation{*ledger,
                                            FeedbackPolicy::Create(m_settings, m_path, *ledger),
                                            ledger->GetStock().IsWhole()}));
    }
    if (auto* needy = find([](auto& g) { return g.whole && g.policy->IsShort(); }))
    {
        return usual(needy);
    }

    // All have probably had enough. One that a relay holds only in part waits for more rows.
    if (auto* unconfirmed = find([&](auto& g) { return g.whole && !IsAwaited(g); }))
    {
        // Each retry may cost a round trip, so they grow until the packets take as long as that.
        const uint32_t grown = 1U << std::min(++unconfirmed->retries, 24U);
        const uint32_t least = m_path.inBand ? std::min(grown, m_path.roundTrip) : 0;
        return {unconfirmed, std::max(unconfirmed->policy->GetBurst(), least)};
    }
    const auto getSpare = [this](auto& g) { return g.policy->GetSpare(m_path.roundTrip); };
    auto* const insured = find([&](auto& g) { return g.whole && getSpare(g) > 0; });
    return {insured, insured ? getSpare(*insured) : 0};
}

bool
RoundPlanner::IsAwaited(const Generation& generation) const
{
    return generation.whole && generation.lastRound >= m_path.oldestAwaited;
}

size_t
RoundPlanner::GetMostOpen() const
{
    // A generation stays open for about three round trips: its first packets, and two repairs.
    const uint64_t more = m_path.inBand ? uint64_t{3} * m_path.roundTrip / m_settings.packets : 0;
    return std::min<uint64_t>(4 + more, GetMostOpenGenerations(m_settings.GetLayout()));
}

const Ledger*
RoundPlanner::PlanBurst(uint64_t sent, const Opener& open)
{
    m_polls.clear();
    const Burst burst = ChooseBurst(open);
    m_sending = burst.generation;
    if (!m_sending)
    {
        return nullptr;
    }
    m_countdown = burst.packets;
    if (m_path.inBand)
    {
        AddPoll(ChoosePolled(sent), sent, MAX_POLL_SPAN);
        return &m_sending->ledger;
    }
    for (Generation& generation : m_open)
    {
        AddPoll(generation, sent, UINT32_MAX);
    }
    return &m_sending->ledger;
}

RoundPlanner::Generation&
RoundPlanner::ChoosePolled(uint64_t sent)
{
    // A served generation sends no packets of its own, so its polls ride on those of another.
    Generation* polled = m_sending;
    for (Generation& other : m_open)
    {
        const uint64_t gap = other.policy->GetRetryGap();
        const bool itsTurn = sent - other.lastRound >= gap && other.lastRound < polled->lastRound;
        if (&other != m_sending && other.whole && !IsAwaited(other) && other.policy->IsServed() &&
            (gap < m_countdown || itsTurn))
        {
            polled = &other;
            m_countdown = std::min<uint64_t>(m_countdown, gap);
        }
    }
    return *polled;
}

void
RoundPlanner::AddPoll(Generation& generation, uint64_t sent, uint32_t span)
{
    const Ledger& ledger = generation.ledger;
    generation.lastRound = sent + m_countdown;
    Poll& poll = m_polls.emplace_back();
    poll.generation = ledger.GetGeneration();
    poll.pass = ledger.GetPass();
    poll.horizon = ledger.GetSent() + (&generation == m_sending ? m_countdown : 0);
    poll.feedback = m_settings.feedback;
    generation.policy->PlanRound(poll, span);
}

} // namespace ns3::nc

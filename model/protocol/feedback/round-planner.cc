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

RoundPlanner::Generation*
RoundPlanner::ChooseSending(const Opener& open)
{
    for (Generation& generation : m_open)
    {
        if (!generation.whole && generation.ledger.GetStock().IsWhole())
        {
            generation.whole = true;
            generation.policy = FeedbackPolicy::Create(m_settings, m_path, generation.ledger);
        }
    }
    for (Generation& generation : m_open)
    {
        if (!generation.policy->IsServed())
        {
            return &generation;
        }
    }
    constexpr size_t MOST_OPEN = 4;
    if (const Ledger* ledger = m_open.size() < MOST_OPEN ? open() : nullptr)
    {
        return &m_open.emplace_back(Generation{*ledger,
                                               FeedbackPolicy::Create(m_settings, m_path, *ledger),
                                               ledger->GetStock().IsWhole()});
    }
    // All are served. One that a relay holds only in part waits for more rows.
    const auto whole = std::find_if(m_open.begin(), m_open.end(), std::mem_fn(&Generation::whole));
    return whole == m_open.end() ? nullptr : &*whole;
}

const Ledger*
RoundPlanner::PlanBurst(uint64_t sent, const Opener& open)
{
    m_polls.clear();
    m_sending = ChooseSending(open);
    if (!m_sending)
    {
        return nullptr;
    }
    m_countdown = m_sending->policy->GetBurst();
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
        if (&other != m_sending && other.whole && other.policy->IsServed() &&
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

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
RoundPlanner::Open(const Ledger& ledger)
{
    m_open.emplace(ledger.GetGeneration(),
                   Generation{ledger, FeedbackPolicy::Create(m_settings, m_path, ledger)});
}

void
RoundPlanner::Close(const Ledger& ledger)
{
    m_open.erase(ledger.GetGeneration());
    if (m_sending == &ledger)
    {
        m_sending = nullptr;
        m_countdown = 0;
    }
}

bool
RoundPlanner::IsServed(const Ledger& ledger) const
{
    return m_open.at(ledger.GetGeneration()).policy->IsServed();
}

void
RoundPlanner::PlanBurst(const Ledger& sending, uint64_t sent)
{
    m_sending = &sending;
    m_countdown = m_open.at(sending.GetGeneration()).policy->GetBurst();
    m_polls.clear();
    if (m_path.inBand)
    {
        AddPoll(ChoosePolled(sent), sent, MAX_POLL_SPAN);
        return;
    }
    for (auto& [number, generation] : m_open)
    {
        AddPoll(generation, sent, UINT32_MAX);
    }
}

RoundPlanner::Generation&
RoundPlanner::ChoosePolled(uint64_t sent)
{
    // A served generation sends no packets of its own, so its polls ride on those of another.
    Generation* polled = &m_open.at(m_sending->GetGeneration());
    for (auto& [number, other] : m_open)
    {
        const uint64_t gap = other.policy->GetRetryGap();
        const bool itsTurn = sent - other.lastRound >= gap && other.lastRound < polled->lastRound;
        if (&other.ledger != m_sending && other.policy->IsServed() &&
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
    m_polls.push_back({ledger.GetGeneration(),
                       ledger.GetSent() + (&ledger == m_sending ? m_countdown : 0),
                       m_settings.feedback,
                       generation.policy->PlanRound(span)});
}

} // namespace ns3::nc

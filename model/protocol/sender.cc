/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sender.h"

#include "../wire/rules.h"
#include "stopwatch.h"

#include "ns3/log.h"

namespace ns3::nc
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastSender");

Sender::Sender(const TransferSettings& settings, Supply supply, uint16_t firstPass)
    : m_settings(settings.Resolve()),
      m_supply(std::move(supply)),
      m_needsReports(m_settings.scheme->GetTraits().reports != Scheme::Reports::NONE),
      m_encoder(m_settings),
      m_planner(m_settings, path),
      m_roster(m_settings.GetLayout().GetGenerations()),
      m_nextPass(firstPass)
{
    for (const uint32_t id : m_settings.sinks)
    {
        m_roster.Add(id);
    }
    m_data.transfer = m_settings.transfer;
    m_data.layout = m_settings.GetLayout();
    m_data.discovering = m_settings.sinks.empty();
    m_stats.content = m_supply.content;
    m_stats.layout = m_data.layout;
}

Sender::Step
Sender::Advance()
{
    for (const Ledger& ledger : m_open)
    {
        GiveUpOnStalled(ledger);
    }
    Close([this](const Ledger& ledger) {
        // With nobody to wait for, a generation still goes out once: someone may be listening.
        const bool wentOut = ledger.GetStock().IsWhole() && ledger.GetUnsent() == 0;
        return !ledger.HasPending() && (wentOut || ledger.CountFinished() > 0) && !IsDiscovering();
    });
    if (GetCountdown() == 0)
    {
        const Ledger* chosen = m_planner.PlanBurst(m_stats.sent, [this] { return OpenNext(); });
        m_sending = chosen ? FindOpen(chosen->GetGeneration()) : nullptr;
    }
    if (onAdvance)
    {
        onAdvance();
    }
    if (GetCountdown() > 0)
    {
        return Step::SEND;
    }
    if (!m_open.empty())
    {
        return Step::WAIT;
    }
    if (const auto fresh = m_roster.FindFresh(m_nextGeneration, {}))
    {
        return fresh->hasRoom ? Step::WAIT : Step::PROBE;
    }
    if (ChooseNext())
    {
        return Step::WAIT;
    }
    return m_roster.GetLacking().empty() ? Step::FINISH : Step::PROBE;
}

bool
Sender::IsDiscovering() const
{
    return m_data.discovering && m_nextGeneration == 1 &&
           m_stats.sent < m_lastDiscovery + m_settings.discoveryPackets + path.roundTrip;
}

void
Sender::Close(const std::function<bool(const Ledger&)>& isDone)
{
    m_open.remove_if([&](const Ledger& ledger) {
        const bool done = isDone(ledger);
        if (done)
        {
            NS_LOG_INFO("generation " << ledger.GetGeneration() << " closes");
            m_planner.Close(ledger);
        }
        return done;
    });
}

void
Sender::Withdraw(uint32_t generation)
{
    Close([=](const Ledger& ledger) { return ledger.GetGeneration() == generation; });
}

Ranges
Sender::GetOpen() const
{
    Ranges open;
    for (const Ledger& ledger : m_open)
    {
        open.add(ledger.GetGeneration());
    }
    return open;
}

std::optional<uint64_t>
Sender::ChooseNext() const
{
    const Ranges open = GetOpen();
    const auto fresh = m_roster.FindFresh(m_nextGeneration, open);
    return fresh && fresh->hasRoom ? fresh->generation
                                   : m_roster.ChooseRepair(m_nextGeneration, open);
}

const Ledger*
Sender::OpenNext()
{
    const auto number = IsDiscovering() && !m_open.empty() ? std::nullopt : ChooseNext();
    auto stock = number ? m_supply.fetch(m_data.layout, *number) : nullptr;
    if (!stock)
    {
        return nullptr;
    }
    NS_LOG_INFO("generation " << *number << (*number < m_nextGeneration ? " reopens" : " opens"));
    m_nextGeneration = std::max(m_nextGeneration, *number + 1);
    return &m_open.emplace_back(m_settings, *number, m_nextPass++, std::move(stock), m_roster);
}

Ledger*
Sender::FindOpen(uint32_t generation)
{
    const auto found = std::find_if(m_open.begin(), m_open.end(), [=](const Ledger& ledger) {
        return ledger.GetGeneration() == generation;
    });
    return found == m_open.end() ? nullptr : &*found;
}

uint32_t
Sender::GetLowestOpen() const
{
    uint32_t lowest = UINT32_MAX;
    for (const Ledger& ledger : m_open)
    {
        lowest = std::min(lowest, ledger.GetGeneration());
    }
    return lowest;
}

Ranges
Sender::GetNeeded() const
{
    return m_roster.GetLacking() + GetOpen();
}

std::optional<uint64_t>
Sender::GetFocus() const
{
    // New generations come before repairs, since the supply may never get them a second time. An
    // open generation keeps its own stock, so it counts only while that is incomplete.
    const auto fresh = m_roster.FindFresh(m_nextGeneration, GetOpen());
    std::optional<uint64_t> focus = fresh ? std::optional(fresh->generation) : std::nullopt;
    for (const Ledger& ledger : m_open)
    {
        if (!ledger.GetStock().IsWhole())
        {
            focus = std::min<uint64_t>(focus.value_or(UINT64_MAX), ledger.GetGeneration());
        }
    }
    focus = focus ? focus : ChooseNext();
    return focus ? focus : FindLowest(GetNeeded());
}

const Data&
Sender::Next()
{
    Ledger& ledger = *m_sending;
    CodingVector& vector = m_data.vector;
    m_planner.CountDown();
    const Stopwatch stopwatch;
    if (m_encoder.Encode(ledger, vector))
    {
        m_stats.encodeUs += stopwatch.GetUs();
        m_stats.weight += vector.GetWeight();
        ++m_stats.coded;
    }
    ++m_stats.sent;

    // A seed stands for a vector only if the sinks will expand it to the same one. This check is
    // not timed, since it would charge RLNC twice for drawing its vector.
    if (const auto seed = vector.GetSeed();
        seed && !(vector == CodingVector::Random(ledger.GetField(), ledger.GetPackets(), *seed)))
    {
        vector.Set(0, vector.Get(0)); // drops the seed
    }

    m_data.generation = ledger.GetGeneration();
    m_data.pass = ledger.GetPass();
    m_data.index = ledger.GetSent();
    m_data.checksum = ledger.GetStock().GetChecksum();
    m_data.SetContent(m_supply.content);
    ledger.NoteSent(vector);
    return m_data;
}

std::vector<uint32_t>
Sender::GetUnconfirmed() const
{
    return m_roster.List([](const Roster::Member& member) { return !member.lacking.empty(); });
}

SenderStats
Sender::GetStats() const
{
    SenderStats stats = m_stats;
    stats.overBudget = m_settings.scheme->GetOverBudget();
    stats.confirmed =
        m_roster.List([](const Roster::Member& member) { return member.lacking.empty(); });
    return stats;
}

} // namespace ns3::nc

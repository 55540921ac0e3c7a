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
      m_roster(m_settings.GetLayout().GetGenerations()),
      m_window(m_settings, path),
      m_rounds(m_settings, path, m_roster, m_window),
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
    for (const OpenGeneration& open : m_window.generations)
    {
        GiveUpOnStalled(open.ledger);
    }
    Close([this](const Ledger& ledger) {
        // With nobody to wait for, a generation still goes out once: someone may be listening.
        const bool wentOut = ledger.GetStock().IsWhole() && ledger.GetUnsent() == 0;
        return !ledger.HasPending() && (wentOut || ledger.CountFinished() > 0) && !IsDiscovering();
    });
    if (GetCountdown() == 0)
    {
        m_burst = m_window.ChooseBurst([this] { return OpenNext(); });
        m_rounds.Plan(m_burst, m_stats.sent);
    }
    if (onAdvance)
    {
        onAdvance();
    }
    if (GetCountdown() > 0)
    {
        return Step::SEND;
    }
    if (!m_window.generations.empty())
    {
        return m_window.FindExhausted() ? Step::ASK : Step::WAIT;
    }
    if (const auto fresh = m_roster.FindFresh(m_nextGeneration, {}))
    {
        return fresh->hasRoom ? Step::WAIT : Step::PROBE;
    }
    if (ChooseNext())
    {
        return Step::WAIT;
    }
    return m_roster.IsWaitingForAny() ? Step::PROBE : Step::FINISH;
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
    m_window.generations.remove_if([&](const OpenGeneration& open) {
        const bool done = isDone(open.ledger);
        if (done)
        {
            NS_LOG_INFO("generation " << open.ledger.GetGeneration() << " closes");
        }
        if (done && &open == m_burst.generation)
        {
            m_burst = {};
            m_rounds.Cancel();
        }
        return done;
    });
}

void
Sender::Withdraw(uint32_t generation)
{
    Close([=](const Ledger& ledger) { return ledger.GetGeneration() == generation; });
}

std::optional<uint64_t>
Sender::ChooseNext() const
{
    const Ranges open = GetOpen();
    const auto fresh = m_roster.FindFresh(m_nextGeneration, open);
    return fresh && fresh->hasRoom ? fresh->generation
                                   : m_roster.ChooseRepair(m_nextGeneration, open);
}

std::optional<Ledger>
Sender::OpenNext()
{
    const auto number =
        IsDiscovering() && !m_window.generations.empty() ? std::nullopt : ChooseNext();
    auto stock = number ? m_supply.fetch(m_data.layout, *number) : nullptr;
    if (!stock)
    {
        return std::nullopt;
    }
    NS_LOG_INFO("generation " << *number << (*number < m_nextGeneration ? " reopens" : " opens"));
    m_nextGeneration = std::max(m_nextGeneration, *number + 1);
    return Ledger(m_settings, *number, m_nextPass++, std::move(stock), m_roster);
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
    for (const OpenGeneration& open : m_window.generations)
    {
        if (!open.ledger.GetStock().IsWhole())
        {
            focus = std::min<uint64_t>(focus.value_or(UINT64_MAX), open.ledger.GetGeneration());
        }
    }
    focus = focus ? focus : ChooseNext();
    return focus ? focus : FindLowest(GetNeeded());
}

const Data&
Sender::Next()
{
    Ledger& ledger = m_burst.generation->ledger;
    m_data.generation = ledger.GetGeneration();
    m_data.pass = ledger.GetPass();
    m_data.index = ledger.GetSent();
    m_data.checksum = ledger.GetStock().GetChecksum();
    m_data.SetContent(m_supply.content);
    m_data.poll = m_rounds.CountDown();

    const Stopwatch stopwatch;
    if (m_encoder.Encode(ledger, m_data, path.headerRoom))
    {
        m_stats.encodeUs += stopwatch.GetUs();
        m_stats.weight += m_data.vector.GetWeight();
        ++m_stats.coded;
    }
    ++m_stats.sent;
    m_unaided += m_burst.unaided && !IsDiscovering();

    // A seed stands for a vector only if the sinks will expand it to the same one. This check is
    // not timed, since it would charge RLNC twice for drawing its vector.
    CodingVector& vector = m_data.vector;
    if (const auto seed = vector.GetSeed();
        seed && !(vector == CodingVector::Random(ledger.GetField(), ledger.GetPackets(), *seed)))
    {
        vector.Set(0, vector.Get(0)); // drops the seed
    }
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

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
    const bool listens = m_settings.feedback != FEEDBACK_NONE;
    for (size_t i = 0; listens && i < m_settings.sinks.size(); ++i)
    {
        m_roster.Add(m_settings.sinks[i]);
    }
    m_data.transfer = m_settings.transfer;
    m_data.layout = m_settings.GetLayout();
    m_data.discovering = listens && m_settings.sinks.empty();
    m_stats.content = m_supply.content;
    m_stats.layout = m_data.layout;
}

Sender::Step
Sender::Advance()
{
    GiveUpOnStalled();
    SetSilentAside();
    ChooseManner();
    Close([this](const OpenGeneration& open) { return IsOver(open); });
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
    if (!m_roster.HasAny(&Roster::Member::IsWaitedFor))
    {
        return Step::FINISH;
    }
    return m_window.blind ? Step::ASK : Step::PROBE;
}

void
Sender::ChooseManner()
{
    m_window.blind = IsUnheard() && !IsDiscovering();

    // Sinks that keep arriving would keep the first generations open for ever. Of listed sinks,
    // those that were there from the start come first.
    const bool visited = ExpectsVisitors() && (m_hasLatecomer || m_data.discovering);
    const auto comesFirst = [](auto& member) {
        return member.IsInNeed() && !member.late && member.attendance.GetLastSign();
    };
    m_window.interleaves =
        visited && m_window.HoldsAll() && (m_data.discovering || !m_roster.HasAny(comesFirst));
    const bool yields = (visited || m_settings.quorum < 1) && !m_window.interleaves &&
                        !IsDiscovering() && m_roster.GetGenerations() > 1;
    m_quorum = yields ? std::optional(m_settings.quorum) : std::nullopt;
    for (OpenGeneration& open : m_window.generations)
    {
        open.ledger.SetQuorum(m_quorum);
    }
}

bool
Sender::IsOver(const OpenGeneration& generation) const
{
    const Ledger& ledger = generation.ledger;
    if (m_window.blind)
    {
        return m_window.IsExhausted(generation) && !generation.awaited;
    }
    // With nobody to wait for, a generation still goes out once: someone may be listening.
    const bool wentOut = ledger.GetStock().IsWhole() && ledger.GetUnsent() == 0;
    return !IsDiscovering() &&
           (ledger.HasPending() ? ledger.HasQuorum() : wentOut || ledger.CountFinished() > 0);
}

bool
Sender::IsDiscovering() const
{
    // Where the generations take turns, a sink that is found late loses nothing.
    return m_data.discovering && m_nextGeneration == 1 &&
           !(ExpectsVisitors() && m_window.HoldsAll()) &&
           m_stats.sent < m_lastDiscovery + m_settings.discoveryPackets + path.roundTrip;
}

void
Sender::Close(const std::function<bool(const OpenGeneration&)>& isDone)
{
    m_window.generations.remove_if([&](const OpenGeneration& open) {
        if (!isDone(open))
        {
            return false;
        }
        const Ledger& ledger = open.ledger;
        NS_LOG_INFO("generation " << ledger.GetGeneration() << " closes");
        for (uint32_t sink = 0; sink < m_roster.GetSize(); ++sink)
        {
            if (ledger.IsPending(sink) ||
                (!ledger.IsFinished(sink) && ledger.GetRecords()[sink].rank > 0))
            {
                m_roster[sink].begun.add(ledger.GetGeneration());
            }
        }
        if (&open == m_burst.generation)
        {
            m_burst = {};
            m_rounds.Cancel();
        }
        return true;
    });
}

void
Sender::Withdraw(uint32_t generation)
{
    Close([=](const OpenGeneration& open) { return open.ledger.GetGeneration() == generation; });
}

std::optional<uint64_t>
Sender::ChooseNext() const
{
    const Ranges open = GetOpen();
    const auto fresh = m_roster.FindFresh(m_nextGeneration, open);
    if (fresh && fresh->hasRoom)
    {
        return fresh->generation;
    }
    if (IsUnheard())
    {
        return std::nullopt;
    }
    if (const auto next = m_roster.ChooseRepair(m_nextRepair, m_nextGeneration, open))
    {
        return next;
    }
    // Those who were left behind must not delay a quorum that is about to finish.
    return m_settings.quorum < 1 && m_quorum && !open.empty()
               ? std::nullopt
               : m_roster.ChooseRepair(0, m_nextGeneration, open);
}

bool
Sender::Resumes(uint32_t generation) const
{
    // Acknowledgements cannot tell what a sink held before the pass.
    return m_repeats || (m_settings.feedback != FEEDBACK_ACK && m_roster.HasAny([=](auto& member) {
               return member.Takes(generation) &&
                      boost::icl::contains(member.begun, uint64_t{generation});
           }));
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
    m_nextRepair = m_quorum ? *number + 1 : 0;
    const uint16_t pass =
        (m_nextPass++ & ~RESUMES) | (stock->IsWhole() && Resumes(*number) ? RESUMES : 0);
    Ledger ledger(m_settings, *number, pass, std::move(stock), m_roster);
    ledger.SetQuorum(m_quorum);
    return ledger;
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

    const WorkCounter counter;
    const Stopwatch stopwatch;
    if (m_encoder.Encode(ledger, m_data, path.headerRoom, IsUnheard()))
    {
        m_stats.encodeUs += stopwatch.GetUs();
        m_stats.weight += m_data.vector.GetWeight();
        ++m_stats.coded;
    }
    m_stats.work += counter.Get();
    ++m_stats.sent;
    m_unaided += m_burst.unaided && !IsDiscovering();

    // A seed stands for a vector only if the sinks will expand it to the same one. This check is
    // not timed or counted, since that would charge RLNC twice for drawing its vector.
    CodingVector& vector = m_data.vector;
    if (const auto seed = vector.GetSeed();
        seed && !(vector == CodingVector::Random(ledger.GetField(), ledger.GetPackets(), *seed)))
    {
        vector.Set(0, vector.Get(0)); // drops the seed
    }
    const WorkCounter noting;
    ledger.NoteSent(vector);
    m_stats.work += noting.Get();
    return m_data;
}

std::vector<uint32_t>
Sender::GetUnconfirmed() const
{
    if (m_settings.feedback == FEEDBACK_NONE)
    {
        return m_settings.sinks;
    }
    return m_roster.List([](const Roster::Member& member) { return !member.lacking.empty(); });
}

SenderStats
Sender::GetStats() const
{
    SenderStats stats = m_stats;
    stats.overBudget = m_settings.scheme->GetOverBudget();
    stats.confirmed =
        m_roster.List([](const Roster::Member& member) { return member.lacking.empty(); });
    stats.givenUp = m_roster.List(
        [](const Roster::Member& member) { return member.IsGivenUp() && !member.lacking.empty(); });
    return stats;
}

} // namespace ns3::nc

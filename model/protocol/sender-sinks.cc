/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * How a Sender follows its sinks: it takes in their reports, admits new ones, gives up on silent
 * ones, and takes them back.
 */

#include "../wire/rules.h"
#include "sender.h"

#include <utility>

namespace ns3::nc
{
namespace
{

/// A sink that is given up on so many times in a row, with no generation decoded, stays out.
constexpr uint32_t MOST_FAILURES = 8;

/// With fewer probes than this, bad luck could silence a sink that works.
constexpr uint32_t LEAST_PROBES = 32;

} // namespace

uint32_t
Sender::GetPatience() const
{
    // The default is five times what a sink with 90% loss needs; it may be silent until it is done.
    const uint32_t automatic = 1000 + 50 * m_settings.packets + 30 * m_settings.reportEvery;
    return m_settings.patience > 0 ? m_settings.patience : std::max(automatic, path.leastPatience);
}

void
Sender::GiveUpOnStalled(const Ledger& ledger)
{
    const uint32_t patience = GetPatience();
    const uint32_t sent = ledger.GetSent();
    for (uint32_t sink = 0; sent >= patience && sink < m_roster.GetSize(); ++sink)
    {
        const uint32_t stalled = sent - ledger.GetRecords()[sink].lastProgress;
        if (ledger.IsPending(sink) && (stalled >= patience || sent >= MAX_INDEX / 2))
        {
            GiveUp(sink, ledger.GetPass());
        }
    }
}

void
Sender::GiveUp(uint32_t sink, std::optional<uint16_t> pass)
{
    Roster::Member& member = m_roster[sink];
    member.absentFrom = m_nextGeneration;
    member.failures += std::exchange(member.failedPass, pass) != pass || !pass;
    member.state =
        member.failures < MOST_FAILURES ? Roster::State::GIVEN_UP : Roster::State::SHUT_OUT;
    absences.emplace_back(member.id, true);
}

void
Sender::TakeBack(uint32_t sink)
{
    Roster::Member& member = m_roster[sink];
    if (member.state != Roster::State::GIVEN_UP)
    {
        return;
    }
    member.state = Roster::State::PRESENT;
    for (OpenGeneration& open : m_window.generations)
    {
        open.ledger.RenewPatience(sink);
    }
    absences.emplace_back(member.id, false);
}

Data
Sender::MakeProbe(Poll poll) const
{
    Data data;
    data.transfer = m_data.transfer;
    data.layout = m_data.layout;
    data.probe = true;
    data.SetContent(m_supply.content);
    data.poll = std::move(poll);
    return data;
}

Data
Sender::ProbeSome(size_t most)
{
    return MakeProbe(m_rounds.MakeProbe(most));
}

Data
Sender::Probe(uint32_t pause)
{
    OpenGeneration* const exhausted = m_window.FindExhausted();
    Data data = exhausted ? MakeProbe(m_rounds.MakeProbe(*exhausted)) : ProbeSome(SIZE_MAX);
    const uint32_t patience =
        std::max(GetPatience(), m_settings.patience > 0 ? 0 : path.leastSilence);
    for (const uint32_t id : data.poll->users)
    {
        const uint32_t sink = *m_roster.Find(id);
        Roster::Member& member = m_roster[sink];
        member.silence += pause;
        if (++member.probes > LEAST_PROBES && member.silence > patience && member.IsPresent())
        {
            GiveUp(sink, std::nullopt);
        }
    }
    return data;
}

std::optional<DropReason>
Sender::Screen(const Report& report) const
{
    if (report.transfer != m_settings.transfer)
    {
        return DropReason::OTHER_TRANSFER;
    }
    const bool claimsData = report.kind == Report::DONE || report.rank > 0 || report.decoded > 0;
    if (report.content != m_supply.content && (report.content != 0 || claimsData))
    {
        return DropReason::OTHER_DATA;
    }
    if (m_roster.Find(report.user))
    {
        return std::nullopt;
    }
    // A source that discovers its sinks fails loudly if they are too many for its field.
    const bool bounded = !m_data.discovering && m_settings.scheme->GetTraits().fieldSize ==
                                                    Scheme::FieldSize::AT_LEAST_USERS;
    const uint32_t most = bounded ? std::min(m_settings.fieldSize, MAX_USERS) : MAX_USERS;
    return report.kind == Report::HELLO && m_roster.GetSize() < most
               ? std::nullopt
               : std::optional(DropReason::UNKNOWN_SINK);
}

uint32_t
Sender::Admit(uint32_t id)
{
    m_roster.Add(id);
    m_roster[m_roster.GetSize() - 1].echo.reset();
    TransferSettings grown = m_settings;
    grown.sinks.resize(m_roster.GetSize());
    grown.Resolve(); // throws if the field has become too small
    for (OpenGeneration& open : m_window.generations)
    {
        open.ledger.Enrol();
    }
    if (IsDiscovering())
    {
        m_lastDiscovery = m_stats.sent;
    }
    return m_roster.GetSize() - 1;
}

void
Sender::Update(uint32_t sink, const Report& report)
{
    Roster::Member& member = m_roster[sink];
    member.silence = member.probes = 0;
    const bool restarted = report.life > member.life;
    if (restarted)
    {
        m_roster.Restart(sink, report.life);
    }
    const bool moved = std::exchange(member.acceptFrom, report.acceptFrom) != report.acceptFrom;
    member.acceptEnd = report.acceptEnd;
    // With acknowledgements, an open generation goes on until the sender's own record is complete.
    const uint32_t decoded = m_settings.feedback == FEEDBACK_ACK && report.decoded > 0
                                 ? FindLowest(GetOpen(), 0, report.decoded).value_or(report.decoded)
                                 : report.decoded;
    bool confirmed = decoded > 0 && m_roster.Confirm(sink, 0, decoded);
    if (report.kind == Report::DONE)
    {
        confirmed |= m_roster.Confirm(sink, report.generation, report.generation + uint64_t{1});
    }
    if (restarted || moved || confirmed)
    {
        for (OpenGeneration& open : m_window.generations)
        {
            restarted ? open.ledger.Restart(sink) : open.ledger.RenewPatience(sink);
        }
    }

    // A generation that waits for nobody may close before the report on it arrives.
    const bool hears =
        report.kind == Report::HELLO || (report.rank > 0 && report.generation >= member.absentFrom);
    if (confirmed || hears)
    {
        TakeBack(sink);
    }
}

std::optional<DropReason>
Sender::Receive(const Report& report)
{
    if (const auto reason = Screen(report))
    {
        return reason;
    }
    const bool detailed = report.kind == Report::ACK || report.kind == Report::STATE;
    OpenGeneration* const open = detailed ? m_window.Find(report.generation) : nullptr;
    Ledger* const ledger = open && open->ledger.GetPass() == report.pass ? &open->ledger : nullptr;
    if (report.generation >= m_roster.GetGenerations() ||
        report.decoded > m_roster.GetGenerations() || (ledger && !ledger->IsPlausible(report)))
    {
        return DropReason::INCONSISTENT;
    }
    const auto known = m_roster.Find(report.user);
    const uint32_t sink = known ? *known : Admit(report.user);
    if (report.life < m_roster[sink].life)
    {
        return DropReason::OUTDATED;
    }
    ++m_stats.reports;
    Update(sink, report);
    m_rounds.NoteAnswer(report);
    // An echo counts all packets, also those of generations that the sink has decoded.
    const bool echoes = report.echo && !path.IsIdeal();
    if (echoes)
    {
        m_roster.Observe(sink, *report.echo);
    }
    if (ledger && ledger->Apply(sink, report, !echoes))
    {
        TakeBack(sink);
    }
    return std::nullopt;
}

} // namespace ns3::nc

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
/// A sender that lingers serves latecomers anyway, so they prolong its discovery only so many
/// times.
constexpr uint64_t LONGEST_DISCOVERY = 4;

uint32_t
Sender::GetPatience() const
{
    // The default is five times what a sink with 90% loss needs; it may be silent until it is done.
    const uint32_t automatic = 1000 + 50 * m_settings.packets + 30 * m_settings.reportEvery;
    return m_settings.patience > 0 ? m_settings.patience : std::max(automatic, path.leastPatience);
}

void
Sender::GiveUpOnStalled()
{
    const uint32_t patience = GetPatience();
    for (const OpenGeneration& open : m_window.generations)
    {
        const Ledger& ledger = open.ledger;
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

    // Generations that take turns are like one, so their packets count together. Only cumulative
    // reports show progress before the end.
    const bool together = m_window.interleaves && m_settings.feedback == FEEDBACK_CUMULATIVE;
    m_separateUntil = together ? m_separateUntil : m_stats.sent;
    for (uint32_t sink = 0; m_stats.sent >= m_separateUntil + patience && sink < m_roster.GetSize();
         ++sink)
    {
        if (m_roster[sink].IsInNeed() && m_stats.sent >= m_roster[sink].lastProgress + patience)
        {
            GiveUp(sink, static_cast<uint16_t>(m_stats.sent));
        }
    }
}

void
Sender::SetSilentAside()
{
    if (!path.timed || !m_window.MayProbe() || IsUnheard())
    {
        return;
    }
    for (uint32_t sink = 0; sink < m_roster.GetSize(); ++sink)
    {
        Roster::Member& member = m_roster[sink];
        Attendance& attendance = member.attendance;
        if (!member.IsInNeed() || !attendance.IsSilent(attendance.GetEffort()))
        {
            continue;
        }
        // A sink that has seldom been asked is judged by the others. The sink behind a full queue
        // is the hardest to hear, and the rate control needs it most.
        const double effort =
            std::max(m_roster.GetEffort(), 1 / std::max(1 - m_roster.GetLossRate(sink), 0.1));
        const Time least =
            path.leastAbsence +
            Seconds(path.samplePeriod > 0 && path.watched == member.id ? LIMITING_SINK_SECONDS : 0);

        // If no other sink is kept waiting, the open generations may as well keep what they know.
        const auto waits = [](auto& other) {
            return other.IsInNeed() && other.attendance.IsAnswering();
        };
        if (attendance.IsSilent(effort) && path.now - attendance.GetSilenceStart() >= least &&
            (!path.inBand || m_roster.HasAny(waits)))
        {
            attendance.SetAside();
            changes.push_back({member.id, Attendance::State::PRESENT, attendance.GetState()});
        }
    }
}

void
Sender::GiveUp(uint32_t sink, std::optional<uint16_t> pass)
{
    Roster::Member& member = m_roster[sink];
    changes.push_back({member.id, member.attendance.GetState(), Attendance::State::GIVEN_UP});
    member.absentFrom = m_nextGeneration;
    member.attendance.GiveUp(pass, GetPatience(), path);
}

bool
Sender::TakeBack(uint32_t sink)
{
    Roster::Member& member = m_roster[sink];
    const Attendance::State from = member.attendance.GetState();
    if (!member.attendance.TakeBack(path.now))
    {
        return false;
    }
    for (OpenGeneration& open : m_window.generations)
    {
        open.ledger.RenewPatience(sink);
    }
    changes.push_back({member.id, from, Attendance::State::PRESENT});
    return true;
}

void
Sender::Welcome(uint32_t sink, const Attendance::Gap& gap)
{
    Roster::Member& member = m_roster[sink];
    member.late = !IsDiscovering();
    m_hasLatecomer = m_hasLatecomer || member.late;

    // Where it has overheard a fair part, a new uncoded phase would repeat much of what it holds.
    const Ranges missed = member.lacking & Range(0, m_nextGeneration);
    const uint64_t packets = boost::icl::length(missed) * m_settings.packets;
    if (uint64_t{32} * gap.heard > std::min(gap.sent, packets))
    {
        member.begun += missed;
    }
    for (OpenGeneration& open : m_window.generations)
    {
        open.ledger.NoteAbsence(sink, gap.heard);
    }
}

Data
Sender::MakeProbe(Poll poll)
{
    for (const uint32_t id : poll.users)
    {
        m_roster[*m_roster.Find(id)].attendance.NoteUnanswered(path.now);
    }
    Data data;
    data.transfer = m_data.transfer;
    data.layout = m_data.layout;
    data.discovering = m_data.discovering;
    data.probe = true;
    data.SetContent(m_supply.content);
    data.poll = std::move(poll);
    return data;
}

Data
Sender::ProbeOnly(std::vector<uint32_t> ids)
{
    return MakeProbe(m_rounds.MakeProbe(std::move(ids)));
}

Data
Sender::ProbeSome(size_t most)
{
    SetSilentAside();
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
        if (!m_roster[sink].IsGivenUp() && m_roster[sink].attendance.NoteProbe(pause, patience))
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
    const bool listens = m_settings.feedback != FEEDBACK_NONE;
    return listens && report.kind == Report::HELLO && m_roster.GetSize() < most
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
        open.ledger.Enrol(IsDiscovering());
    }
    if (IsDiscovering() &&
        (!m_settings.lingers || m_stats.sent < LONGEST_DISCOVERY * m_settings.discoveryPackets))
    {
        m_lastDiscovery = m_stats.sent;
    }
    return m_roster.GetSize() - 1;
}

bool
Sender::Update(uint32_t sink, const Report& report)
{
    Roster::Member& member = m_roster[sink];

    const bool restarted = report.life > member.life;
    if (restarted)
    {
        m_roster.Restart(sink, report.life);
        m_rounds.receipts.Cancel(member.id);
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

    return confirmed;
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
    Roster::Member& member = m_roster[sink];
    const bool first = !member.attendance.GetLastSign();
    const auto gap = member.attendance.NoteReport(report.echo, path);
    const bool wasAway = path.timed && gap && (!member.IsPresent() || (first && gap->IsAbsence()));
    if (wasAway)
    {
        member.echo.reset(); // What it has missed says nothing of its losses from now on.
    }
    const bool wasLacking = !member.lacking.empty() || report.life > member.life;
    const bool confirmed = Update(sink, report);
    m_rounds.NoteAnswer(report);
    // An echo counts all packets, also those of generations that the sink has decoded.
    const bool echoes = report.echo && !path.IsIdeal();
    if (echoes)
    {
        m_roster.Observe(sink, *report.echo);
    }
    const bool progressed = ledger && ledger->Apply(sink, report, !echoes);

    // A generation that waits for nobody may close before the report on it arrives.
    const bool hears = gap && (!member.IsGivenUp() || report.kind == Report::HELLO ||
                               (report.rank > 0 && report.generation >= member.absentFrom));
    const bool back = (confirmed || progressed || hears) && TakeBack(sink);
    if (confirmed || progressed || back || !known)
    {
        member.lastProgress = m_stats.sent;
    }
    if (path.timed && (back || (first && wasAway) || !known) && !member.lacking.empty())
    {
        Welcome(sink, gap.value_or(Attendance::Gap()));
    }
    if (path.timed && member.lacking.empty() && (wasLacking || report.kind == Report::HELLO))
    {
        m_rounds.receipts.Add(member.id, m_roster.GetLossRate(sink), path);
    }
    return std::nullopt;
}

} // namespace ns3::nc

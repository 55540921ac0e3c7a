/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * How a Sender takes in reports, and admits the sinks that it did not know.
 */

#include "../wire/rules.h"
#include "sender.h"

#include <utility>

namespace ns3::nc
{

/// A sender that lingers serves latecomers anyway. So new sinks prolong its discovery only until it
/// has sent this many times TransferSettings::discoveryPackets.
constexpr uint64_t LONGEST_DISCOVERY = 4;

/// The Work of a report, beside that on null spaces.
constexpr uint64_t REPORT_STEPS = 120;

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
    OpenGeneration* const open = HasRank(report) ? m_window.Find(report.generation) : nullptr;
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
    CountSteps(REPORT_STEPS);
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

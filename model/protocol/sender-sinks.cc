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

/// Probes are rare, so one that gets no answer uses up as much patience as this many packets.
constexpr uint32_t PACKETS_PER_PROBE = 32;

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
    member.absent = true;
    member.absentFrom = m_nextGeneration;
    member.failures += std::exchange(member.failedPass, pass) != pass || !pass;
    if (onAbsence)
    {
        onAbsence(member.id, true);
    }
}

void
Sender::TakeBack(uint32_t sink)
{
    Roster::Member& member = m_roster[sink];
    if (!member.absent || member.failures >= MOST_FAILURES)
    {
        return;
    }
    member.absent = false;
    for (Ledger& ledger : m_open)
    {
        ledger.RenewPatience(sink);
    }
    if (onAbsence)
    {
        onAbsence(member.id, false);
    }
}

Data
Sender::Probe()
{
    Data data;
    data.transfer = m_data.transfer;
    data.layout = m_data.layout;
    data.probe = true;
    data.SetContent(m_supply.content);

    // No packets have this pass, so the answers say only what every report says.
    Poll& poll = data.poll.emplace();
    poll.feedback = FEEDBACK_CUMULATIVE;
    poll.pass = GetUnusedPass(m_nextPass);
    poll.users = m_roster.List(
        [](const Roster::Member& member) { return !member.absent && !member.lacking.empty(); });
    std::sort(poll.users.begin(), poll.users.end());
    const size_t awaited = poll.users.size();
    while (!poll.users.empty() && poll.users.back() - poll.users.front() >= MAX_POLL_SPAN)
    {
        poll.users.pop_back();
    }
    poll.exhaustive = poll.users.size() == awaited;
    for (const uint32_t id : poll.users)
    {
        const uint32_t sink = *m_roster.Find(id);
        if (++m_roster[sink].probes > std::max(GetPatience() / PACKETS_PER_PROBE, LEAST_PROBES))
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
    TransferSettings grown = m_settings;
    grown.sinks.resize(m_roster.GetSize());
    grown.Resolve(); // throws if the field has become too small
    for (Ledger& ledger : m_open)
    {
        ledger.Enrol();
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
    member.probes = 0;
    const bool restarted = report.life > member.life;
    if (restarted)
    {
        m_roster.Restart(sink, report.life);
    }
    const bool moved = std::exchange(member.acceptFrom, report.acceptFrom) != report.acceptFrom;
    member.acceptEnd = report.acceptEnd;
    // With acknowledgements, an open generation goes on until the sender's own record is complete.
    const uint32_t decoded =
        report.kind == Report::ACK ? std::min(report.decoded, GetLowestOpen()) : report.decoded;
    bool confirmed = decoded > 0 && m_roster.Confirm(sink, 0, decoded);
    if (report.kind == Report::DONE)
    {
        confirmed |= m_roster.Confirm(sink, report.generation, report.generation + uint64_t{1});
    }
    if (restarted || moved || confirmed)
    {
        for (Ledger& ledger : m_open)
        {
            ledger.FollowRoster(sink, restarted);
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
    Ledger* ledger = detailed ? FindOpen(report.generation) : nullptr;
    ledger = ledger && ledger->GetPass() == report.pass ? ledger : nullptr;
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
    if (ledger && ledger->Apply(sink, report))
    {
        TakeBack(sink);
    }
    return std::nullopt;
}

} // namespace ns3::nc

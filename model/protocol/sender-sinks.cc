/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * How a Sender treats silent sinks: it probes for them, sets them aside, gives up on them, and
 * takes them back.
 */

#include "../wire/rules.h"
#include "sender.h"

#include <utility>

namespace ns3::nc
{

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
    m_roster.NoteUnanswered(poll.users, path.now);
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

} // namespace ns3::nc

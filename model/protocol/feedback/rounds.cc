/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "rounds.h"

#include "../../wire/rules.h"
#include "turns.h"

namespace ns3::nc
{
namespace
{

/// In band, a sample's poll rides on this many packets. It matters less than that of a round.
constexpr uint32_t SAMPLE_LEAD = 3;

/// Of so many samples, one asks a further sink beside the watched one.
constexpr uint32_t SAMPLES_PER_TURN = 4;

/// Sinks whose answers are overdue are asked again after so many packets with no round.
constexpr uint32_t CHASE_PACKETS = 32;

/// In band, one of so many rounds asks a sink that is absent.
constexpr uint32_t ROUNDS_PER_ABSENT = 4;

/// Name the sink with node id \p id in \p poll too.
void
Name(Poll& poll, uint32_t id)
{
    const auto place = std::lower_bound(poll.users.begin(), poll.users.end(), id);
    if (place == poll.users.end() || *place != id)
    {
        poll.users.insert(place, id);
    }
}

} // namespace

Rounds::Rounds(const TransferSettings& settings, const Path& path, Roster& roster, Window& window)
    : m_settings(settings),
      m_path(path),
      m_roster(roster),
      m_window(window),
      m_unsampled(UINT32_MAX) // The first sample comes at once.
{
}

void
Rounds::Plan(const Window::Burst& burst, uint64_t sent)
{
    m_polls.clear();
    m_riding.reset();
    m_countdown = burst.packets;
    if (!burst.generation)
    {
        return;
    }
    const OpenGeneration* only = m_path.inBand ? &ChoosePolled(*burst.generation, sent) : nullptr;
    for (OpenGeneration& generation : m_window.generations)
    {
        const bool sending = &generation == burst.generation;
        if (only ? &generation == only : sending || !generation.awaited)
        {
            AddPoll(generation, sending ? m_countdown : 0, sent, sending && burst.unhurried);
        }
    }
}

OpenGeneration&
Rounds::ChoosePolled(OpenGeneration& sending, uint64_t sent)
{
    // A served generation sends no packets of its own, so its polls ride on those of another.
    OpenGeneration* polled = &sending;
    for (OpenGeneration& other : m_window.generations)
    {
        const uint64_t gap = other.policy->GetRetryGap();
        const bool rested = sent - other.lastRound >= other.policy->GetRespite();
        const bool itsTurn = sent - other.lastRound >= gap && other.lastRound < polled->lastRound;
        if (&other != &sending && other.whole && !other.awaited && other.policy->IsServed() &&
            rested && (gap < m_countdown || itsTurn))
        {
            polled = &other;
            m_countdown = std::min<uint64_t>(m_countdown, gap);
        }
    }
    return *polled;
}

void
Rounds::AddPoll(OpenGeneration& generation, uint32_t more, uint64_t sent, bool putOff)
{
    generation.lastRound = sent + m_countdown;
    Poll& poll = m_polls.emplace_back();
    poll.generation = generation.ledger.GetGeneration();
    poll.pass = generation.ledger.GetPass();
    poll.horizon = generation.ledger.GetSent() + more;
    poll.feedback = m_settings.feedback;
    if (putOff)
    {
        return;
    }
    generation.policy->PlanRound(poll, m_path.GetListRoom(), !m_path.inBand);
    if (AsksAnyone(poll))
    {
        NameAbsent(poll);
        receipts.AttachTo(poll, m_path);
    }
}

void
Rounds::NameAbsent(Poll& poll)
{
    // An absent sink that returns says hello if a poll is exhaustive, but not every poll is.
    if (!m_path.inBand || ++m_rounds % ROUNDS_PER_ABSENT != 0)
    {
        return;
    }
    auto absent = m_roster.List(
        [&](auto& member) { return !member.IsPresent() && member.Lacks(poll.generation); });
    TakeTurn(absent, m_nextAbsent, 1, INFINITY);
    if (!absent.empty())
    {
        Name(poll, absent[0]);
    }
}

std::vector<uint32_t>
Rounds::ChooseSampled()
{
    Poll poll;
    if (!m_path.watched || ++m_samples % SAMPLES_PER_TURN == 0)
    {
        poll.users = m_roster.List(&Roster::Member::IsInNeed);
        TakeTurn(poll.users, m_nextSampled, 1, INFINITY);
    }
    if (m_path.watched)
    {
        Name(poll, *m_path.watched);
    }
    return poll.users;
}

std::vector<uint32_t>
Rounds::ChooseOverdue()
{
    // The rounds of a large generation are rare. A sink that is gone would get all that it seems
    // to need, before they showed it.
    if (!m_path.inBand || !m_window.MayProbe() || m_window.blind ||
        m_unasked < std::max(CHASE_PACKETS, m_path.roundTrip) || m_countdown < 2 * POLL_LEAD)
    {
        return {};
    }
    auto ids = m_roster.List(
        [this](auto& member) { return member.IsInNeed() && member.attendance.IsOverdue(m_path); });
    const double affordable = std::exchange(m_unasked, 0) / (DATA_PER_REPORT * m_path.slotCost);
    TakeTurn(ids, m_nextProbed, std::clamp<double>(affordable, 1, MAX_USERS), m_path.GetListRoom());
    return ids;
}

Poll
Rounds::MakeSample(std::vector<uint32_t> ids)
{
    Poll poll;
    poll.kind = Poll::SAMPLE;
    poll.users = std::move(ids);
    m_roster.NoteUnanswered(poll.users, m_path.now);
    const uint32_t period = m_path.samplePeriod > 0 ? m_path.samplePeriod : SAMPLE_LEAD;
    const uint32_t lead = std::min({SAMPLE_LEAD, period, m_countdown + 1});
    poll.countdown = m_path.inBand ? lead - 1 : 0;
    return poll;
}

void
Rounds::SampleBy(Poll& poll)
{
    // The next chance comes only after the round, so it is taken a little early.
    if (m_path.samplePeriod == 0 || m_unsampled + POLL_LEAD < m_path.samplePeriod)
    {
        return;
    }
    if (m_path.watched)
    {
        Name(poll, *m_path.watched);
    }
    // A sink that is not done would not answer a poll for "done".
    poll.feedback = poll.feedback == FEEDBACK_DONE ? FEEDBACK_CUMULATIVE : poll.feedback;
    m_unsampled = 0;
}

std::optional<Poll>
Rounds::CountDown()
{
    --m_countdown;
    ++m_unsampled;
    ++m_unasked;
    if (IsRiding())
    {
        --m_riding->countdown;
        return m_riding;
    }
    m_riding.reset();
    const Poll& round = m_polls.front();
    if (m_path.inBand && AsksAnyone(round) && m_countdown < POLL_LEAD)
    {
        m_riding = round;
        m_riding->countdown = m_countdown;
        SampleBy(*m_riding);
        m_unasked = 0;
    }
    else if (m_path.samplePeriod > 0 && m_unsampled >= m_path.samplePeriod)
    {
        m_riding = MakeSample(ChooseSampled());
        m_unsampled = 0;
    }
    else if (auto overdue = ChooseOverdue(); !overdue.empty())
    {
        m_riding = MakeSample(std::move(overdue));
    }
    return m_riding;
}

Poll
Rounds::MakeProbe(size_t most)
{
    Poll poll;
    poll.kind = Poll::SAMPLE;
    poll.users = m_roster.List(&Roster::Member::IsWaitedFor);
    poll.exhaustive = TakeTurn(poll.users, m_nextProbed, most, m_path.GetListRoom());
    if (m_path.watched && most > 1)
    {
        Name(poll, *m_path.watched); // Only its answer can end a pause of the rate control.
    }
    receipts.AttachTo(poll, m_path);
    return poll;
}

Poll
Rounds::MakeProbe(std::vector<uint32_t> ids)
{
    Poll poll;
    poll.kind = Poll::SAMPLE;
    poll.users = std::move(ids);
    TakeTurn(poll.users, m_nextProbed, SIZE_MAX, m_path.GetListRoom());
    receipts.AttachTo(poll, m_path);
    return poll;
}

Poll
Rounds::MakeProbe(OpenGeneration& generation)
{
    Poll poll;
    poll.generation = generation.ledger.GetGeneration();
    poll.pass = generation.ledger.GetPass();
    poll.horizon = generation.ledger.GetSent();
    poll.feedback = FEEDBACK_CUMULATIVE;
    poll.users = m_roster.List(
        [&](auto& member) { return member.IsPresent() && member.Lacks(poll.generation); });
    poll.exhaustive = TakeTurn(poll.users, m_nextProbed, SIZE_MAX, m_path.GetListRoom());
    receipts.AttachTo(poll, m_path);
    return poll;
}

void
Rounds::Await(const Poll& poll, Time end)
{
    OpenGeneration* const open =
        poll.kind == Poll::ROUND ? m_window.Find(poll.generation) : nullptr;
    // A generation that is still going out for the first time, or in part, does not wait.
    if (open && open->whole && open->ledger.GetUnsent() == 0 && !poll.users.empty() &&
        open->ledger.GetPass() == poll.pass &&
        (!open->awaited || open->awaited->horizon <= poll.horizon))
    {
        open->awaited = {poll.horizon, poll.users, end};
    }
}

void
Rounds::NoteAnswer(const Report& report)
{
    OpenGeneration* const open = HasSubject(report) ? m_window.Find(report.generation) : nullptr;
    if (!open || !open->awaited ||
        (report.kind != Report::DONE && report.horizon < open->awaited->horizon))
    {
        return;
    }
    std::vector<uint32_t>& users = open->awaited->users;
    const auto named = std::equal_range(users.begin(), users.end(), report.user);
    users.erase(named.first, named.second);
    if (users.empty())
    {
        open->awaited.reset();
    }
}

void
Rounds::Expire(Time end)
{
    for (OpenGeneration& open : m_window.generations)
    {
        if (!open.awaited || open.awaited->end > end)
        {
            continue;
        }
        // With other feedback, a sink that works may have nothing to say.
        if (m_settings.feedback == FEEDBACK_CUMULATIVE)
        {
            m_roster.NoteUnanswered(open.awaited->users, m_path.now);
        }
        open.awaited.reset();
    }
}

std::optional<Time>
Rounds::GetOldestEnd() const
{
    std::optional<Time> oldest;
    for (const OpenGeneration& open : m_window.generations)
    {
        oldest = open.awaited ? Min(oldest.value_or(Time::Max()), open.awaited->end) : oldest;
    }
    return oldest;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "poll-schedule.h"

#include "../wire/rules.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc
{
namespace
{

/// Standard deviations by which a sink's predicted need is raised.
constexpr double MARGIN = 1;

/// The least ratio of data time to report time that a round for sparsity alone must leave.
constexpr double DATA_PER_REPORT = 8;

/// The shortest burst before a round, if there is a choice: a sink must hear one of its packets.
constexpr uint32_t SHORTEST_BURST = 2;

/// How many sinks a round asks while none has finished, if they can say nothing but that.
constexpr size_t PROBE_SIZE = 2;

} // namespace

PollSchedule::PollSchedule(const FeedbackPlan& plan, const Ledger& ledger)
    : m_plan(plan),
      m_ledger(ledger)
{
}

uint32_t
PollSchedule::CountFinished() const
{
    const auto& records = m_ledger.GetRecords();
    return std::count_if(records.begin(), records.end(), [](const auto& r) { return r.finished; });
}

bool
PollSchedule::IsProbing() const
{
    return m_plan.inBand && m_plan.kind == FEEDBACK_DONE && CountFinished() == 0;
}

bool
PollSchedule::IsChasing() const
{
    // No report is worth more than a sink's first, which settles the whole uncoded phase.
    const uint32_t coded = m_ledger.GetSent() - m_ledger.GetPackets();
    if (!m_plan.inBand || m_plan.kind != FEEDBACK_CUMULATIVE || m_plan.every != 0 ||
        m_plan.need != Scheme::Reports::OCCASIONAL || m_ledger.GetSent() < m_ledger.GetPackets() ||
        coded >= 2 * SHORTEST_BURST)
    {
        return false;
    }
    uint32_t silent = 0;
    for (uint32_t sink = 0; sink < m_ledger.GetRecords().size(); ++sink)
    {
        silent += m_ledger.IsPending(sink) && m_ledger.GetRecords()[sink].horizon == 0;
    }
    return silent > 0 && 2 * silent <= m_ledger.GetRecords().size();
}

double
PollSchedule::PredictNeed() const
{
    double most = 0;
    for (uint32_t sink = 0; sink < m_ledger.GetRecords().size(); ++sink)
    {
        if (m_ledger.IsPending(sink))
        {
            // The packets it takes to receive so many are negative binomial.
            const auto& record = m_ledger.GetRecords()[sink];
            const double missing = m_ledger.GetPackets() - record.rank;
            const double loss = m_ledger.GetRoster().GetLossRate(sink);
            const double packets = (missing + MARGIN * std::sqrt(missing * loss)) / (1 - loss);
            most = std::max(most, std::round(packets) - (m_ledger.GetSent() - record.horizon));
        }
    }
    return most;
}

bool
PollSchedule::IsServed() const
{
    return m_plan.kind == FEEDBACK_CUMULATIVE && m_plan.every == 0 &&
           m_ledger.GetSent() >= m_ledger.GetPackets() && PredictNeed() == 0;
}

uint32_t
PollSchedule::GetRetryGap() const
{
    // Silence is first put down to bad luck, and then to a sink that is slow or gone.
    const uint32_t longest = std::clamp(m_ledger.GetSent() / 16, SHORTEST_BURST, 64U);
    return std::clamp(m_fruitless, SHORTEST_BURST, longest);
}

uint32_t
PollSchedule::GetBurst() const
{
    const uint32_t sent = m_ledger.GetSent();
    const uint32_t every = m_plan.kind == FEEDBACK_CUMULATIVE ? m_plan.every : 0;
    if (m_plan.kind == FEEDBACK_ACK || every == 1 || (every == 0 && !m_plan.inBand))
    {
        return 1;
    }
    if (sent < m_ledger.GetPackets())
    {
        return m_ledger.GetPackets() - sent;
    }
    if (every > 1)
    {
        return every;
    }
    if (m_plan.kind == FEEDBACK_DONE)
    {
        return GetBlindBurst();
    }
    if (m_plan.need == Scheme::Reports::FRESH)
    {
        return 1;
    }

    if (IsChasing())
    {
        return SHORTEST_BURST;
    }

    // An estimate near total loss must not put the next round out of sight.
    double need = std::min(PredictNeed(), 2.0 * m_ledger.GetPackets() + 32);
    if (need == 0)
    {
        return GetRetryGap();
    }
    if (m_plan.need == Scheme::Reports::OCCASIONAL)
    {
        const double polled = m_ledger.GetRecords().size() - CountFinished();
        const double longest = std::max(8.0, DATA_PER_REPORT * m_plan.slotCost * polled);
        need /= std::ceil(need / longest);
    }
    return std::max<uint32_t>(std::lround(need), SHORTEST_BURST);
}

uint32_t
PollSchedule::GetBlindBurst() const
{
    // If a typical sink finishes about now, this is the spread of the sinks' finishing times.
    const double sent = m_ledger.GetSent();
    const double packets = m_ledger.GetPackets();
    const double spread = std::sqrt(sent * (sent - packets) / packets);
    double burst = GetRetryGap();
    if (IsProbing())
    {
        burst = spread;
    }
    else if (m_finished == 0)
    {
        // The last of K normal variables comes a little before sqrt(2 ln K) spreads.
        burst = 0.7 * spread * std::sqrt(2 * std::log(m_ledger.GetRecords().size()));
    }
    return std::clamp<double>(std::round(burst), SHORTEST_BURST, sent / 4 + SHORTEST_BURST);
}

std::vector<uint32_t>
PollSchedule::PlanRound()
{
    std::vector<uint32_t> ids;
    const auto& records = m_ledger.GetRecords();
    ids.reserve(records.size());
    const bool chasing = IsChasing();
    for (uint32_t sink = 0; sink < records.size(); ++sink)
    {
        // Absent sinks are asked too: that is how they come back.
        if (!records[sink].finished && (!chasing || records[sink].horizon == 0))
        {
            ids.push_back(m_ledger.GetRoster()[sink].id);
        }
    }
    const uint32_t finished = CountFinished();
    m_fruitless = finished > m_finished ? 0 : m_fruitless + 1;
    m_finished = finished;
    if (!std::is_sorted(ids.begin(), ids.end()))
    {
        std::sort(ids.begin(), ids.end());
    }

    const size_t most = IsProbing() ? PROBE_SIZE : ids.size();
    if (!m_plan.inBand || ids.empty() ||
        (ids.size() <= most && ids.back() - ids[0] < MAX_POLL_SPAN))
    {
        return ids;
    }
    const auto first =
        std::lower_bound(ids.begin(), ids.end(), m_nextToPoll > ids.back() ? 0 : m_nextToPoll);
    auto end = first;
    while (end != ids.end() && *end - *first < MAX_POLL_SPAN &&
           static_cast<size_t>(end - first) < most)
    {
        m_nextToPoll = *end++ + 1;
    }
    return {first, end};
}

} // namespace ns3::nc

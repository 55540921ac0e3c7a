/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "no-reports.h"
#include "periodic-reports.h"
#include "sampled-completion.h"
#include "timed-reports.h"
#include "turns.h"
#include "while-recoding.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc
{

std::unique_ptr<FeedbackPolicy>
FeedbackPolicy::Create(const TransferSettings& settings, const Path& path, const Ledger& ledger)
{
    const Scheme::Reports need = settings.scheme->GetTraits().reports;
    if (settings.feedback == FEEDBACK_NONE)
    {
        return std::make_unique<NoReports>(ledger);
    }
    if (!ledger.GetStock().IsWhole())
    {
        const bool each =
            !path.inBand || need == Scheme::Reports::FRESH || settings.feedback == FEEDBACK_ACK;
        const uint32_t affordable = 8 * std::max(1.0, path.slotCost * ledger.GetRecords().size());
        const uint32_t period =
            settings.reportEvery > 0 ? settings.reportEvery : (each ? 1 : affordable);
        return std::make_unique<WhileRecoding>(ledger, period);
    }
    if (settings.feedback == FEEDBACK_DONE && path.inBand)
    {
        return std::make_unique<SampledCompletion>(ledger);
    }
    if (settings.feedback != FEEDBACK_CUMULATIVE)
    {
        return std::make_unique<PeriodicReports>(ledger, 1);
    }
    if (settings.reportEvery > 0)
    {
        return std::make_unique<PeriodicReports>(ledger, settings.reportEvery);
    }
    const bool last = ledger.GetGeneration() + 1 == settings.GetLayout().GetGenerations();
    if (!path.inBand || need == Scheme::Reports::FRESH)
    {
        return std::make_unique<FreshReports>(ledger, path, last);
    }
    if (need == Scheme::Reports::OCCASIONAL)
    {
        return std::make_unique<AffordableReports>(ledger, path, last);
    }
    return std::make_unique<ReportsWhenDue>(ledger, path, last);
}

FeedbackPolicy::FeedbackPolicy(const Ledger& ledger)
    : m_ledger(ledger)
{
}

bool
FeedbackPolicy::IsServed() const
{
    return false;
}

bool
FeedbackPolicy::IsChasing() const
{
    return false;
}

uint32_t
FeedbackPolicy::GetRespite() const
{
    return 0;
}

size_t
FeedbackPolicy::GetRoundSize() const
{
    return SIZE_MAX;
}

double
FeedbackPolicy::PredictNeed(double deviations, double extra) const
{
    // The sinks that the quorum can do without are those that need most.
    const size_t dispensable = m_ledger.CountDispensable();
    std::vector<double> needs;
    double most = 0;
    for (uint32_t sink = 0; sink < m_ledger.GetRecords().size(); ++sink)
    {
        if (m_ledger.IsCounted(sink))
        {
            // The mean of the negative binomial distribution, plus a margin.
            const double missing = m_ledger.GetMissing(sink);
            const double loss = m_ledger.GetRoster().GetLossRate(sink);
            const double packets = (missing + deviations * std::sqrt(missing * loss)) / (1 - loss);
            const uint32_t unconfirmed = m_ledger.GetSent() - m_ledger.GetRecords()[sink].horizon;
            const double need = std::max(std::round(packets) + extra - unconfirmed, 0.0);
            most = std::max(most, need);
            if (dispensable > 0)
            {
                needs.push_back(need);
            }
        }
    }
    std::sort(needs.begin(), needs.end(), std::greater<>());
    return dispensable == 0 ? most : (dispensable < needs.size() ? needs[dispensable] : 0);
}

double
FeedbackPolicy::PredictHeard(uint32_t sink) const
{
    const uint32_t unconfirmed = m_ledger.GetSent() - m_ledger.GetRecords()[sink].horizon;
    return unconfirmed * (1 - m_ledger.GetRoster().GetLossRate(sink));
}

double
FeedbackPolicy::PredictMissing(uint32_t sink) const
{
    if (!m_ledger.IsPending(sink))
    {
        return 0;
    }
    // A sink may be short although it should have had enough. That fades with the surplus.
    const double heard = PredictHeard(sink);
    const double spread = std::sqrt(heard) / 2 + 0.1;
    const double z = (m_ledger.GetMissing(sink) - heard) / spread;
    return z < -3 ? 0 : spread * (std::max(z, 0.0) + std::log1p(std::exp(-std::abs(z))));
}

bool
FeedbackPolicy::IsAnyDue() const
{
    for (uint32_t sink = 0; sink < m_ledger.GetRecords().size(); ++sink)
    {
        if (m_ledger.IsPending(sink) && PredictHeard(sink) >= m_ledger.GetMissing(sink))
        {
            return true;
        }
    }
    return false;
}

bool
FeedbackPolicy::IsShort() const
{
    return m_ledger.GetUnsent() > 0 || PredictNeed(MARGIN) > 0;
}

bool
FeedbackPolicy::IsExhausted() const
{
    return m_ledger.GetUnsent() == 0 && m_ledger.HasPending() && PredictNeed(3, GetSlack()) == 0;
}

uint32_t
FeedbackPolicy::GetSlack() const
{
    return 2 * SHORTEST_BURST;
}

uint32_t
FeedbackPolicy::GetSpare(uint32_t roundTrip) const
{
    // One more packet is worth its time while the chance that it is the last one needed exceeds
    // 1 / roundTrip. For each sink that chance is about exp(-z^2 / 2) / 8 at z deviations.
    const double unfinished = m_ledger.CountUnfinished();
    const double deviations = std::sqrt(2 * std::log(std::max(1.0, unfinished * roundTrip / 8)));
    return std::min<double>(PredictNeed(deviations), roundTrip);
}

uint32_t
FeedbackPolicy::GetRetryGap() const
{
    // A short silence is probably bad luck. A long one means a sink that is slow or gone.
    const uint32_t longest = std::clamp(m_ledger.GetSent() / 16, SHORTEST_BURST, 64U);
    return std::clamp(m_fruitless, SHORTEST_BURST, longest);
}

void
FeedbackPolicy::PlanRound(Poll& poll, double room, bool asksAbsent)
{
    const size_t most = GetRoundSize();
    if (most == 0)
    {
        return;
    }
    m_horizon = poll.horizon;
    std::vector<uint32_t>& ids = poll.users;
    const auto& records = m_ledger.GetRecords();
    ids.reserve(records.size());
    const bool chasing = IsChasing();
    for (uint32_t sink = 0; sink < records.size(); ++sink)
    {
        if (!m_ledger.IsFinished(sink) && (asksAbsent || m_ledger.GetRoster()[sink].IsPresent()) &&
            (!chasing || records[sink].horizon == 0))
        {
            ids.push_back(m_ledger.GetRoster()[sink].id);
        }
    }
    const uint32_t finished = m_ledger.CountFinished();
    m_fruitless = finished > m_finished ? 0 : m_fruitless + 1;
    m_finished = finished;
    if (ids.size() > most && m_nextToPoll == 0)
    {
        // Each generation begins with other sinks, so that the loss rates of all are measured.
        m_nextToPoll = ids[uint64_t{m_ledger.GetGeneration()} * most % ids.size()];
    }
    poll.exhaustive = TakeTurn(ids, m_nextToPoll, most, room) && !chasing;
}

} // namespace ns3::nc

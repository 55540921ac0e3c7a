/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tuner.h"

#include "methods.h"

#include "ns3/he-phy.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::nc::compare
{
namespace
{

/// Broadcasts that measure the losses at one bit rate.
constexpr uint32_t SURVEY_PACKETS = 400;

/// A user that loses more is out of reach. It is the limit of --loss too.
constexpr double MOST_LOSS = 0.9;

double
GetBitRate(uint32_t mcs)
{
    return HePhy::GetHeMcs(mcs).GetDataRate(20);
}

bool
IsBetter(const Outcome& a, const Outcome& b)
{
    return a.delivered == b.delivered ? a.duration < b.duration : a.delivered > b.delivered;
}

} // namespace

Tuner::Tuner(const Task& task)
    : m_task(task)
{
}

Outcome
Tuner::Run(const std::string& method, std::optional<uint32_t> mcs)
{
    Plan plan{method, mcs.value_or(0)}; // A plain broadcast delivers most at the slowest rate.
    if (method == "hedged")
    {
        plan.adaptsRate = !mcs;
    }
    else if (method != "broadcast")
    {
        const std::vector<uint32_t> rates = ListUsable(mcs);
        if (method == "gcr-ba")
        {
            return SearchBlockAck(rates);
        }
        if (method == "gcr-ur")
        {
            plan = PlanUnsolicited(rates);
        }
        else if (!mcs)
        {
            plan.userMcs = ChooseUserRates();
        }
    }
    return RunTrial(m_task, plan);
}

const std::vector<double>&
Tuner::MeasureLosses(uint32_t mcs)
{
    const auto [entry, isNew] = m_losses.try_emplace(mcs, m_task.users, m_task.loss);
    if (isNew && m_task.hall)
    {
        Task survey = m_task;
        survey.bytes = SURVEY_PACKETS * PACKET_SIZE;
        const std::vector<double> shares = RunTrial(survey, {"broadcast", mcs}).shares;
        std::transform(shares.begin(), shares.end(), entry->second.begin(), [](double share) {
            return 1 - share;
        });
    }
    return entry->second;
}

double
Tuner::MeasureWorstLoss(uint32_t mcs)
{
    const std::vector<double>& losses = MeasureLosses(mcs);
    return *std::max_element(losses.begin(), losses.end());
}

std::vector<uint32_t>
Tuner::ListUsable(std::optional<uint32_t> mcs)
{
    const uint32_t slowest = mcs.value_or(0);
    std::vector<uint32_t> rates;
    for (uint32_t rate = slowest;
         rate <= mcs.value_or(TOP_MCS) && MeasureWorstLoss(rate) <= MOST_LOSS;
         ++rate)
    {
        rates.push_back(rate);
    }
    if (rates.empty())
    {
        throw std::invalid_argument("a user loses over 90% of the frames at MCS " +
                                    std::to_string(slowest) + ", which is too much to compare");
    }
    return rates;
}

std::vector<uint32_t>
Tuner::ChooseUserRates()
{
    std::vector<uint32_t> best(m_task.users);
    for (uint32_t user = 0; user < m_task.users; ++user)
    {
        const auto carried = [&](uint32_t mcs) {
            return GetBitRate(mcs) * (1 - MeasureLosses(mcs)[user]);
        };
        for (uint32_t mcs = 1; mcs <= TOP_MCS; ++mcs)
        {
            best[user] = carried(mcs) > carried(best[user]) ? mcs : best[user];
        }
    }
    return best;
}

uint32_t
Tuner::ChooseRetries(uint32_t mcs)
{
    const double loss = MeasureWorstLoss(mcs);
    const double packets = std::ceil(static_cast<double>(m_task.bytes) / PACKET_SIZE);
    uint32_t retries = 0;
    while (std::pow(1 - std::pow(loss, retries + 1), packets) < 0.95)
    {
        ++retries;
    }
    return retries;
}

Plan
Tuner::PlanUnsolicited(const std::vector<uint32_t>& rates)
{
    Plan plan{"gcr-ur"};
    plan.mcs = *std::min_element(rates.begin(), rates.end(), [this](uint32_t a, uint32_t b) {
        return (ChooseRetries(a) + 1) / GetBitRate(a) < (ChooseRetries(b) + 1) / GetBitRate(b);
    });
    plan.retries = ChooseRetries(plan.mcs);
    return plan;
}

Outcome
Tuner::SearchBlockAck(const std::vector<uint32_t>& rates)
{
    const uint32_t guess =
        *std::max_element(rates.begin(), rates.end(), [this](uint32_t a, uint32_t b) {
            return GetBitRate(a) * (1 - MeasureWorstLoss(a)) <
                   GetBitRate(b) * (1 - MeasureWorstLoss(b));
        });
    Outcome best = RunTrial(m_task, {"gcr-ba", guess});
    for (const int step : {-1, 1})
    {
        for (uint32_t mcs = guess + step; std::count(rates.begin(), rates.end(), mcs); mcs += step)
        {
            Plan plan{"gcr-ba", mcs};
            plan.limit = best.complete == m_task.users ? *best.duration : Time::Max();
            Outcome outcome = RunTrial(m_task, plan);
            if (!IsBetter(outcome, best))
            {
                break;
            }
            best = std::move(outcome);
        }
    }
    return best;
}

} // namespace ns3::nc::compare

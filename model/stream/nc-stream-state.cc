/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-stream-state.h"

#include "ns3/nc-work.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc
{

double
LossEstimate::GetRepeatRate() const
{
    // That of a chain of two states with this rate and this variance.
    return rate + (1 - rate) * (burstiness - 1) / (burstiness + 1);
}

std::vector<double>
LossEstimate::GetShortfalls(double needed) const
{
    // The losses before the last needed packet have a negative binomial distribution. This one has
    // their mean, and a variance that is widened by the bursts and by the doubt about the rate.
    constexpr double NEGLIGIBLE = 1e-7;
    const double p = std::clamp(rate, 1e-9, 0.95);
    const double spread = burstiness * (1 + needed / packets) / (1 - p);
    const double ratio = 1 - 1 / spread;
    const double shape = needed * p / (1 - p) / (spread - 1);
    std::vector<double> chances;
    double logExactly = -shape * std::log(spread);
    for (double rest = 1; rest > NEGLIGIBLE && chances.size() < 64 + 32 * needed;)
    {
        const double m = chances.size();
        rest -= std::exp(logExactly);
        chances.push_back(std::max(rest, 0.0));
        logExactly += std::log(ratio * (shape + m) / (m + 1));
    }
    CountSteps(200 + 100 * chances.size());
    return chances;
}

uint32_t
StreamState::CountRecent(Time span) const
{
    return births.empty()
               ? 0
               : births.end() -
                     std::lower_bound(births.begin(), births.end(), births.back() - span);
}

double
StreamState::GetRoundFailure() const
{
    // A burst may last from one round to the next.
    return 1 - (1 - reportLoss) * (1 - (loss.rate + loss.GetRepeatRate()) / 2);
}

} // namespace ns3::nc

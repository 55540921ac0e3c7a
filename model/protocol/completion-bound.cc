/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "completion-bound.h"

#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <limits>
#include <map>
#include <stdexcept>

namespace ns3::nc
{

double
MeanCompletionBound(uint32_t packets, const std::vector<double>& lossRates)
{
    std::map<double, uint32_t> users;
    for (const double rate : lossRates)
    {
        if (!(rate >= 0 && rate <= 1) || packets == 0)
        {
            throw std::invalid_argument("the bound needs loss rates from 0 to 1, and a packet");
        }
        ++users[rate];
    }
    if (users.count(1))
    {
        return std::numeric_limits<double>::infinity();
    }

    // The mean is the sum over t of the chance that someone has fewer than N of t packets.
    double mean = packets;
    for (double lost = 0, unfinished = 1; unfinished > 1e-14; ++lost)
    {
        double logFinished = 0;
        for (const auto& [rate, count] : users)
        {
            logFinished += count * std::log1p(-boost::math::ibeta(lost + 1, double(packets), rate));
        }
        unfinished = -std::expm1(logFinished);
        mean += unfinished;
    }
    return mean;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_COMPARE_TRIAL_H
#define NC_COMPARE_TRIAL_H

#include "../cell/hall.h"

#include "ns3/nstime.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::nc::compare
{

/// What is the same for all methods.
struct Task
{
    uint32_t users{0};
    uint32_t bytes{0};
    double loss{0}; ///< of the erasure model
    std::optional<cell::Hall> hall;
};

/// One method, with all its settings.
struct Plan
{
    std::string method;
    uint32_t mcs{0};
    std::vector<uint32_t> userMcs{}; ///< unicast only: by user, if each has its own
    uint32_t retries{0};             ///< gcr-ur only
    bool adaptsRate{false};          ///< hedged only: whether the MCS is only its first
    Time limit{Time::Max()};         ///< the method is stopped after so long
};

/// What a plan achieved.
struct Outcome
{
    Plan plan;
    std::optional<Time> duration; ///< until the last new byte, if there was one
    uint32_t complete{0};         ///< users who hold every byte
    double delivered{0};          ///< the share of the bytes that a mean user holds
    std::vector<double> shares;   ///< the same, by user
};

/// Build a new cell, and carry out the \p task in it.
Outcome RunTrial(const Task& task, const Plan& plan);

} // namespace ns3::nc::compare

#endif // NC_COMPARE_TRIAL_H

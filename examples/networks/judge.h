/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_JUDGE_H
#define NC_NETWORKS_JUDGE_H

#include "draw.h"

namespace ns3::nc::networks
{

/// A transfer is fast enough if it takes at most so many times its bound.
constexpr double ALLOWED_RATIO = 1.5;

/// How the transfer of one draw compares with its bound.
struct Verdict
{
    enum Kind
    {
        WITHIN,      ///< all users were served within ALLOWED_RATIO times the bound
        EXPLAINED,   ///< they were served later, and a notice gave a true cause
        UNEXPLAINED, ///< they were served later, and no notice did
        UNSERVED,    ///< some user did not get the right bytes
    };

    /// @return the seconds that the transfer is compared with
    double GetBound() const;

    /// @return the transfer's time over the bound, if all users were served
    std::optional<double> GetRatio() const;

    /// @return whether \p notice names one of the true causes
    bool IsTrue(const std::string& notice) const;

    size_t CountTrueNotices() const;
    Kind GetKind() const;

    /// @return the phrases of the true causes
    std::vector<std::string> GetTruePhrases() const;

    std::string words; ///< what was drawn
    CodedBroadcastResult result;
    std::string error;        ///< the message, if the simulation ended with an exception
    double perfectPackets{0}; ///< what a perfect code sends
    double sendingTime{0};    ///< the seconds that those packets need
    double roundTrip{0};      ///< in seconds
    std::set<Cause> causes;   ///< those that were drawn or measured
};

/// Make the draw with the given \p number from \p seed, simulate it, and judge it.
Verdict Judge(uint64_t seed, uint64_t number);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_JUDGE_H

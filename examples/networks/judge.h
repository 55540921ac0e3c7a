/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_JUDGE_H
#define NC_NETWORKS_JUDGE_H

#include "perfect-source.h"

namespace ns3::nc::networks
{

/// A transfer is fast enough if it takes at most so many times its bound.
constexpr double ALLOWED_RATIO = 1.5;

/// How the transfer of one draw compares with its bound.
struct Verdict
{
    enum Kind
    {
        WITHIN,      ///< all living users were served within ALLOWED_RATIO times their bound
        EXPLAINED,   ///< they were served later, and a notice gave a true cause
        UNEXPLAINED, ///< they were served later, and no notice did
        UNSERVED,    ///< a living user did not get the data, or any user got a wrong byte
        WASTEFUL,    ///< the source sent too many packets for absent users
        UNNAMED,     ///< no notice named a user that died without the data
        DELAYED,     ///< absent users made the others slow, which no notice excuses
    };

    /// The users that join or return. Their times count from that moment.
    struct Late
    {
        std::optional<double> seconds; ///< until the last of them had the data, if all got it
        double searchTime{0};          ///< the seconds that the source may need to find them
        Effort effort;                 ///< what a perfect code needs after that
    };

    /// @return the seconds that the users that stay are compared with, if there are any
    std::optional<double> GetBound() const;

    /// @return the same for the late users
    std::optional<double> GetLateBound() const;

    /// @return the time of the users that stay over their bound, if all living users were served
    std::optional<double> GetRatio() const;

    /// @return the same for the late users
    std::optional<double> GetLateRatio() const;

    /// @return how many packets the source may send for nobody, if some users are ever absent
    std::optional<double> GetWasteLimit() const;

    /// @return how many of the dead nodes no notice names
    size_t CountUnnamed() const;

    /// @return whether \p notice says that the source gave up on nodes, all of which were absent
    bool NamesAbsent(const std::string& notice) const;

    /// @return whether \p notice names one of the true causes
    bool IsTrue(const std::string& notice) const;

    size_t CountTrueNotices() const;
    Kind GetKind() const;

    /// @return the phrases of the true causes
    std::vector<std::string> GetTruePhrases() const;

    std::string words;    ///< what was drawn
    std::string audience; ///< see Audience::GetKinds()
    CodedBroadcastResult result;
    std::string error;             ///< the message, if the simulation ended with an exception
    bool served{false};            ///< whether all living users have the data, and no byte is wrong
    std::optional<double> seconds; ///< until the last user that stays and finishes had the data
    Effort perfect;                ///< what a perfect code needs for the users that stay
    std::optional<Late> late;
    std::optional<double> steadyRatio; ///< GetRatio() of the same draw if all users stay
    double roundTrip{0};               ///< in seconds
    Effort calm;                       ///< what a perfect code needs if nothing happens
    uint64_t wasted{0};                ///< see Attendance::wasted
    std::set<uint32_t> absent;         ///< the ids of the nodes that were absent at some time
    std::set<uint32_t> dead;           ///< of those, the ones that died without the data
    std::set<Cause> causes;            ///< those that were drawn or measured
};

/// Make the draw with the given \p number from \p seed, simulate it, and judge it.
Verdict Judge(uint64_t seed, uint64_t number);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_JUDGE_H

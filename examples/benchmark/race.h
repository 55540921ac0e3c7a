/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RACE_H
#define NC_RACE_H

#include <algorithm>
#include <cmath>
#include <functional>
#include <iomanip>
#include <ostream>
#include <stdexcept>
#include <string>
#include <vector>

/**
 * @file
 * How the benchmark times two sides against each other, and how it prints the times.
 */

namespace ns3::nc::benchmark
{

/// Does piece number i of some work, checks the answer, and returns the microseconds it took.
using Contestant = std::function<double(size_t)>;

struct Outcome
{
    double oursUs;
    std::string peer; ///< empty if there is none
    double peerUs;
};

inline void
Require(bool right, const std::string& who)
{
    if (!right)
    {
        throw std::runtime_error(who + " gave a wrong answer");
    }
}

/// @return the means over the \p pieces of each side's best time in so many \p rounds
inline Outcome
Race(size_t pieces,
     size_t rounds,
     const Contestant& ours,
     const std::string& peer = "",
     const Contestant& theirs = {})
{
    Outcome outcome{0, theirs ? peer : "", 0};
    for (size_t piece = 0; piece < pieces; ++piece)
    {
        double oursBest = HUGE_VAL;
        double theirsBest = HUGE_VAL;
        for (size_t round = 0; round < rounds; ++round)
        {
            oursBest = std::min(oursBest, ours(piece));
            theirsBest = std::min(theirsBest, theirs ? theirs(piece) : 0);
        }
        outcome.oursUs += oursBest / pieces;
        outcome.peerUs += theirsBest / pieces;
    }
    return outcome;
}

/// A row of the results.
struct Case
{
    std::string name;
    std::function<Outcome()> race;
    Outcome outcome{};
};

inline void
PrintTable(std::ostream& os, const std::vector<Case>& cases)
{
    os << std::left << std::setw(26) << "case" << std::right << std::setw(12) << "ours"
       << std::setw(10) << "peer" << std::setw(12) << "theirs" << std::setw(10) << "ratio" << '\n'
       << std::fixed;
    for (const Case& row : cases)
    {
        const auto& [oursUs, peer, peerUs] = row.outcome;
        os << std::left << std::setw(26) << row.name << std::right
           << std::setprecision(oursUs < 1 ? 4 : 1) << std::setw(12) << oursUs;
        if (!peer.empty())
        {
            os << std::setw(10) << peer << std::setw(12) << peerUs << std::setprecision(2)
               << std::setw(10) << peerUs / oursUs;
        }
        os << '\n';
    }
}

} // namespace ns3::nc::benchmark

#endif // NC_RACE_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SET_COVER_H
#define NC_SET_COVER_H

#include "nc-hitting-set.h"

namespace ns3::nc
{

/// Non-empty sets over the same packets.
using SetFamily = std::vector<const PacketSet*>;

/// @return the supports of the \p spaces
SetFamily Supports(const NullSpaces& spaces);

/// A set, and how many of its members are wanted.
struct Demand
{
    const PacketSet* set;
    uint32_t count;
};

/**
 * Add packets to \p chosen until it meets every demand, or holds all of that set. Each is the
 * packet in the most sets whose demand is still open, the lowest on a tie.
 */
void MeetGreedily(std::vector<Demand> demands, PacketSet& chosen);

/// @return the greedy hitting set of at least one set; see the public overload
PacketSet GreedyHittingSet(const SetFamily& sets);

/// The outcome of an exact search that may have been cut short.
struct HittingSetSearch
{
    PacketSet best; ///< the smallest hitting set found
    bool exact;     ///< whether there is surely no smaller one
};

/// Search for a minimum hitting set of at least one set, visiting at most \p budget nodes.
HittingSetSearch MinimumHittingSet(const SetFamily& sets, uint64_t budget);

} // namespace ns3::nc

#endif // NC_SET_COVER_H

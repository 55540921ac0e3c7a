/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-hitting-set.h"
#include "packet-sets.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::nc
{

SetFamily
Supports(const NullSpaces& spaces)
{
    SetFamily sets;
    sets.reserve(spaces.size());
    for (const NullSpace* space : spaces)
    {
        sets.push_back(&space->GetSupport());
    }
    return sets;
}

PacketSet
GreedyHittingSet(const NullSpaces& spaces)
{
    return GreedyHittingSet(Supports(spaces));
}

PacketSet
GreedyHittingSet(const SetFamily& sets)
{
    if (sets.empty())
    {
        throw std::invalid_argument("a hitting set needs a user to hit, and a scheme whose traits "
                                    "ask for no reports sees none");
    }
    PacketSet chosen(sets[0]->size());
    std::vector<int32_t> hits(chosen.size()); // by packet: the open sets that hold it
    for (const PacketSet* set : sets)
    {
        ForEachMember(*set, [&](uint32_t packet) { ++hits[packet]; });
    }
    SetFamily open = sets;
    for (auto best = hits.begin(); *(best = std::max_element(hits.begin(), hits.end())) > 0;)
    {
        const size_t taken = best - hits.begin();
        chosen[taken] = true;
        const auto met = std::partition(open.begin(), open.end(), [=](const PacketSet* set) {
            return !(*set)[taken];
        });
        if (met == open.begin())
        {
            break;
        }
        std::for_each(met, open.end(), [&](const PacketSet* set) {
            ForEachMember(*set, [&](uint32_t packet) { --hits[packet]; });
        });
        open.erase(met, open.end());
    }
    return chosen;
}

} // namespace ns3::nc

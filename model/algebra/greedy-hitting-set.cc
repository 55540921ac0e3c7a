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
    std::vector<Demand> demands(sets.size());
    std::transform(sets.begin(), sets.end(), demands.begin(), [](const PacketSet* set) {
        return Demand{set, 1};
    });
    PacketSet chosen(sets[0]->size());
    MeetGreedily(std::move(demands), chosen);
    return chosen;
}

void
MeetGreedily(std::vector<Demand> demands, PacketSet& chosen)
{
    std::vector<int32_t> hits(chosen.size()); // by packet: the open demands that it would serve
    for (const Demand& demand : demands)
    {
        ForEachMember(*demand.set, [&](uint32_t packet) { ++hits[packet]; });
    }
    const auto choose = [&](uint32_t best) {
        chosen[best] = true;
        hits[best] = 0;
        for (size_t i = demands.size(); i-- > 0;)
        {
            if ((*demands[i].set)[best] && --demands[i].count == 0)
            {
                ForEachMember(*demands[i].set, [&](uint32_t packet) { --hits[packet]; });
                demands[i] = demands.back();
                demands.pop_back();
            }
        }
    };
    for (const uint32_t packet : Members(chosen))
    {
        choose(packet);
    }
    for (auto best = hits.begin(); *(best = std::max_element(hits.begin(), hits.end())) > 0;)
    {
        choose(best - hits.begin());
    }
}

} // namespace ns3::nc

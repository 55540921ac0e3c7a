/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-hitting-set.h"
#include "nc-work.h"
#include "packet-sets.h"

#include <stdexcept>
#include <utility>

namespace ns3::nc
{

/// @return the lowest of the packets that are in the most \p sets, of \p words each, if any is
static std::optional<size_t>
FindCommonest(const std::vector<uint64_t>& sets, size_t words)
{
    std::optional<size_t> commonest;
    size_t most = 0;
    for (size_t word = 0; word < words; ++word)
    {
        // The 64 packets are counted side by side: digits[d] holds binary digit d of each count.
        uint64_t digits[32];
        size_t used = 0;
        for (size_t at = word; at < sets.size(); at += words)
        {
            uint64_t carry = sets[at];
            for (size_t d = 0; d < used; ++d)
            {
                carry &= std::exchange(digits[d], digits[d] ^ carry);
            }
            digits[used] = carry;
            used += carry != 0;
        }
        uint64_t leaders = UINT64_MAX;
        size_t count = 0;
        while (used-- > 0)
        {
            const uint64_t ahead = leaders & digits[used];
            leaders = ahead != 0 ? ahead : leaders;
            count = 2 * count + (ahead != 0);
        }
        if (count > most)
        {
            most = count;
            commonest = 64 * word + __builtin_ctzll(leaders);
        }
    }
    return commonest;
}

std::vector<uint32_t>
ListPackets(const PacketSet& set)
{
    std::vector<uint32_t> members;
    members.reserve(set.count());
    ForEachMember(set, [&](uint32_t member) { members.push_back(member); });
    CountSteps(60 + 4 * set.num_blocks() + 2 * members.size());
    return members;
}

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
    return HitGreedily(Supports(spaces));
}

PacketSet
HitGreedily(const SetFamily& sets)
{
    if (sets.empty())
    {
        throw std::invalid_argument("a hitting set needs a user to hit, and a scheme whose traits "
                                    "ask for no reports sees none");
    }
    PacketSet chosen(sets[0]->size());
    const size_t words = chosen.num_blocks();
    std::vector<uint64_t> open(sets.size() * words); // the sets that are not hit yet
    for (size_t set = 0; set < sets.size(); ++set)
    {
        boost::to_block_range(*sets[set], open.data() + set * words);
    }
    CountSteps(200 + 10 * sets.size() + open.size());
    while (const auto packet = FindCommonest(open, words))
    {
        chosen.set(*packet);
        CountSteps(40 * words + 10 * open.size());
        size_t kept = 0;
        for (size_t at = 0; at < open.size(); at += words)
        {
            const uint64_t hit = open[at + *packet / 64] >> *packet % 64 & 1;
            for (size_t word = 0; word < words; ++word)
            {
                open[kept + word] = open[at + word];
            }
            kept += (1 - hit) * words;
        }
        open.resize(kept);
    }
    return chosen;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PACKET_SETS_H
#define NC_PACKET_SETS_H

#include "nc-coding-vector.h"

#include <boost/iterator/function_output_iterator.hpp>

namespace ns3::nc
{

/// Call \p visit with the place of each set bit of \p word, plus \p base, in ascending order.
template <typename Visit>
inline void
ForEachBit(uint64_t word, uint32_t base, Visit&& visit)
{
    for (; word != 0; word &= word - 1)
    {
        visit(base + __builtin_ctzll(word));
    }
}

/// Call \p visit with each member of \p set in ascending order; much faster than find_next().
template <typename Visit>
inline void
ForEachMember(const PacketSet& set, Visit&& visit)
{
    uint32_t base = 0;
    const auto visitWord = [&](uint64_t word) {
        ForEachBit(word, base, visit);
        base += 64;
    };
    boost::to_block_range(set, boost::make_function_output_iterator(std::cref(visitWord)));
}

} // namespace ns3::nc

#endif // NC_PACKET_SETS_H

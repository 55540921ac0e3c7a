/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TURNS_H
#define NC_TURNS_H

#include "../../wire/rules.h"

namespace ns3::nc
{

/**
 * Keep those of the node \p ids that fit in one poll. The others get their turn next time.
 * @param ids they are left in ascending order
 * @param next the id to begin with; it is moved on
 * @param most the most ids to keep
 * @param room the most bytes that their list may take
 * @return whether all were kept
 */
inline bool
TakeTurn(std::vector<uint32_t>& ids, uint32_t& next, size_t most, double room)
{
    if (!std::is_sorted(ids.begin(), ids.end()))
    {
        std::sort(ids.begin(), ids.end());
    }
    const auto fill = [&](auto first) {
        auto end = first;
        for (double bytes = 0; end != ids.end() && static_cast<size_t>(end - first) < most; ++end)
        {
            bytes += GetListCost(end == first ? std::nullopt : std::optional(end[-1]), *end);
            if (bytes > room)
            {
                break;
            }
        }
        return end;
    };
    if (ids.size() <= most && (8.0 * ids.size() <= room || fill(ids.begin()) == ids.end()))
    {
        return true;
    }
    const auto first = std::lower_bound(ids.begin(), ids.end(), next > ids.back() ? 0 : next);
    ids = {first, fill(first)};
    next = ids.back() + 1;
    return false;
}

} // namespace ns3::nc

#endif // NC_TURNS_H

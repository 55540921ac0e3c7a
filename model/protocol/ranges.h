/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RANGES_H
#define NC_RANGES_H

#include <boost/icl/interval_set.hpp>
#include <cstdint>
#include <optional>

namespace ns3::nc
{

/// A set of generations or bytes. Its memory grows with its gaps, not with its members.
using Ranges = boost::icl::interval_set<uint64_t>;

/// @return the numbers from \p first up to, but not including, \p end
inline Ranges::interval_type
Range(uint64_t first, uint64_t end)
{
    return Ranges::interval_type::right_open(first, end);
}

/// @return the lowest member of \p set from \p first up to, but not including, \p end
inline std::optional<uint64_t>
FindLowest(const Ranges& set, uint64_t first = 0, uint64_t end = UINT64_MAX)
{
    const auto found = first < end ? set.lower_bound(Range(first, end)) : set.end();
    if (found == set.end() || boost::icl::first(*found) >= end)
    {
        return std::nullopt;
    }
    return std::max(boost::icl::first(*found), first);
}

} // namespace ns3::nc

#endif // NC_RANGES_H

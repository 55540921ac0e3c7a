/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PATH_H
#define NC_PATH_H

#include <cstdint>

namespace ns3::nc
{

/// What the protocol knows of the way to the sinks and back. Its driver keeps this up to date.
struct Path
{
    bool inBand{false};        ///< whether reports take air time from the data
    double slotCost{0};        ///< in band: the time of one report, in data packets
    uint32_t leastPatience{0}; ///< for so many packets, a sink that is working may stay silent
    uint32_t roundTrip{0}; ///< packets sent while one travels to a sink and its report comes back

    /// The packets sent by the oldest round whose answers may still be on their way, if any.
    uint64_t oldestAwaited{UINT64_MAX};
};

} // namespace ns3::nc

#endif // NC_PATH_H

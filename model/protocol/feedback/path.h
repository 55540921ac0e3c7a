/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PATH_H
#define NC_PATH_H

#include "../../wire/rules.h"

#include "ns3/nstime.h"

#include <cmath>

namespace ns3::nc
{

/// A sink that limits the rate may be silent for this much longer than any other.
constexpr double LIMITING_SINK_SECONDS = 0.5;

/// What the protocol knows of the way to the sinks and back. Its driver keeps this up to date.
struct Path
{
    bool inBand{false};        ///< whether reports take air time from the data
    double slotCost{0};        ///< in band: the time of one report, in data packets
    uint32_t leastPatience{0}; ///< for so many packets, a sink that is working may stay silent
    uint32_t roundTrip{0}; ///< packets sent while one travels to a sink and its report comes back
    uint32_t samplePeriod{0};          ///< packets between two samples; 0 if none are needed
    std::optional<uint32_t> watched{}; ///< the node id of the sink whose samples matter most
    uint32_t headerRoom{UINT32_MAX};   ///< the largest header that lets a data packet stay whole
    uint32_t leastSilence{0}; ///< as leastPatience, for packet times in which only probes are sent

    /// Whether the driver has a clock and can send probes. Only then do the times below count.
    bool timed{false};
    Time now{};
    Time interval{};     ///< between data packets
    Time leastAbsence{}; ///< a shorter silence of a sink may only mean that it is far away

    /// @return whether reports are free and prompt, as in the paper's experiment
    bool IsIdeal() const
    {
        return !inBand && samplePeriod == 0;
    }

    /// @return the most bytes for the list of sinks in a poll
    double GetListRoom() const
    {
        // The rest of a header takes about 60 bytes, and two more sinks may join the list.
        return inBand ? std::clamp(headerRoom / 2.0 - 30, 16.0, MAX_LIST_BYTES - 16.0) : INFINITY;
    }
};

} // namespace ns3::nc

#endif // NC_PATH_H

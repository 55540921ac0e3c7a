/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_RACE_H
#define NC_STREAM_RACE_H

#include "race.h"

namespace ns3::nc::benchmark
{

/// A stream with blind repairs over a sliding window, and its losses.
struct StreamSetting
{
    uint32_t window; ///< the symbols in a repair
    uint32_t period; ///< the symbols between two repairs
    double loss;
};

/// @return the time to decode a symbol of such a stream, beside that of swif-codec if it is built
Outcome RaceStream(const StreamSetting& setting, size_t rounds);

} // namespace ns3::nc::benchmark

#endif // NC_STREAM_RACE_H

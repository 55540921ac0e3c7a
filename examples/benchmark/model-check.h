/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_MODEL_CHECK_H
#define NC_MODEL_CHECK_H

#include "race.h"
#include "workload.h"

/**
 * @file
 * This machine as a CodedBroadcastProcessor: its two figures, and the times that follow from them.
 */

namespace ns3::nc::benchmark
{

/// The attributes of a CodedBroadcastProcessor.
struct Figures
{
    double nsPerByte; ///< of sums of 16 packets out of 512, with the active kernel
    double nsPerStep; ///< of one multiply-add of a byte, with a table and no vector instructions
};

/// @return this machine's figures, at their best so far
Figures GetFigures();

/// @return the measured time of the source for a coded packet, beside that of its counted work
Outcome CheckCoding(const Setting& setting, size_t rounds);

/// @return the measured time of a user for a generation, beside that of its counted work
Outcome CheckDecoding(const Setting& setting, size_t rounds);

} // namespace ns3::nc::benchmark

#endif // NC_MODEL_CHECK_H

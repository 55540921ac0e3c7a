/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_COMPLETION_BOUND_H
#define NC_COMPLETION_BOUND_H

#include <cstdint>
#include <vector>

namespace ns3::nc
{

/// See its declaration in nc-slotted-experiment.h, where users find it.
double MeanCompletionBound(uint32_t packets, const std::vector<double>& lossRates);

} // namespace ns3::nc

#endif // NC_COMPLETION_BOUND_H

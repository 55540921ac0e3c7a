/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_MEMORY_CHECK_H
#define NC_MEMORY_CHECK_H

#include "transfer-settings.h"

namespace ns3::nc
{

/// Stands in for a loss rate that is not known.
constexpr double TYPICAL_LOSS = 0.3;

/// @return the most generations that a sender with these resolved \p settings may have open,
/// which is more if they are \p interleaved
uint32_t CountAffordableGenerations(const TransferSettings& settings, bool interleaved = false);

/**
 * Refuse at the start a simulation that would run out of memory later.
 *
 * @param settings resolved ones
 * @param users the receivers that the simulation holds
 * @param loss the share of packets that they lose, since decoders grow with its square
 * @throws std::invalid_argument with the amount, if the open generations would not fit this process
 */
void RequireMemory(const TransferSettings& settings, uint64_t users, double loss);

} // namespace ns3::nc

#endif // NC_MEMORY_CHECK_H

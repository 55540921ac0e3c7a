/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SLOTS_H
#define NC_SLOTS_H

#include "route.h"

#include "ns3/nc-messages.h"

namespace ns3::nc
{

/// The times of one round in band. All the packets that carry its poll must give the same.
struct RoundTimes
{
    Time slot;
    Time cycle; ///< the time between those packets
    Time guard; ///< between the last of them and the first slot
    bool exact; ///< whether they must keep to the cycle exactly
};

/// @return the times for so many \p users on \p route, from the \p slot and \p cycle that it needs
RoundTimes PlanRoundTimes(const Route& route, size_t users, Time slot, Time cycle);

/// Write \p times into \p poll, whose countdown is set.
void SetSlots(Poll& poll, const RoundTimes& times);

/// @return the time from the arrival of \p poll until its \p slot, counted from 0, begins
Time GetSlotStart(const Poll& poll, uint64_t slot);

} // namespace ns3::nc

#endif // NC_SLOTS_H

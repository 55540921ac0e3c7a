/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "slots.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc
{
namespace
{

/// A slot shorter than this is given in nanoseconds.
constexpr uint32_t FINE_SLOT_US = 20;

/// From this many slots on, data packets are sent at exact intervals, so that all sinks agree on
/// when their slots begin.
constexpr size_t CROWD = 30;

/// @return \p time in whole microseconds, rounded up
uint32_t
ToMicroseconds(Time time)
{
    return std::min<double>(std::ceil(time.GetNanoSeconds() / 1e3), UINT32_MAX);
}

} // namespace

RoundTimes
PlanRoundTimes(const Route& route, size_t users, Time slot, Time cycle)
{
    const Time guard = route.GetLongest(&Hop::jitter);
    const Hop& own = route.GetOwn();
    const bool crowded = users >= CROWD && route.IsDirect() && own.shared && !own.deaf;
    cycle += crowded ? guard * 3 / 2 : Time(); // Even the longest backoff is over by then.

    // A sink times its slot from the last packet that it hears, which may not be the last sent. So
    // the packets keep an exact beat where errors matter: with many slots, or very short ones.
    const bool exact = crowded || ToMicroseconds(slot) < FINE_SLOT_US;
    return {slot,
            exact && own.shared ? MicroSeconds(ToMicroseconds(cycle)) : cycle,
            guard,
            exact && own.shared && route.IsDirect()};
}

void
SetSlots(Poll& poll, const RoundTimes& times)
{
    poll.slotUs = ToMicroseconds(times.slot);
    if (poll.slotUs < FINE_SLOT_US)
    {
        poll.trimNs = (MicroSeconds(poll.slotUs) - times.slot).GetNanoSeconds();
    }
    poll.delayUs = ToMicroseconds(times.cycle * poll.countdown + times.guard);
}

Time
GetSlotStart(const Poll& poll, uint64_t slot)
{
    return MicroSeconds(poll.delayUs + slot * poll.slotUs) - NanoSeconds(slot * poll.trimNs);
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/protocol/stopwatch.h"
#include "harness.h"

namespace ns3::nc::test
{
namespace
{

/// Clocks that move only when the test moves them.
struct Clocks
{
    static std::chrono::nanoseconds ReadElapsed()
    {
        return elapsed;
    }

    static std::chrono::nanoseconds ReadUsed()
    {
        ++systemCalls;
        return used;
    }

    /// Let the thread compute for \p busyUs, and leave the processor to others for \p idleUs.
    static void Pass(int busyUs, int idleUs)
    {
        used += std::chrono::microseconds(busyUs);
        elapsed += std::chrono::microseconds(busyUs + idleUs);
    }

    static inline std::chrono::nanoseconds elapsed{};
    static inline std::chrono::nanoseconds used{};
    static inline int systemCalls = 0;
};

double
Measure(int busyUs, int idleUs)
{
    const BasicStopwatch<Clocks> stopwatch;
    Clocks::Pass(busyUs, idleUs);
    return stopwatch.GetUs();
}

void
WaitingIsNotCounted()
{
    Clocks::Pass(1000, 0);
    NC_CHECK_EQ(Measure(7, 100'000), 7.0);
    NC_CHECK_EQ(Measure(900, 51), 900.0);
}

void
EarlierWorkIsNotCounted()
{
    // Each span includes a wait, so that only the processor time can give its length.
    Clocks::Pass(1000, 0);
    NC_CHECK_EQ(Measure(200, 5000), 200.0);
    Clocks::Pass(700, 0);
    NC_CHECK_EQ(Measure(300, 5000), 300.0);

    // A reading that is shared with an earlier span may add at most 50 microseconds.
    Measure(40, 0);
    NC_CHECK_RANGE(Measure(200, 5000), 200, 250);
}

void
ShortSpansShareOneSystemCall()
{
    Clocks::Pass(1000, 0);
    Clocks::systemCalls = 0;
    for (int i = 0; i < 10; ++i)
    {
        NC_CHECK_EQ(Measure(3, 0), 3.0);
    }
    NC_CHECK_EQ(Clocks::systemCalls, 1);
}

void
CoarseTicksDoNotGiveZero()
{
    Clocks::Pass(1000, 0);
    NC_CHECK_EQ(Measure(0, 300), 300.0);
}

Suite g_suite("coded-broadcast-stopwatch",
              {{"time off the processor is not counted", WaitingIsNotCounted},
               {"work before the start is not counted", EarlierWorkIsNotCounted},
               {"short spans share one system call", ShortSpansShareOneSystemCall},
               {"a processor clock with coarse ticks does not give zero",
                CoarseTicksDoNotGiveZero}});

} // namespace
} // namespace ns3::nc::test

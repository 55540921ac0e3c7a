/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STOPWATCH_H
#define NC_STOPWATCH_H

#include <chrono>

namespace ns3::nc
{

/**
 * Measures the processor time of a short computation.
 *
 * The thread's processor-time clock is a system call that outlasts most of what is measured, so
 * the monotonic clock stands in for it. Only a span that is long enough to hide a turn of another
 * process is held against the processor time since a reading made shortly before its start.
 */
class Stopwatch
{
  public:
    Stopwatch();

    /// @return microseconds since construction, of which at most 50 were not this thread's
    double GetUs() const;

  private:
    std::chrono::steady_clock::time_point m_start;
    std::chrono::nanoseconds m_processorTime; ///< the last reading before m_start
};

} // namespace ns3::nc

#endif // NC_STOPWATCH_H

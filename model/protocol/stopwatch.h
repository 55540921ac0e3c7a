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
 * Measures the real time of a short computation. It reads the monotonic clock, because asking
 * for the thread's processor time is a system call that outlasts most of what is measured.
 */
class Stopwatch
{
  public:
    /// @return microseconds since construction
    double GetUs() const
    {
        return std::chrono::duration<double, std::micro>(Clock::now() - m_start).count();
    }

  private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point m_start{Clock::now()};
};

} // namespace ns3::nc

#endif // NC_STOPWATCH_H

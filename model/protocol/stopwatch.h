/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STOPWATCH_H
#define NC_STOPWATCH_H

#include <algorithm>
#include <chrono>
#include <ctime>

namespace ns3::nc
{

/// The two clocks of the operating system that a Stopwatch reads.
struct SystemClocks
{
    /// @return the time on a clock that never stops
    static std::chrono::nanoseconds ReadElapsed()
    {
        return std::chrono::steady_clock::now().time_since_epoch();
    }

    /// @return the processor time that this thread has used
    static std::chrono::nanoseconds ReadUsed()
    {
        timespec time{};
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
        return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
    }
};

/**
 * Measures the processor time of a short computation.
 *
 * Reading the processor time is a system call that takes longer than most of what is measured, so
 * the elapsed time stands in for it. Only a span that is long enough to hide a turn of another
 * process is compared with the processor time since a reading made shortly before its start.
 */
template <typename Clocks>
class BasicStopwatch
{
  public:
    BasicStopwatch()
    {
        thread_local std::chrono::nanoseconds lastRead = -2 * SHORT_SPAN;
        thread_local std::chrono::nanoseconds used{};
        if (m_start - lastRead > SHORT_SPAN)
        {
            used = Clocks::ReadUsed();
            lastRead = m_start = Clocks::ReadElapsed();
        }
        m_used = used;
    }

    /// @return microseconds since construction, of which at most 50 were not this thread's
    double GetUs() const
    {
        auto span = Clocks::ReadElapsed() - m_start;
        if (span > SHORT_SPAN)
        {
            // Where the system counts processor time in coarse ticks, it may not have moved.
            const auto used = Clocks::ReadUsed() - m_used;
            span = used.count() > 0 ? std::min(span, used) : span;
        }
        return std::chrono::duration<double, std::micro>(span).count();
    }

  private:
    /// The processor time is read at most this often, and shorter spans are taken as they are.
    static constexpr std::chrono::microseconds SHORT_SPAN{50};

    std::chrono::nanoseconds m_start = Clocks::ReadElapsed();
    std::chrono::nanoseconds m_used; ///< the last reading before m_start
};

using Stopwatch = BasicStopwatch<SystemClocks>;

} // namespace ns3::nc

#endif // NC_STOPWATCH_H

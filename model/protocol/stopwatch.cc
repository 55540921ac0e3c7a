/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stopwatch.h"

#include <algorithm>
#include <ctime>

namespace ns3::nc
{
namespace
{

using Clock = std::chrono::steady_clock;

/// The processor time is read at most this often, and shorter spans are taken as they are.
constexpr std::chrono::microseconds SHORT_SPAN(50);

std::chrono::nanoseconds
ReadProcessorTime()
{
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

} // namespace

Stopwatch::Stopwatch()
    : m_start(Clock::now())
{
    thread_local std::pair<Clock::time_point, std::chrono::nanoseconds> last;
    auto& [when, processorTime] = last;
    if (m_start - when > SHORT_SPAN)
    {
        processorTime = ReadProcessorTime();
        when = m_start = Clock::now();
    }
    m_processorTime = processorTime;
}

double
Stopwatch::GetUs() const
{
    std::chrono::nanoseconds span = Clock::now() - m_start;
    if (span > SHORT_SPAN)
    {
        // Where the system counts processor time in coarse ticks, it may not have moved.
        const auto used = ReadProcessorTime() - m_processorTime;
        span = used.count() > 0 ? std::min(span, used) : span;
    }
    return std::chrono::duration<double, std::micro>(span).count();
}

} // namespace ns3::nc

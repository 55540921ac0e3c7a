/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "rate-control.h"

#include <algorithm>

namespace ns3::nc
{
namespace
{

/// A wait of more than this many intervals is a queue. A shorter one may be another node's frame.
constexpr int64_t QUEUE_THRESHOLD = 3;

/// So many packets are left in a queue, so that the slowest link does not fall idle.
constexpr int64_t QUEUE_TARGET = 2;

/// The shares by which the interval is shortened, at the first step and at most.
constexpr double FIRST_STEP = 1.0 / 16;
constexpr double LARGEST_STEP = 1.0 / 4;

constexpr uint32_t LEAST_SAMPLE_PERIOD = 16;

} // namespace

void
RateControl::Describe(Time interval, Time roundTrip, Time timeout)
{
    m_least = interval;
    m_roundTrip = roundTrip;
    m_timeout = timeout;
}

double
RateControl::GetPipe() const
{
    return std::min(m_roundTrip.GetSeconds() / GetInterval().GetSeconds(), 1e6);
}

uint32_t
RateControl::GetSamplePeriod() const
{
    return std::max<uint32_t>(LEAST_SAMPLE_PERIOD, GetPipe() / 8);
}

uint64_t
RateControl::GetWindow() const
{
    // Two samples in a row may be lost before the sender has to wait.
    return 1.25 * GetPipe() + 3 * GetSamplePeriod();
}

Time
RateControl::GetHold() const
{
    return m_inFlight < GetWindow() ? m_drained : Max(m_drained, m_log.back() + m_timeout);
}

void
RateControl::NoteSent(Time now)
{
    if (m_inFlight >= GetWindow())
    {
        m_inFlight = 0; // The time-out has passed, so they have arrived or been lost.
    }
    ++m_inFlight;
    m_log.push_back(now);
    while (m_log.size() > 2 * GetWindow())
    {
        m_log.pop_front();
    }
}

void
RateControl::Add(const Sample& sample, Time now)
{
    const uint64_t later = m_log.end() - std::upper_bound(m_log.begin(), m_log.end(), sample.sent);
    m_inFlight = std::min(m_inFlight, later);

    // Another sink takes over if the slowest one has been silent for a few windows.
    if (now - m_slowestHeard > m_timeout + GetInterval() * (4 * GetWindow()))
    {
        m_slowest.reset();
    }
    if (sample.queueing > GetInterval() * QUEUE_THRESHOLD + MicroSeconds(2))
    {
        SlowDown(sample, later, now);
    }
    else if (m_slowest.value_or(sample.sink) == sample.sink)
    {
        SpeedUp(sample, now);
    }
    if (m_slowest == sample.sink)
    {
        m_slowestHeard = now;
    }
}

void
RateControl::SlowDown(const Sample& sample, uint64_t later, Time now)
{
    if (!sample.spacing.IsZero() &&
        (sample.spacing > GetInterval() || m_slowest.value_or(sample.sink) == sample.sink))
    {
        m_interval = sample.spacing;
        m_slowest = sample.sink;
    }
    m_changed = now;
    m_step = 0;
    // The later packets follow the sample's through the queue, one in each interval.
    const int64_t excess = static_cast<int64_t>(later) - QUEUE_TARGET;
    m_drained = Max(m_drained, sample.sent + sample.queueing + GetInterval() * excess);
}

void
RateControl::SpeedUp(const Sample& sample, Time now)
{
    // A sample shows the effect of a change only if it is of a packet sent well after it.
    if (IsLimiting() && sample.sent > m_changed + GetInterval() * (LEAST_SAMPLE_PERIOD / 2))
    {
        m_step = std::clamp(1.5 * m_step, FIRST_STEP, LARGEST_STEP);
        m_interval = Seconds(m_interval.GetSeconds() * (1 - m_step));
        m_changed = now;
    }
}

} // namespace ns3::nc

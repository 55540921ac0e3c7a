/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-pacer.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace ns3::nc
{
namespace
{

/// A queue that grows makes the time between packets so many times as long as it has lately been.
constexpr double BRAKE = 1.25;

/// That wears off over this time.
constexpr double RELEASE_SECONDS = 4;

/// The rate of sending is a moving mean over this time.
constexpr double BUSY_SECONDS = 0.25;

/// A queue that does not grow is taken to be full if a sink loses this share of the packets.
constexpr double OVERFLOW_SHARE = 0.25;

} // namespace

StreamPacer::StreamPacer(Route route, size_t transmitters, Time patience)
    : m_route(std::move(route)),
      m_backlogs(transmitters),
      m_patience(patience)
{
}

bool
StreamPacer::SeesDepartures() const
{
    return !m_backlogs.empty() &&
           std::all_of(m_backlogs.begin(), m_backlogs.end(), std::mem_fn(&Backlog::IsWatched));
}

bool
StreamPacer::IsDirect() const
{
    return m_route.IsDirect() && SeesDepartures();
}

bool
StreamPacer::IsKnown() const
{
    return !m_route.GetOwn().guessed || SeesDepartures() || m_brake > 0;
}

double
StreamPacer::GetStretch() const
{
    const bool exact = IsDirect() && !m_route.IsFixed();
    return std::max(exact || m_route.GetOwn().guessed ? 0.0 : 1.0, m_brake);
}

void
StreamPacer::NoteSize(uint32_t bytes)
{
    m_bytes += (bytes - m_bytes) / (m_bytes > 0 ? 32 : 1);
}

void
StreamPacer::NoteSent(uint64_t id, uint32_t bytes, bool probe, Time now)
{
    const double passed = (now - m_sent).GetSeconds();
    m_sent = now;
    m_frame = m_route.GetInterval(bytes);
    m_busy = m_busy * std::exp(-passed / BUSY_SECONDS) + m_frame.GetSeconds() / BUSY_SECONDS;
    m_brake *= std::exp(-passed / RELEASE_SECONDS);
    const Time own = m_route.GetOwn().data.Get(std::max<uint32_t>(m_bytes, bytes));
    for (Backlog& backlog : m_backlogs)
    {
        backlog.Add({id, bytes, own, m_route.GetClearance(bytes, {}), probe}, now);
    }
}

void
StreamPacer::NoteDeparture(size_t transmitter, uint64_t id, Time now)
{
    if (const auto wait = m_backlogs[transmitter].NoteDeparture(id, now))
    {
        m_wait += (*wait - m_wait) / 16;
    }
}

void
StreamPacer::NoteOtherFrame(size_t transmitter, uint32_t bytes)
{
    m_backlogs[transmitter].NoteOther(bytes);
}

void
StreamPacer::NoteEcho(uint32_t sink, const Echo& echo, double share, Time now)
{
    // A wait that stays as it is, and costs no packets, is a longer route and not a queue.
    const Time queue = MicroSeconds(echo.standingUs);
    const Time interval = GetInterval();
    const bool grows = queue > m_queue + interval || share > OVERFLOW_SHARE;
    m_queue = sink == m_sink ? Min(m_queue, queue) : m_queue;
    const Time age = MicroSeconds(static_cast<uint32_t>(now.GetMicroSeconds()) - echo.stampUs);
    if (!IsDirect() && grows && queue > Max(m_patience, interval * 4) && now - age > m_braked + m_patience && m_busy > 0)
    {
        m_brake = BRAKE * std::max(GetStretch(), 1 / m_busy);
        m_braked = now;
        m_sink = sink;
        m_queue = queue;
    }
}

Time
StreamPacer::GetSendTime() const
{
    Time time = m_sent + Seconds(m_frame.GetSeconds() * GetStretch());
    for (const Backlog& backlog : m_backlogs)
    {
        time = Max(time, backlog.GetSendTime());
    }
    return time;
}

Time
StreamPacer::GetInterval() const
{
    Time service;
    for (const Backlog& backlog : m_backlogs)
    {
        service = Max(service, SeesDepartures() ? backlog.GetServiceTime() : Time());
    }
    const double stretch = service.IsZero() && m_brake == 0 ? 1 : GetStretch();
    return std::max({service + m_route.GetClearance(m_bytes, {}),
                     Seconds(m_route.GetInterval(m_bytes).GetSeconds() * stretch),
                     NanoSeconds(1)});
}

Time
StreamPacer::GetOneWay() const
{
    return Max(m_route.GetOwn().guessed ? Time() : m_route.GetOneWay(m_bytes), m_wait);
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-pacer.h"

#include "../wire/rules.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc
{
namespace
{

/// A queue that grows is given packets at this multiple of the time between those that leave it.
constexpr double MARGIN = 1.2;

/// One measure slows the packets by at most this factor, so that a wrong one cannot stop them.
constexpr double MOST_STEP = 16;

/// A rate is measured over so many packets at least.
constexpr uint64_t MEASURED_PACKETS = 8;

/// The slowdown wears off over this time.
constexpr double RELEASE_SECONDS = 4;

/// A wait that so many pauses in a row have not ended is a longer route, and no queue.
constexpr uint32_t MOST_PAUSES = 4;

} // namespace

StreamPacer::StreamPacer(Route route, size_t transmitters, Time patience)
    : DepartureWatcher(transmitters),
      m_route(std::move(route)),
      m_patience(patience)
{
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
StreamPacer::NoteEcho(uint32_t id, const Echo& echo, Time now)
{
    if (IsDirect())
    {
        return;
    }
    Echo& mark = m_marks.try_emplace(id, echo).first->second;
    const Time standing = MicroSeconds(echo.standingUs);
    const Time patience = Max(m_patience, GetInterval() * 4);
    m_detour = id == m_pausedFor ? Min(m_detour, standing) : m_detour;
    const Time queue = standing - m_detour;
    if (echo.count >= mark.count + MEASURED_PACKETS)
    {
        // While a queue stands, packets leave it as fast as its link can take them.
        const double seconds =
            1e-6 * static_cast<int32_t>(echo.stampUs + echo.queueUs - mark.stampUs - mark.queueUs);
        const double heard = std::max<uint16_t>(echo.heard - mark.heard, 1);
        const double frame = Max(m_route.GetInterval(m_bytes), NanoSeconds(1)).GetSeconds();
        const double stretch = MARGIN * seconds / heard / frame;
        const Time before = MicroSeconds(mark.queueUs);
        const bool noStep =
            before > m_detour + patience / 2 || m_brake > 1; // A longer route makes one step.
        if (queue > patience && noStep && MicroSeconds(echo.queueUs) > before + GetInterval())
        {
            m_brake = std::clamp(stretch, m_brake, MOST_STEP * std::max(m_brake, 1.0));
        }
        mark = echo;
    }

    // A pause lets the queue drain. What would have been sent in it would have been late.
    const Time sent = now - MicroSeconds(ToClock(now) - echo.stampUs);
    if (queue <= patience)
    {
        m_pauses = id == m_pausedFor ? 0 : m_pauses;
    }
    else if (sent >= m_resumed && m_pauses < MOST_PAUSES)
    {
        m_resumed = m_sent = now + Min(queue - patience / 2, Seconds(1));
        m_pausedFor = id;
        ++m_pauses;
    }
    else if (sent >= m_resumed)
    {
        m_detour = standing;
        m_pausedFor = id;
        m_pauses = 0;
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
    const Time service = GetServiceTime();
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

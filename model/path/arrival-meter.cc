/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrival-meter.h"

#include "../wire/rules.h"

#include <algorithm>

namespace ns3::nc
{

/// A queue stands if all of so many packets have waited in it, or all those of this time.
constexpr size_t STANDING_PACKETS = 16;
constexpr int64_t STANDING_MS = 100;

void
ArrivalMeter::Add(const Stamp& stamp, bool probe, Time now)
{
    // Another sender may take over. It counts its own packets, and has its own route.
    if (m_newest && stamp.count < m_newest->stamp.count &&
        static_cast<int32_t>(stamp.us - m_newest->stamp.us) > 0)
    {
        *this = {};
    }
    // A sink that is on several of the sender's links gets a copy of each packet on every one.
    if (std::any_of(m_recent.begin(), m_recent.end(), [&](const Arrival& earlier) {
            return earlier.stamp.us == stamp.us && earlier.stamp.count == stamp.count;
        }))
    {
        return;
    }
    const Arrival arrival{stamp, now, ToClock(now) - stamp.us};
    m_recent.push_back(arrival);
    while (m_recent.size() > STANDING_PACKETS || m_recent[0].time + MilliSeconds(STANDING_MS) < now)
    {
        m_recent.pop_front();
    }
    // A probe is short, and so faster than any data packet.
    if (!probe && (!m_fastest || static_cast<int32_t>(arrival.transitUs - *m_fastest) < 0))
    {
        m_fastest = arrival.transitUs;
    }
    m_heard += !probe;

    const int32_t later = m_newest ? stamp.us - m_newest->stamp.us : 0;
    if (later < 0 && stamp.count <= m_newest->stamp.count)
    {
        // It took so much longer than the packet that has overtaken it.
        m_disorder = Max(m_disorder, now - m_newest->time + MicroSeconds(-later));
        return;
    }
    m_disorder -= m_disorder / 64;
    if (m_newest && !m_probe && !probe && stamp.count > m_newest->stamp.count)
    {
        // The sender may have been idle in between, so one long time counts little.
        const Time spacing = (now - m_newest->time) / (stamp.count - m_newest->stamp.count);
        m_spacing += m_spacing.IsZero() ? spacing : (Min(spacing, m_spacing * 8) - m_spacing) / 8;
    }
    m_newest = arrival;
    m_probe = probe;
}

uint32_t
ArrivalMeter::GetQueueUs(const Arrival& arrival) const
{
    return std::max<int32_t>(arrival.transitUs - m_fastest.value_or(arrival.transitUs), 0);
}

std::optional<Echo>
ArrivalMeter::GetEcho(Time now) const
{
    if (!m_newest)
    {
        return std::nullopt;
    }
    Echo echo;
    echo.stampUs = m_newest->stamp.us;
    echo.heldUs = (now - m_newest->time).GetMicroSeconds();
    echo.standingUs = echo.queueUs = GetQueueUs(*m_newest);
    for (const Arrival& arrival : m_recent)
    {
        echo.standingUs = std::min(echo.standingUs, GetQueueUs(arrival));
    }
    echo.disorderUs = m_disorder.GetMicroSeconds();
    echo.count = m_newest->stamp.count;
    echo.heard = m_heard;
    echo.probe = m_probe;
    return echo;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "backlog.h"

#include <algorithm>
#include <functional>

namespace ns3::nc
{
namespace
{

/// A device that holds frames back goes on sending only while it has more. So many are enough.
constexpr size_t HELD_DEPTH = 3;

/// The bytes that may wait for each byte of other traffic. At 1, two such senders would escalate.
constexpr double SHARE = 0.75;

/// No device's queue is longer.
constexpr size_t MOST_WAITING = 4096;

/// @return the wait after which \p entry is taken to be held back, or to have been dropped
Time
GetLongWait(const Backlog::Entry& entry)
{
    // The least is longer than a Wi-Fi frame of anybody else, and shorter than a beacon interval.
    return Max(entry.frame * 4, MilliSeconds(25));
}

} // namespace

Time
Backlog::GetPatience(const Entry& entry) const
{
    return m_seen ? GetLongWait(entry) + m_wait * 2 : entry.frame * 4;
}

void
Backlog::Add(Entry entry, Time now)
{
    // Wi-Fi drops a packet after half a second. A device that shows nothing for longer is not used.
    if (!m_waiting.empty() && (!m_seen || now - Max(m_waiting.front().sent, m_departure) >
                                              Seconds(1) + GetPatience(entry)))
    {
        m_watched = false;
    }
    if (m_waiting.size() == MOST_WAITING)
    {
        m_waiting.pop_front();
    }
    entry.sent = now;
    entry.otherBytes = m_otherBytes;
    m_waiting.push_back(entry);
}

std::optional<Time>
Backlog::NoteDeparture(uint64_t id, Time now)
{
    const auto isIt = [=](const Entry& entry) { return entry.id == id; };
    const auto found = std::find_if(m_waiting.begin(), m_waiting.end(), isIt);
    if (found == m_waiting.end())
    {
        return std::nullopt;
    }
    const Entry entry = *found;
    m_waiting.erase(m_waiting.begin(), found + 1); // A queue has dropped those before it.

    const Time service = now - Max(entry.sent, m_departure);
    if (!entry.probe)
    {
        m_service =
            m_service.IsZero() ? Max(service, entry.frame) : m_service + (service - m_service) / 16;
    }
    if (IsWatched() && service > GetLongWait(entry)) // The length of the first may be a mere guess.
    {
        m_heldUntil = now + service * 16;
    }
    const double others = m_otherBytes - entry.otherBytes;
    m_depth =
        std::max<size_t>(1 + SHARE * others / entry.bytes, now < m_heldUntil ? HELD_DEPTH : 1);
    m_watched = m_seen = true;
    m_wait = now - entry.sent;
    m_departure = now;
    // Where several packets wait, no pause can keep the medium free.
    m_free = m_depth > 1 ? now : now + entry.clearance;
    return m_wait;
}

Time
Backlog::GetSendTime() const
{
    return !m_watched || m_waiting.size() < m_depth ? m_free : GetOverdue();
}

Time
Backlog::GetOverdue() const
{
    // If nothing leaves, one more packet is tried each time that the wait has doubled.
    const Entry& last = m_waiting.back();
    const Time since = Max(m_waiting.front().sent, m_departure);
    return Max(last.sent, since) + Max(GetPatience(last), last.sent - since);
}

bool
DepartureWatcher::SeesDepartures() const
{
    return !m_backlogs.empty() &&
           std::all_of(m_backlogs.begin(), m_backlogs.end(), std::mem_fn(&Backlog::IsWatched));
}

Time
DepartureWatcher::GetServiceTime() const
{
    Time longest;
    for (const Backlog& backlog : m_backlogs)
    {
        longest = Max(longest, backlog.GetServiceTime());
    }
    return SeesDepartures() ? longest : Time();
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "timeline.h"

#include <algorithm>

namespace ns3::nc::networks
{

Timeline::Timeline(const Network& network)
    : m_network(network)
{
}

void
Timeline::Add(const Effect& effect)
{
    m_effects.push_back(effect);
    m_changes.push_back(std::max(effect.from, 0.0));
    m_changes.push_back(effect.until);
    std::sort(m_changes.begin(), m_changes.end());
    m_changes.erase(std::unique(m_changes.begin(), m_changes.end()), m_changes.end());
}

Effect
Timeline::Combine(const Link& link, double time) const
{
    Effect all;
    for (const Effect& effect : m_effects)
    {
        if (effect.link == &link && effect.from <= time && time < effect.until)
        {
            all.speed *= effect.speed;
            all.taken += effect.taken;
            all.halved = all.halved || effect.halved;
            all.allowed = std::min(all.allowed, effect.allowed);
            all.addedDelay += effect.addedDelay;
            all.needed = all.needed && effect.needed;
        }
    }
    return all;
}

double
Timeline::GetCapacity(double time) const
{
    double least = HUGE_VAL;
    for (const Link& link : m_network.links)
    {
        const Effect now = Combine(link, time);
        if (link.carriesData && now.needed)
        {
            const double left = std::max(now.speed - now.taken, 0.0) / (now.halved ? 2 : 1);
            least = std::min(least, std::min(left, now.allowed) / link.packetTime);
        }
    }
    return least;
}

double
Timeline::GetEnd(double from, double packets) const
{
    while (packets > 0 && from < HUGE_VAL)
    {
        const double next = *std::upper_bound(m_changes.begin(), m_changes.end(), from);
        const double capacity = GetCapacity(from);
        const double passed = capacity > 0 ? capacity * (next - from) : 0;
        if (passed >= packets)
        {
            return from + packets / capacity;
        }
        packets -= passed;
        from = next;
    }
    return from;
}

double
Timeline::CountPackets(double from, double until) const
{
    double packets = 0;
    while (from < until)
    {
        const double next = *std::upper_bound(m_changes.begin(), m_changes.end(), from);
        packets += GetCapacity(from) * (std::min(next, until) - from);
        from = next;
    }
    return packets;
}

double
Timeline::GetWayOut(const Link& link, double time) const
{
    const Effect now = Combine(link, time);
    // An outage costs capacity. It does not make the path longer.
    const double frame = link.packetTime / (now.speed > 0 ? now.speed : 1);
    return frame + link.delay + now.addedDelay + (link.before ? GetWayOut(*link.before, time) : 0);
}

double
Timeline::GetWayBack(const Link& link, double time) const
{
    if (link.wayBack)
    {
        return GetWayBack(*link.wayBack, time);
    }
    return link.reportTime + link.delay + Combine(link, time).addedDelay +
           (link.before ? GetWayBack(*link.before, time) : 0);
}

double
Timeline::GetRoundTrip(double end) const
{
    double longest = 0;
    for (const double time : m_changes)
    {
        for (const Link& link : m_network.links)
        {
            if (time <= end && link.carriesData)
            {
                longest = std::max(longest, GetWayOut(link, time) + GetWayBack(link, time));
            }
        }
    }
    return longest;
}

} // namespace ns3::nc::networks

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "perfect-source.h"

#include <algorithm>

namespace ns3::nc::networks
{
namespace
{

/// A source may take this share of a transfer, or of an absence, to notice a change.
constexpr double NOTICE_SHARE = 0.1;

/// After the longest absence it may search for so many seconds.
constexpr double LONGEST_SEARCH = 1;

/// A source with no list of its sinks may wait for new ones for so many packets.
constexpr double DISCOVERY_PACKETS = 200;

/// @return the links that lead to the users of the \p audience that are present at \p time
std::set<const Link*>
FindNeededLinks(const Network& network, const Audience& audience, double time)
{
    std::set<const Link*> needed;
    for (uint32_t user = 0; user < network.users.GetN(); ++user)
    {
        if (audience.IsPresent(user, time))
        {
            for (const Link* link = &network.GetLastLink(user); link; link = link->before)
            {
                needed.insert(link);
            }
        }
    }
    return needed;
}

} // namespace

PerfectSource::PerfectSource(const Draw& draw)
    : m_draw(draw),
      m_noticed(draw.audience),
      m_timeline(draw.timeline)
{
    for (Change& change : m_noticed.changes)
    {
        // A source that must discover its sinks does not wait for one that has not joined yet.
        if (change.kind != Change::FARTHER && !m_noticed.discovery)
        {
            change.from +=
                NOTICE_SHARE * draw.calmTime + 3 * draw.timeline.GetRoundTrip(change.from);
        }
        m_changes.insert({change.from, change.until});
    }
    for (auto time = m_changes.begin(); *time < HUGE_VAL; ++time)
    {
        const auto needed = FindNeededLinks(draw.network, m_noticed, *time);
        for (const Link& link : draw.network.links)
        {
            if (!needed.empty() && needed.count(&link) == 0)
            {
                Effect effect{&link, *time, *std::next(time)};
                effect.needed = false;
                m_timeline.Add(effect);
            }
        }
    }
}

Transfer::Losses
PerfectSource::GetLosses(double time, bool onlyLate) const
{
    Transfer::Losses losses;
    for (const auto& [user, loss] : m_draw.transfer->GetLosses())
    {
        const Change* change = m_noticed.FindChange(user);
        if (m_noticed.IsPresent(user, time) && (!onlyLate || (change && change->IsLate())))
        {
            const bool moved = change && change->kind == Change::FARTHER && time >= change->from;
            losses[user] = moved ? change->losses.at(user) : loss;
        }
    }
    return losses;
}

Effort
PerfectSource::Send(double from, double share, bool onlyLate) const
{
    Effort effort;
    for (double time = from; share > 0 && time < HUGE_VAL;)
    {
        const double next = *m_changes.upper_bound(time);
        const double whole = m_draw.transfer->CountPerfectPackets(GetLosses(time, onlyLate));
        const double end = m_timeline.GetEnd(time, share * whole);
        if (end <= next)
        {
            return {effort.packets + share * whole, end - from};
        }
        const double passed = m_timeline.CountPackets(time, next);
        effort.packets += passed;
        share -= passed / whole;
        time = next;
        effort.seconds = time - from;
    }
    return effort;
}

Effort
PerfectSource::ServeStayingUsers() const
{
    if (!m_noticed.Stays(0)) // The first user stays if any does.
    {
        return {};
    }
    const double packets = m_noticed.discovery ? DISCOVERY_PACKETS : 0;
    const double begin = m_timeline.GetEnd(0, packets);
    const Effort data = Send(begin, 1, false);
    return {packets + data.packets, begin + data.seconds};
}

Effort
PerfectSource::ServeLateUsers(double staying, double late) const
{
    const double from = m_noticed.FindLate()->until + GetSearchTime();
    const double packets = m_noticed.discovery ? DISCOVERY_PACKETS : 0;
    const double begin = m_timeline.GetEnd(from, packets);
    // The late users first listen to what the others still need, and then get what they missed.
    const Effort shared = Send(begin, staying, false);
    const Effort own = Send(begin + shared.seconds, late - staying, true);
    return {packets + shared.packets + own.packets, begin - from + shared.seconds + own.seconds};
}

double
PerfectSource::GetSearchTime() const
{
    const Change& late = *m_draw.audience.FindLate();
    return std::min(NOTICE_SHARE * (late.until - late.from), LONGEST_SEARCH);
}

} // namespace ns3::nc::networks

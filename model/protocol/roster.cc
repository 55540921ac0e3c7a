/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "roster.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::nc
{

/// The loss rate of all counts as much as this many of a sink's own packets.
constexpr double PRIOR_PACKETS = 32;

/// Older observations fade beyond this many packets, so the estimate follows a changing channel.
constexpr double MEMORY_PACKETS = 1024;

/// An outage or a congested spell is over if about so many packets have done clearly better.
constexpr double FRESH_PACKETS = 128;

Roster::Roster(uint64_t generations)
    : m_generations(generations)
{
}

void
Roster::Add(uint32_t id)
{
    if (m_numbers.try_emplace(id, m_members.size()).second)
    {
        m_members.push_back({id, Ranges(Range(0, m_generations))});
    }
}

std::vector<uint32_t>
Roster::List(const std::function<bool(const Member&)>& test) const
{
    std::vector<uint32_t> ids;
    for (const Member& member : m_members)
    {
        if (test(member))
        {
            ids.push_back(member.id);
        }
    }
    return ids;
}

bool
Roster::HasAny(const std::function<bool(const Member&)>& test) const
{
    return std::any_of(m_members.begin(), m_members.end(), test);
}

double
Roster::GetEffort() const
{
    double sum = 0;
    uint32_t heard = 0;
    for (const Member& member : m_members)
    {
        if (member.attendance.GetLastSign())
        {
            sum += member.attendance.GetEffort();
            ++heard;
        }
    }
    return heard > 0 ? sum / heard : 1;
}

bool
Roster::Confirm(uint32_t sink, uint64_t first, uint64_t end)
{
    Member& member = m_members[sink];
    if (!FindLowest(member.lacking, first, end))
    {
        return false;
    }
    member.lacking -= Range(first, end);
    member.firstLacking = FindLowest(member.lacking).value_or(UINT64_MAX);
    member.begun -= Range(first, end);
    member.attendance.NoteSuccess();
    return true;
}

void
Roster::NoteUnanswered(const std::vector<uint32_t>& ids, Time now)
{
    for (const uint32_t id : ids)
    {
        m_members[*Find(id)].attendance.NoteUnanswered(now);
    }
}

void
Roster::Restart(uint32_t sink, uint64_t life)
{
    Member& member = m_members[sink];
    member.life = life;
    member.echo.reset();
    member.lacking = Ranges(Range(0, m_generations));
    member.firstLacking = 0;
    member.begun.clear();
    member.attendance.NoteSuccess();
}

Ranges
Roster::GetLacking() const
{
    Ranges lacking;
    for (const Member& member : m_members)
    {
        if (!member.IsGivenUp())
        {
            lacking += member.lacking;
        }
    }
    return lacking;
}

std::optional<uint64_t>
Roster::Member::FindRepair(uint64_t first, uint64_t end, const Ranges& open) const
{
    end = IsPresent() ? std::min<uint64_t>(end, acceptEnd) : 0;
    auto lacked = FindLowest(lacking, std::max<uint64_t>(first, acceptFrom), end);
    while (lacked && boost::icl::contains(open, *lacked))
    {
        lacked = FindLowest(lacking, *lacked + 1, end);
    }
    return lacked;
}

std::optional<Roster::Fresh>
Roster::FindFresh(uint64_t next, const Ranges& open) const
{
    bool attended = false;
    uint64_t lowest = m_generations;
    uint64_t room = m_generations;
    for (const Member& member : m_members)
    {
        attended = attended || !member.IsGivenUp();
        const auto lacked = member.IsPresent() ? FindLowest(member.lacking, next) : std::nullopt;
        // A slow relay holds the others back. One that waits for repair does not.
        if (lacked && (*lacked < member.acceptEnd || !member.FindRepair(0, next, open)))
        {
            lowest = std::min(lowest, *lacked);
            room = std::min<uint64_t>(room, member.acceptEnd);
        }
    }
    // With nobody to wait for, each generation still goes out once: someone may be listening.
    const uint64_t chosen = attended ? lowest : next;
    return chosen < m_generations ? std::optional(Fresh{chosen, chosen < room}) : std::nullopt;
}

std::optional<uint64_t>
Roster::ChooseRepair(uint64_t first, uint64_t end, const Ranges& open) const
{
    std::optional<uint64_t> lowest;
    for (const Member& member : m_members)
    {
        const auto lacked = member.FindRepair(first, lowest.value_or(end), open);
        lowest = lacked ? lacked : lowest;
    }
    return lowest;
}

void
Roster::Observe(uint32_t sink, uint32_t heard, uint32_t offered)
{
    Member& member = m_members[sink];
    m_heard -= member.heard;
    m_offered -= member.offered;
    member.offered += offered;
    member.heard = std::min(member.heard + heard, member.offered);
    if (member.offered > MEMORY_PACKETS)
    {
        member.heard *= MEMORY_PACKETS / member.offered;
        member.offered = MEMORY_PACKETS;
    }
    m_heard += member.heard;
    m_offered += member.offered;
}

void
Roster::Observe(uint32_t sink, const Echo& echo)
{
    Member& member = m_members[sink];
    if (member.echo && echo.count <= member.echo->count)
    {
        return;
    }
    const auto last = std::exchange(member.echo, echo);
    if (!last)
    {
        return;
    }
    const uint16_t heard = echo.heard - last->heard;
    const uint32_t offered = std::min<uint64_t>(echo.count - last->count, UINT16_MAX);
    Observe(sink, heard, offered);

    const double kept = std::max(1 - offered / FRESH_PACKETS, 0.0);
    member.freshOffered = member.freshOffered * kept + offered;
    member.freshHeard = std::min(member.freshHeard * kept + heard, member.freshOffered);
    const double expected = member.freshOffered * member.heard / std::max(member.offered, 1.0);
    const double variance = expected * (1 - member.heard / std::max(member.offered, 1.0));
    if (member.freshHeard > expected + 3 * std::sqrt(variance) + 1)
    {
        m_heard += member.freshHeard - std::exchange(member.heard, member.freshHeard);
        m_offered += member.freshOffered - std::exchange(member.offered, member.freshOffered);
    }
}

double
Roster::GetLossRate(uint32_t sink) const
{
    const Member& member = m_members[sink];
    return 1 - (member.heard + PRIOR_PACKETS * GetCommonShare()) / (member.offered + PRIOR_PACKETS);
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "roster.h"

#include <algorithm>

namespace ns3::nc
{

/// The loss rate of all counts as much as this many of a sink's own packets.
constexpr double PRIOR_PACKETS = 32;

/// Older observations fade beyond this many packets, so the estimate follows a changing channel.
constexpr double MEMORY_PACKETS = 1024;

void
Roster::Add(uint32_t id)
{
    if (m_numbers.try_emplace(id, m_members.size()).second)
    {
        m_members.push_back({id});
    }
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

double
Roster::GetLossRate(uint32_t sink) const
{
    const Member& member = m_members[sink];
    const double common = (m_heard + 1) / (m_offered + 2);
    return 1 - (member.heard + PRIOR_PACKETS * common) / (member.offered + PRIOR_PACKETS);
}

} // namespace ns3::nc

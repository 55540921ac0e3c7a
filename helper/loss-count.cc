/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "loss-count.h"

#include <algorithm>
#include <map>

namespace ns3::nc
{

/// Few bursts of losses have so many packets.
constexpr uint64_t LONG_GAP = 64;

LossCount::LossCount(size_t users)
    : m_users(users)
{
}

bool
LossCount::Note(size_t number, uint64_t sequence, uint64_t sent, Time now)
{
    User& user = m_users[number];
    if (sequence >= user.end)
    {
        // Hardly any burst of losses is this long in both packets and time.
        const uint64_t gap = sequence - user.end;
        user.away +=
            user.heard == 0 || (gap >= LONG_GAP && now - user.last >= Seconds(1)) ? gap : 0;
        user.last = now;
        user.recent <<= sequence + 1 - user.end;
        user.end = sequence + 1;
    }
    if (const uint64_t age = user.end - 1 - sequence; age < user.recent.size())
    {
        if (user.recent[age])
        {
            return false;
        }
        user.recent[age] = true;
    }
    ++user.heard;
    user.depth = std::max(user.depth, sent - sequence);
    return true;
}

LossCount::Totals
LossCount::GetTotals(uint64_t sent, bool ended, const std::vector<Stay>& stays) const
{
    // A packet has passed a user once it has reached anybody who is at least as far away.
    std::map<uint64_t, uint64_t, std::greater<>> passed; // by depth
    for (const User& user : m_users)
    {
        passed[user.depth] = std::max(passed[user.depth], user.end);
    }
    uint64_t furthest = 0;
    for (auto& [depth, end] : passed)
    {
        end = furthest = std::max(furthest, end);
    }
    Totals totals;
    for (size_t number = 0; number < m_users.size(); ++number)
    {
        const User& user = m_users[number];

        // A user that has heard nothing is taken to be as far away as the furthest.
        const auto [depth, end] = user.heard > 0 ? *passed.find(user.depth) : *passed.begin();
        const uint64_t onTheWay = depth > 0 || ended ? depth : sent;
        uint64_t offered = std::max(end, sent - std::min(onTheWay, sent));
        if (stays[number] == Stay::VISIT)
        {
            offered = user.end - user.away;
        }
        else if (stays[number] == Stay::UNTIL_DONE && offered >= user.end + LONG_GAP)
        {
            offered = user.end;
        }
        totals.offered += offered;
        totals.missed += offered - std::min(user.heard, offered);
    }
    return totals;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "receipts.h"

#include "turns.h"

#include <cmath>

namespace ns3::nc
{

void
Receipts::Add(uint32_t id, double loss, const Path& path)
{
    constexpr double RISK = 1e-3;
    const double copies = std::ceil(std::log(RISK) / std::log(std::clamp(loss, 0.1, 0.8)));
    m_left[id] = path.inBand ? copies : 1;
}

void
Receipts::AttachTo(Poll& poll, const Path& path)
{
    if (m_left.empty())
    {
        return;
    }
    double room = path.GetListRoom();
    for (size_t i = 0; i < poll.users.size(); ++i)
    {
        room -= GetListCost(i > 0 ? std::optional(poll.users[i - 1]) : std::nullopt, poll.users[i]);
    }
    if (room < GetListCost(std::nullopt, 0))
    {
        return;
    }
    for (const auto& [id, left] : m_left)
    {
        poll.confirmed.push_back(id);
    }
    TakeTurn(poll.confirmed, m_next, SIZE_MAX, room);
    for (const uint32_t id : poll.confirmed)
    {
        if (--m_left[id] == 0)
        {
            m_left.erase(id);
        }
    }
}

} // namespace ns3::nc

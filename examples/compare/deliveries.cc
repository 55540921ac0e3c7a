/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "deliveries.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

namespace ns3::nc::compare
{

Deliveries::Deliveries(std::vector<uint8_t> data, uint32_t users, Time limit)
    : m_data(std::move(data)),
      m_held(users, std::vector<bool>(m_data.size())),
      m_counts(users),
      m_start(Simulator::Now()),
      m_limit(limit)
{
}

void
Deliveries::Add(uint32_t user, uint64_t offset, const std::vector<uint8_t>& bytes)
{
    if (offset + bytes.size() > m_data.size() ||
        !std::equal(bytes.begin(), bytes.end(), m_data.data() + offset))
    {
        throw std::runtime_error("user " + std::to_string(user) + " received wrong bytes at " +
                                 std::to_string(offset));
    }
    const auto first = m_held[user].begin() + offset;
    if (const auto fresh = std::count(first, first + bytes.size(), false))
    {
        std::fill_n(first, bytes.size(), true);
        m_counts[user] += fresh;
        m_latest = Simulator::Now();
    }
}

const std::vector<uint8_t>&
Deliveries::GetData() const
{
    return m_data;
}

uint32_t
Deliveries::CountComplete() const
{
    return std::count(m_counts.begin(), m_counts.end(), m_data.size());
}

double
Deliveries::GetShare() const
{
    return std::accumulate(m_counts.begin(), m_counts.end(), 0.0) / m_counts.size() / m_data.size();
}

std::vector<double>
Deliveries::GetShares() const
{
    std::vector<double> shares(m_counts.begin(), m_counts.end());
    for (double& share : shares)
    {
        share /= m_data.size();
    }
    return shares;
}

std::optional<Time>
Deliveries::GetDuration() const
{
    return m_latest ? std::optional(*m_latest - m_start) : std::nullopt;
}

bool
Deliveries::IsOver() const
{
    const Time now = Simulator::Now();
    return now - m_start > m_limit || now - m_latest.value_or(m_start) > Seconds(60);
}

} // namespace ns3::nc::compare

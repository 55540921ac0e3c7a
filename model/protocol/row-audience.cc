/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "row-audience.h"

#include "ns3/nc-work.h"

#include <algorithm>

namespace ns3::nc
{

RowAudience::RowAudience(const Ledger& ledger)
    : m_ledger(ledger),
      m_pivots(ledger.GetStock().GetPivots())
{
    const size_t users = ledger.GetNullSpaces().size();
    if (users == 0)
    {
        return;
    }

    // A hitting set takes the lowest packet on a tie, so the lightest rows come first.
    std::vector<uint32_t> weights(ledger.GetPackets());
    for (const uint32_t pivot : m_pivots)
    {
        weights[pivot] = ledger.GetStock().GetWeight(pivot);
    }
    std::sort(m_pivots.begin(), m_pivots.end(), [&](uint32_t a, uint32_t b) {
        return std::pair(weights[a], a) < std::pair(weights[b], b);
    });
    CountSteps(4 * ledger.GetPackets() + 40 * m_pivots.size());
    std::vector<std::optional<uint32_t>> rowOf(ledger.GetPackets());
    for (uint32_t row = 0; row < m_pivots.size(); ++row)
    {
        rowOf[m_pivots[row]] = row;
    }

    // The factor of a row in a vector that was sent is the vector's coefficient at its pivot.
    m_recent.resize(std::min(ledger.GetSent(), Report::WINDOW));
    for (uint32_t age = 0; age < m_recent.size(); ++age)
    {
        CountSteps(20 + 5 * users + 8 * ledger.GetRecent(age).GetWeight());
        for (const auto& [packet, coefficient] : ledger.GetRecent(age))
        {
            if (rowOf[packet])
            {
                m_recent[age].Set(*rowOf[packet], coefficient);
            }
        }
    }
    m_listeners.reserve(users);
    for (size_t user = 0; user < users; ++user)
    {
        NullSpace lacking(ledger.GetField(), m_pivots.size());
        for (uint32_t age = m_recent.size(); age-- > 0;)
        {
            if (ledger.IsHeld(ledger.GetSinkNumber(user), ledger.GetSent() - 1 - age))
            {
                lacking.Add(m_recent[age]);
            }
        }
        if (lacking.GetDimension() > 0)
        {
            m_listeners.push_back({user, std::move(lacking)});
            m_lacking.push_back(&m_listeners.back().lacking);
        }
    }
}

CodingVector
RowAudience::Expand(const CodingVector& rows) const
{
    CodingVector factors;
    for (const auto& [row, factor] : rows)
    {
        factors.Set(m_pivots[row], factor);
    }
    return m_ledger.GetStock().Combine(factors);
}

const Field&
RowAudience::GetField() const
{
    return m_ledger.GetField();
}

uint32_t
RowAudience::GetGeneration() const
{
    return m_ledger.GetGeneration();
}

uint32_t
RowAudience::GetPackets() const
{
    return m_pivots.size();
}

uint32_t
RowAudience::GetSent() const
{
    return m_ledger.GetSent();
}

const NullSpaces&
RowAudience::GetNullSpaces() const
{
    return m_lacking;
}

uint32_t
RowAudience::GetSinkNumber(size_t user) const
{
    return m_ledger.GetSinkNumber(m_listeners.at(user).user);
}

double
RowAudience::GetLossRate(size_t user) const
{
    return m_ledger.GetLossRate(m_listeners.at(user).user);
}

bool
RowAudience::HasLossRates() const
{
    return m_ledger.HasLossRates();
}

uint32_t
RowAudience::GetUnconfirmed(size_t user) const
{
    return m_ledger.GetUnconfirmed(m_listeners.at(user).user);
}

const CodingVector&
RowAudience::GetRecent(uint32_t age) const
{
    return m_recent.at(age);
}

const NullSpace&
RowAudience::GetBestCase(size_t user) const
{
    const Listener& listener = m_listeners.at(user);
    if (!listener.bestCase)
    {
        listener.bestCase = listener.lacking;
        for (uint32_t age = GetUnconfirmed(user); age-- > 0;)
        {
            listener.bestCase->Add(m_recent[age]);
        }
    }
    return *listener.bestCase;
}

} // namespace ns3::nc

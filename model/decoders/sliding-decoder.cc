/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sliding-decoder.h"

namespace ns3::nc
{

/// So many symbols are kept after their time, for combinations that have been overtaken.
constexpr uint64_t SPARE_SYMBOLS = 32;

void
SlidingDecoder::Extend(uint64_t end)
{
    while (GetEnd() < end)
    {
        m_system.AddFree(GetEnd());
        m_symbols.emplace_back();
    }
}

void
SlidingDecoder::Forget(uint64_t oldest)
{
    if (oldest <= m_oldest)
    {
        return;
    }
    m_oldest = oldest;
    m_system.Forget(oldest, m_sum);
    if (oldest > GetEnd())
    {
        m_symbols.clear();
        m_base = oldest;
    }
    Trim();
}

void
SlidingDecoder::Trim()
{
    // The first lacking symbol is always free.
    const uint64_t lacking = m_system.GetFree().empty() ? GetEnd() : m_system.GetFree().front();
    for (; m_base + SPARE_SYMBOLS < m_oldest || m_base + MAX_SPAN < lacking; ++m_base)
    {
        m_symbols.pop_front();
    }
}

bool
SlidingDecoder::Add(uint64_t first,
                    const CodingVector& vector,
                    Symbol payload,
                    std::vector<Known>& known)
{
    if (vector.GetWeight() == 0 || first + vector.begin()->packet < m_base)
    {
        return false;
    }
    const auto learn = [&](uint64_t number, Symbol& bytes) {
        auto& place = m_symbols[number - m_base];
        place = std::make_shared<const Symbol>(std::move(bytes));
        known.push_back({number, place});
    };
    const Term last = *(vector.end() - 1);
    if (vector.GetWeight() == 1 && last.coefficient == 1 && first + last.packet >= GetEnd())
    {
        // Most packets are new symbols, which no equation has.
        Extend(first + last.packet);
        m_symbols.emplace_back();
        CountSteps(60 + CountCopySteps(payload.size()));
        learn(first + last.packet, payload);
        Trim();
        return true;
    }

    Extend(first + last.packet + 1);
    if (m_system.CountFree(first + last.packet + 1) == 0)
    {
        return false;
    }
    m_sum.Add(payload, 1);
    for (const auto& [packet, coefficient] : vector)
    {
        if (const auto& symbol = m_symbols[first + packet - m_base])
        {
            m_sum.Add(*symbol, coefficient);
        }
        else if (first + packet < m_oldest)
        {
            m_sum.Clear();
            return false;
        }
    }
    CountSteps(5 * vector.GetWeight());
    SlidingSystem::Solved solved;
    const bool innovative = m_system.Add(first, vector, m_sum, solved);
    for (auto& [number, bytes] : solved)
    {
        learn(number, bytes);
    }
    Trim();
    return innovative;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "symbol-sum.h"

#include <utility>

namespace ns3::nc
{

Symbol
SymbolSum::Take(Element scale)
{
    const Field& field = m_arithmetic->GetField();
    size_t longest = 0;
    for (auto& [symbol, factor] : m_parts)
    {
        factor = field.Multiply(factor, scale);
        longest = std::max(longest, symbol->size());
    }
    if (m_parts.size() == 1 && m_parts[0].second == 1)
    {
        CountSteps(CountCopySteps(longest));
        return *std::exchange(m_parts, {})[0].first;
    }

    // The bytes that the long symbols all have are added in one pass, and the others one by one.
    size_t common = longest;
    for (const auto& [symbol, factor] : m_parts)
    {
        common = 8 * symbol->size() >= 7 * longest ? std::min(common, symbol->size()) : common;
    }
    Symbol sum(longest);
    Combination combination(*m_arithmetic, common, m_parts.size());
    for (const auto& [symbol, factor] : m_parts)
    {
        if (symbol->size() >= common)
        {
            combination.Add(symbol->data(), factor);
        }
    }
    if (common > 0)
    {
        combination.WriteTo(sum.data());
    }
    Work work{0, 0, 40 + 10 * m_parts.size()};
    for (const auto& [symbol, factor] : m_parts)
    {
        if (const size_t done = symbol->size() >= common ? common : 0; done < symbol->size())
        {
            m_arithmetic->MultiplyAdd(&sum[done], &(*symbol)[done], factor, symbol->size() - done);
        }
        work.payloadBytes += symbol->size();
    }
    CountWork(work);
    m_operations += m_parts.size();
    m_parts.clear();
    return sum;
}

void
SymbolSum::AddTo(Symbol& target, const Symbol& source, Element factor)
{
    if (factor != 0 && !source.empty())
    {
        target.resize(std::max(target.size(), source.size()));
        m_arithmetic->MultiplyAdd(target.data(), source.data(), factor, source.size());
        CountWork({source.size(), 0, 20});
        ++m_operations;
    }
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SYMBOL_SUM_H
#define NC_SYMBOL_SUM_H

#include "combination.h"

namespace ns3::nc
{

/// The bytes of a symbol of a stream, or of a combination of symbols. Further bytes count as zero.
using Symbol = std::vector<uint8_t>;

/// A combination of a stream's symbols lies within so many consecutive ones.
constexpr uint32_t MAX_SPAN = 512;

/// @return the field of all streams
inline const Field&
GetStreamField()
{
    return Field::Get(256);
}

/// Adds up multiples of symbols. They may differ in size, and the sum is as long as the longest.
class SymbolSum
{
  public:
    /// Add \p factor times \p symbol, which must stay as it is until Take().
    void Add(const Symbol& symbol, Element factor)
    {
        if (factor != 0 && !symbol.empty())
        {
            m_parts.emplace_back(&symbol, factor);
        }
    }

    /// @return \p scale times the sum. Then it starts again.
    Symbol Take(Element scale = 1);

    /// Start again.
    void Clear()
    {
        m_parts.clear();
    }

    /// \p target += \p factor * \p source
    void AddTo(Symbol& target, const Symbol& source, Element factor);

    /// @return how many multiples of symbols have been computed. A plain copy does not count.
    uint64_t GetRowOperations() const
    {
        return m_operations;
    }

  private:
    const RowArithmetic* m_arithmetic{&RowArithmetic::Get(GetStreamField())};
    std::vector<std::pair<const Symbol*, Element>> m_parts;
    uint64_t m_operations{0};
};

} // namespace ns3::nc

#endif // NC_SYMBOL_SUM_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SLIDING_SYSTEM_H
#define NC_SLIDING_SYSTEM_H

#include "../algebra/symbol-sum.h"

#include <map>

namespace ns3::nc
{

/**
 * The symbols of a stream that a sink lacks, and the equations that it holds for them.
 *
 * A lacking symbol is *free* or *bound*. Each bound symbol has one equation, which ties it to the
 * free symbols before it. So the lacking symbols below any number form a whole system of their own,
 * and they can all be decoded exactly when none of them is free.
 */
class SlidingSystem
{
  public:
    /// A bound symbol, plus these multiples of the free symbols before it, is the payload.
    struct Equation
    {
        std::vector<uint8_t> factors; ///< one for each of those symbols, the oldest first
        Symbol payload{};             ///< empty where only the coefficients matter
    };

    /// Symbols that have been decoded, with their numbers.
    using Solved = std::vector<std::pair<uint64_t, Symbol>>;

    /// Add a lacking \p symbol, which is later than all others.
    void AddFree(uint64_t symbol)
    {
        m_free.push_back(symbol);
    }

    /// Likewise, one that the \p factors tie to all the free symbols so far.
    void AddBound(uint64_t symbol, std::vector<uint8_t> factors)
    {
        m_bound.emplace(symbol, Equation{std::move(factors)});
    }

    /**
     * Take in a combination of symbols.
     * @param first the symbol that packet 0 of the \p vector stands for
     * @param sum holds its payload, less the symbols that are not lacking; is empty afterwards
     * @param[out] solved gets the symbols that it decodes
     * @return whether it was innovative
     */
    bool Add(uint64_t first, const CodingVector& vector, SymbolSum& sum, Solved& solved);

    /// Drop the symbols below \p oldest, and keep all that the equations say of the others.
    void Forget(uint64_t oldest, SymbolSum& sum);

    /// @return the free symbols, ascending
    const std::vector<uint64_t>& GetFree() const
    {
        return m_free;
    }

    /// @return how many free symbols are below \p end
    size_t CountFree(uint64_t end) const
    {
        return std::lower_bound(m_free.begin(), m_free.end(), end) - m_free.begin();
    }

    /// @return the equations, by their bound symbols
    const std::map<uint64_t, Equation>& GetBound() const
    {
        return m_bound;
    }

    /// Call visit(symbol, equation) for the lacking symbols in turn, until it returns false.
    /// A free symbol has a null equation.
    template <typename Visit>
    void ForEach(Visit visit) const
    {
        auto free = m_free.begin();
        auto bound = m_bound.begin();
        for (bool more = true; more && (free != m_free.end() || bound != m_bound.end());)
        {
            if (bound == m_bound.end() || (free != m_free.end() && *free < bound->first))
            {
                more = visit(*free++, static_cast<const Equation*>(nullptr));
            }
            else
            {
                more = visit(bound->first, &bound->second);
                ++bound;
            }
        }
    }

  private:
    /// Move the equations from \p symbol on that have no free symbol left to \p solved.
    void Harvest(uint64_t symbol, Solved& solved);

    std::vector<uint64_t> m_free;
    std::map<uint64_t, Equation> m_bound;
};

} // namespace ns3::nc

#endif // NC_SLIDING_SYSTEM_H

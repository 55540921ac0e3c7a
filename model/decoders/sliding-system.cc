/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sliding-system.h"

namespace ns3::nc
{
namespace
{

/// \p target += \p factor * \p source, which is no longer
void
AddFactors(std::vector<uint8_t>& target, const std::vector<uint8_t>& source, Element factor)
{
    static const Field& field = GetStreamField();
    for (size_t i = 0; factor != 0 && i < source.size(); ++i)
    {
        target[i] ^= field.Multiply(source[i], factor);
    }
    CountSteps(5 + 2 * source.size());
}

} // namespace

bool
SlidingSystem::Add(uint64_t first, const CodingVector& vector, SymbolSum& sum, Solved& solved)
{
    // The coefficients come first, so that a useless packet costs no work on payloads.
    std::vector<uint8_t> factors;
    if (vector.GetWeight() > 0)
    {
        const uint64_t end = first + (vector.end() - 1)->packet + 1;
        const auto factorOf = [&](uint64_t symbol) { return vector.Get(symbol - first); };
        factors.resize(CountFree(end));
        for (size_t i = CountFree(first); i < factors.size(); ++i)
        {
            factors[i] = factorOf(m_free[i]);
        }
        for (auto at = m_bound.lower_bound(first); at != m_bound.end() && at->first < end; ++at)
        {
            const Element factor = factorOf(at->first);
            AddFactors(factors, at->second.factors, factor);
            sum.Add(at->second.payload, factor);
        }
    }
    CountSteps(40 + 10 * factors.size());
    while (!factors.empty() && factors.back() == 0)
    {
        factors.pop_back();
    }
    if (factors.empty())
    {
        sum.Clear();
        return false;
    }

    // The newest free symbol that is left becomes bound.
    const Element scale = GetStreamField().Divide(1, factors.back());
    factors.pop_back();
    const size_t place = factors.size();
    const uint64_t symbol = m_free[place];
    Equation equation{std::vector<uint8_t>(place), sum.Take(scale)};
    AddFactors(equation.factors, factors, scale);
    for (auto at = m_bound.upper_bound(symbol); at != m_bound.end(); ++at)
    {
        Equation& later = at->second;
        const Element factor = later.factors[place];
        later.factors.erase(later.factors.begin() + place);
        AddFactors(later.factors, equation.factors, factor);
        sum.AddTo(later.payload, equation.payload, factor);
    }
    m_free.erase(m_free.begin() + place);
    m_bound.emplace(symbol, std::move(equation));
    Harvest(symbol, solved);
    return true;
}

void
SlidingSystem::Harvest(uint64_t symbol, Solved& solved)
{
    for (auto at = m_bound.lower_bound(symbol); at != m_bound.end();)
    {
        const auto& factors = at->second.factors;
        CountSteps(10);
        if (std::any_of(factors.rbegin(), factors.rend(), [](uint8_t f) { return f != 0; }))
        {
            ++at;
            continue;
        }
        solved.emplace_back(at->first, std::move(at->second.payload));
        at = m_bound.erase(at);
    }
}

void
SlidingSystem::Forget(uint64_t oldest, SymbolSum& sum)
{
    m_bound.erase(m_bound.begin(), m_bound.lower_bound(oldest));
    if (m_bound.empty())
    {
        m_free.erase(m_free.begin(), m_free.begin() + CountFree(oldest));
    }
    while (!m_free.empty() && m_free.front() < oldest)
    {
        // The first equation with this symbol removes it from the others, and is then used up.
        const auto used = std::find_if(m_bound.begin(), m_bound.end(), [](const auto& entry) {
            return entry.second.factors[0] != 0;
        });
        if (used != m_bound.end())
        {
            const size_t place = used->second.factors.size();
            for (auto at = std::next(used); at != m_bound.end(); ++at)
            {
                auto& [factors, payload] = at->second;
                const Element factor = GetStreamField().Divide(factors[0], used->second.factors[0]);
                AddFactors(factors, used->second.factors, factor);
                factors.insert(factors.begin() + place, factor);
                sum.AddTo(payload, used->second.payload, factor);
            }
            m_free.insert(m_free.begin() + place, used->first);
            m_bound.erase(used);
        }
        m_free.erase(m_free.begin());
        for (auto& [symbol, equation] : m_bound)
        {
            equation.factors.erase(equation.factors.begin());
        }
        CountSteps(20 * m_bound.size());
    }
}

} // namespace ns3::nc

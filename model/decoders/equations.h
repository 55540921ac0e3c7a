/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_EQUATIONS_H
#define NC_EQUATIONS_H

#include "ns3/nc-coding-vector.h"

#include <boost/range/iterator_range_core.hpp>

namespace ns3::nc
{

/// Stands for the slot of a packet that no slot holds yet. It is above every slot.
constexpr uint16_t UNSOLVED = 0x8000;

/// The packets that a decoder has stored, each with its terms that were unsolved on arrival.
class Equations
{
  public:
    /// Add the terms from \p first to \p end, whose sum is in \p slot. So many \p more may follow.
    void Add(uint16_t slot, const Term* first, const Term* end, size_t more)
    {
        if (m_slots.empty())
        {
            // Room for them all, if the others are about as heavy as this one.
            m_slots.reserve(more + 1);
            m_starts.reserve(more + 2);
            m_terms.reserve((more + 1) * std::min<size_t>(more + 1, 2 * (end - first) + 2));
        }
        m_slots.push_back(slot);
        m_terms.insert(m_terms.end(), first, end);
        m_starts.push_back(m_terms.size());
    }

    size_t GetCount() const
    {
        return m_slots.size();
    }

    /// @return the number of terms of them all
    size_t GetWeight() const
    {
        return m_terms.size();
    }

    /// @return the slot of \p row. Later rows have higher slots.
    uint16_t GetSlot(size_t row) const
    {
        return m_slots[row];
    }

    boost::iterator_range<const Term*> GetAllTerms() const
    {
        return {m_terms.data(), m_terms.data() + m_terms.size()};
    }

    boost::iterator_range<const Term*> GetTerms(size_t row) const
    {
        return {m_terms.data() + m_starts[row], m_terms.data() + m_starts[row + 1]};
    }

  private:
    boost::container::small_vector<uint16_t, 32> m_slots;
    boost::container::small_vector<uint32_t, 33> m_starts{0U}; ///< in m_terms, and its end
    boost::container::small_vector<Term, 64> m_terms;
};

} // namespace ns3::nc

#endif // NC_EQUATIONS_H

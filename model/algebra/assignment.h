/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ASSIGNMENT_H
#define NC_ASSIGNMENT_H

#include "nc-hitting-set.h"

namespace ns3::nc
{

/// Linear forms in the coefficients of some packets. The aim is to make every form non-zero.
class LinearForms
{
  public:
    /// The forms given by \p entries, row after row, in the \p packets.
    LinearForms(std::vector<uint32_t> packets, std::vector<Element> entries);

    /// From each of the \p spaces, the first row that meets \p support.
    LinearForms(const NullSpaces& spaces, const PacketSet& support);

    /// Sequential Assignment. With more forms than elements it favours the earlier forms.
    CodingVector AssignSequentially(const Field& field, const Draw& draw = {}) const;

    /// SBES: set the forms to 1 in turn, as far as that is consistent.
    CodingVector SolveEquations(const Field& field, const Draw& draw = {}) const;

  private:
    size_t Rows() const
    {
        return m_packets.empty() ? 0 : m_entries.size() / m_packets.size();
    }

    Element At(size_t row, size_t column) const
    {
        return m_entries[row * m_packets.size() + column];
    }

    /// @return the column that has no zero, if any
    std::optional<size_t> FindFullColumn() const;

    std::vector<uint32_t> m_packets; ///< by column
    std::vector<Element> m_entries;
};

} // namespace ns3::nc

#endif // NC_ASSIGNMENT_H

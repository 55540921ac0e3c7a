/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_EARLY_SOLVER_H
#define NC_EARLY_SOLVER_H

#include "../algebra/row-arithmetic.h"

#include "ns3/nc-coding-vector.h"

namespace ns3::nc
{

/**
 * Finds the combination of a decoder's slots that equals a source packet, before rank N.
 *
 * The decoder puts off its elimination until rank N, when it can choose the cheapest pivots. A
 * reader that wants a packet sooner must not disturb that, so this class keeps an echelon form of
 * its own. Each row says that a combination of unknowns equals a combination of slots.
 */
class EarlySolver
{
  public:
    /// For equations in the \p unknowns, whose payloads fill the slots from \p firstSlot on.
    EarlySolver(const RowArithmetic& arithmetic, const PacketSet& unknowns, uint32_t firstSlot);

    /// @return the slot that the next Add() describes
    uint32_t GetNextSlot() const
    {
        return m_firstSlot + m_rows.size() / m_size;
    }

    /// Note that the next slot holds the terms from \p first to \p end, which are innovative.
    void Add(const Term* first, const Term* end);

    /**
     * Write to \p terms the slots whose sum is \p packet, which the equations must determine.
     * @return the end of those terms
     */
    Term* Express(uint32_t packet, Term* terms) const;

  private:
    /// Add earlier rows to \p row until none has its leading column. @return that column
    size_t Reduce(uint8_t* row) const;

    static constexpr uint16_t NO_ROW = UINT16_MAX;

    const RowArithmetic& m_arithmetic;
    const uint32_t m_firstSlot;
    const size_t m_unknowns;          ///< a row has so many columns for packets, then for slots
    const size_t m_size;              ///< of a row, in bytes
    std::vector<uint16_t> m_columnOf; ///< by packet
    std::vector<uint16_t> m_rowOf;    ///< by column: the row that starts there, or NO_ROW
    std::vector<uint8_t> m_rows;
};

} // namespace ns3::nc

#endif // NC_EARLY_SOLVER_H

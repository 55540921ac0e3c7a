/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_FACTORISATION_H
#define NC_FACTORISATION_H

#include "../algebra/row-arithmetic.h"

#include "ns3/nc-coding-vector.h"

#include <algorithm>

namespace ns3::nc
{

/**
 * An LU factorisation of a regular square matrix, with pivots chosen to keep it sparse.
 *
 * To solve A x = y in place: for each step in order, subtract the rows of ForEachEarlier() from
 * y[step.row] and divide by the pivot; then, in reverse order, subtract those of ForEachLater().
 * That leaves x[step.column] in y[step.row].
 *
 * The matrix is worked on as dense rows, which suit the kernels. L and U are written out as
 * lists, so that the cost of reading them follows their weight.
 */
class Factorisation
{
  public:
    /// One pivot.
    struct Step
    {
        uint16_t row;
        uint16_t column;
        Element pivot;
        uint16_t laterCount; ///< the entries of U in this row, the diagonal aside
    };

    /// Start on a zero matrix with \p order rows, keeping the memory of the last one.
    void Reset(const RowArithmetic& arithmetic, size_t order);

    /// @return the row at \p place. Before Factorise() that is its number, and it may be filled in.
    uint8_t* Row(size_t place)
    {
        return &m_matrix[place * m_size];
    }

    /// What this takes is added to \p work.
    void Factorise(Work& work);

    const std::vector<Step>& GetSteps() const
    {
        return m_steps;
    }

    /// Call visit(row, factor) for the non-zero entries of L in the row of \p step.
    template <typename Visit>
    void ForEachEarlier(const Step& step, Visit visit) const
    {
        std::for_each_n(&m_entries[step.row * m_order],
                        m_earlierCounts[step.row],
                        [&](Entry entry) { visit(entry.place, entry.value); });
    }

    /// Call visit(row, factor) for the non-zero entries of U in that row, the diagonal aside.
    template <typename Visit>
    void ForEachLater(const Step& step, Visit visit) const
    {
        const Entry* first = &m_entries[step.row * m_order + m_earlierCounts[step.row]];
        std::for_each_n(first, step.laterCount, [&](Entry entry) {
            visit(m_rowOf[entry.place], entry.value);
        });
    }

  private:
    /// A non-zero entry of L or U.
    struct Entry
    {
        uint16_t place; ///< in L the pivot's row, in U the column
        Element value;
    };

    /// Count the entries of each row and column.
    void CountEntries();

    /// @return the place of the first of the lightest open rows
    size_t FindLightest() const;

    /// Pivot on the rarest column of the open row at \p place. This fills m_pivot and a row of U.
    Step ChoosePivot(size_t place);

    /// Remove the row at \p place from the open ones. The last of them takes its place.
    void Close(size_t place);

    const RowArithmetic* m_arithmetic{nullptr};
    size_t m_order{0};
    size_t m_size{0};                      ///< of a row, in bytes
    std::vector<uint16_t> m_open;          ///< by place: a row with no pivot yet
    std::vector<uint8_t> m_matrix;         ///< by place: what is left of that row
    std::vector<int16_t> m_rowWeights;     ///< by place
    std::vector<uint16_t> m_columnWeights; ///< in the matrix as given, less the closed rows
    std::vector<Entry> m_entries;          ///< by row, m_order each: those of L, then those of U
    std::vector<uint16_t> m_earlierCounts; ///< by row: its entries of L
    std::vector<uint16_t> m_rowOf;         ///< by column: the row of its pivot
    std::vector<Step> m_steps;

    // These last for one step.
    std::vector<uint8_t> m_pivot;    ///< the pivot's row, scaled so that the pivot is -1
    std::vector<uint16_t> m_columns; ///< where that row is not zero
    std::vector<RowUpdate> m_updates;
};

} // namespace ns3::nc

#endif // NC_FACTORISATION_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_FACTORISATION_H
#define NC_FACTORISATION_H

#include "../algebra/row-arithmetic.h"

namespace ns3::nc
{

/**
 * An LU factorisation of a regular square matrix, with pivots chosen to keep it sparse.
 *
 * To solve A x = y in place: for each step in order, subtract the rows of ForEachEarlier() from
 * y[step.row] and divide by the pivot; then, in reverse order, subtract those of ForEachLater().
 * That leaves x[c] in y[GetRowOf(c)].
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
    };

    /// Start on a zero matrix with \p order rows, keeping the memory of the last one.
    void Reset(const RowArithmetic& arithmetic, size_t order);

    /// Set an entry that is still zero.
    void Set(size_t row, size_t column, Element value)
    {
        m_arithmetic->Set(Row(row), m_size, column, value);
        ++m_rowWeights[row];
        ++m_columnWeights[column];
    }

    void Factorise();

    const std::vector<Step>& GetSteps() const
    {
        return m_steps;
    }

    size_t GetRowOf(size_t column) const
    {
        return m_rowOf[column];
    }

    /// Call visit(row, factor) for the non-zero entries of L in the row of \p step.
    template <typename Visit>
    void ForEachEarlier(const Step& step, Visit visit) const
    {
        const Element* factors = &m_lower[step.row * m_steps.size()];
        for (const Step* earlier = m_steps.data(); earlier != &step; ++earlier, ++factors)
        {
            if (*factors != 0)
            {
                visit(earlier->row, *factors);
            }
        }
    }

    /// Call visit(row, factor) for the non-zero entries of U in that row, the diagonal aside.
    template <typename Visit>
    void ForEachLater(const Step& step, Visit visit) const
    {
        const uint8_t* row = &m_upper[step.row * m_size];
        for (const Step* later = &step + 1; later != m_steps.data() + m_steps.size(); ++later)
        {
            if (const Element entry = m_arithmetic->At(row, m_size, later->column))
            {
                visit(later->row, m_arithmetic->GetField().Divide(entry, step.pivot));
            }
        }
    }

  private:
    uint8_t* Row(size_t row)
    {
        return &m_upper[row * m_size];
    }

    /// @return the lightest open row, which is closed, and the rarest column in it
    Step ChoosePivot();

    const RowArithmetic* m_arithmetic{nullptr};
    size_t m_size{0};             ///< of a row, in bytes
    std::vector<uint8_t> m_upper; ///< the matrix, which turns into U
    std::vector<Element> m_lower; ///< by row and step: the entry that the step cleared
    std::vector<uint16_t> m_rowWeights;
    std::vector<uint16_t> m_columnWeights; ///< in the matrix as given, less the closed rows
    std::vector<uint16_t> m_open;          ///< the rows with no pivot yet
    std::vector<uint16_t> m_rowOf;
    std::vector<Step> m_steps;
};

} // namespace ns3::nc

#endif // NC_FACTORISATION_H

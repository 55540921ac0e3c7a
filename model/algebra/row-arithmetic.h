/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ROW_ARITHMETIC_H
#define NC_ROW_ARITHMETIC_H

#include "kernel.h"
#include "nc-coding-vector.h"
#include "nc-work.h"

#include <algorithm>

namespace ns3::nc
{

/// The constant k of the modulus y^2 + y + k that builds GF(65536) on GF(256).
constexpr Element TOWER_CONSTANT = 0x20;

/**
 * Linear algebra on rows of bytes, which are payloads or rows of a matrix.
 *
 * In a payload, a byte packs 8, 4, 2 or 1 elements. In a matrix it holds one, which is a special
 * case of that. A row over GF(65536) has an even size: its first half holds the low bytes of the
 * elements and its second half the high bytes, so the kernels of GF(256) serve it too.
 */
class RowArithmetic
{
  public:
    /// @return the arithmetic of \p field with the active kernel; it lives as long as the program
    static const RowArithmetic& Get(const Field& field);

    RowArithmetic(const Field& field, const Kernel& kernel);

    const Field& GetField() const
    {
        return m_field;
    }

    /// @return the size of a matrix row of \p count elements, padded to suit the kernels
    size_t RowSize(size_t count) const
    {
        return (count + ROW_BLOCK - 1) / ROW_BLOCK * ROW_BLOCK * (m_wide ? 2 : 1);
    }

    /// @return what a multiply-add of \p size bytes counts as, in the bytes of a Work
    size_t Weigh(size_t size) const
    {
        return m_wide ? 2 * size : size;
    }

    /// @return element \p i of a matrix row of \p size bytes
    Element At(const uint8_t* row, size_t size, size_t i) const
    {
        return m_wide ? row[i] | row[size / 2 + i] << 8 : row[i];
    }

    /// Set element \p i of a matrix row of \p size bytes.
    void Set(uint8_t* row, size_t size, size_t i, Element value) const
    {
        row[i] = value & 255;
        if (m_wide)
        {
            row[size / 2 + i] = value >> 8;
        }
    }

    static constexpr size_t NONE = SIZE_MAX; ///< no such element

    /// @return the place of the first non-zero element of a matrix row, or NONE
    size_t FindNonZero(const uint8_t* row, size_t size) const;

    /// @return the number of non-zero elements in a matrix row
    size_t CountNonZero(const uint8_t* row, size_t size) const;

    /// Write the places of a matrix row's non-zero elements to \p places. @return their end
    uint16_t* ListNonZero(const uint8_t* row, size_t size, uint16_t* places) const;

    /// What ClearColumn() has done.
    struct Cleared
    {
        RowUpdate* end; ///< of the updates, in which the factor is the entry that was cleared
        size_t witness; ///< a column in which a changed row is seldom zero, unless it is all zero
    };

    /**
     * One step of elimination: make \p column zero in the first \p count of the \p rows.
     * @param pivot the row whose multiples are added; its entry in that column must be -1
     * @param[out] updates room for \p count; gets the rows that changed, in ascending order
     * @param work gets what this takes
     */
    Cleared ClearColumn(uint8_t* rows,
                        size_t count,
                        size_t size,
                        const uint8_t* pivot,
                        size_t column,
                        RowUpdate* updates,
                        Work& work) const;

    /// @return whether a matrix row is zero. The column \p witness is looked at first, for speed.
    bool IsZero(const uint8_t* row, size_t size, size_t witness) const
    {
        return At(row, size, witness) == 0 && FindNonZero(row, size) == NONE;
    }

    /// target += the terms from \p first to \p end, whose packets number the other \p rows
    void AddRows(uint8_t* target,
                 const uint8_t* rows,
                 size_t size,
                 const Term* first,
                 const Term* end) const;

    /// Make a matrix row zero. Most are too short to pay for a call.
    static void Clear(uint8_t* row, size_t size)
    {
        std::fill_n(row, ROW_BLOCK, 0);
        if (size > ROW_BLOCK)
        {
            std::fill_n(row, size, 0);
        }
    }

    /// target = factor * source, for two different matrix rows
    void Multiply(uint8_t* target, const uint8_t* source, Element factor, size_t size) const
    {
        Clear(target, size);
        MultiplyAdd(target, source, factor, size);
    }

    /// target += factor * source
    void MultiplyAdd(uint8_t* target, const uint8_t* source, Element factor, size_t size) const
    {
        if (m_direct)
        {
            m_kernel.multiplyAdd(target, source, m_maps[factor], size);
        }
        else
        {
            MultiplyAddIndirectly(target, source, factor, size);
        }
    }

  private:
    friend class Combination;
    friend class CombinationBatch;

    /// @return a bit for each of the ROW_BLOCK elements from \p at on, set if it is not zero
    uint32_t MarkNonZero(const uint8_t* row, size_t size, size_t at) const;

    /// Kernel::updateRows for the fields in which a multiplication is not one ByteMap.
    void UpdateRowsIndirectly(uint8_t* rows,
                              const uint8_t* source,
                              RowUpdate* first,
                              RowUpdate* end,
                              size_t size) const;

    void MultiplyAddIndirectly(uint8_t* target,
                               const uint8_t* source,
                               Element factor,
                               size_t size) const;

    /// The maps from each half of a GF(65536) row to each half of its multiple.
    struct WideMaps
    {
        const ByteMap& lowToLow;
        const ByteMap& highToLow;
        const ByteMap& lowToHigh;
        const ByteMap& highToHigh;
    };

    WideMaps GetWideMaps(Element factor) const;

    const Field& m_field;
    const Field& m_byteField; ///< the field of m_maps
    Kernel m_kernel;
    bool m_wide;                 ///< whether an element takes two bytes
    bool m_direct;               ///< whether a multiplication is one ByteMap
    std::vector<ByteMap> m_maps; ///< by factor; empty in odd characteristic
};

} // namespace ns3::nc

#endif // NC_ROW_ARITHMETIC_H

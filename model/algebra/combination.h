/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_COMBINATION_H
#define NC_COMBINATION_H

#include "nc-coding-vector.h"
#include "row-arithmetic.h"

namespace ns3::nc
{

/// @return the Work::steps that a copy of \p size bytes counts as
constexpr uint64_t
CountCopySteps(size_t size)
{
    return size / 16;
}

/// Gathers multiples of payloads, and then adds them all up in one pass over the result.
class Combination
{
  public:
    /// For up to \p most payloads of \p size bytes, which must not be 0 if any is added.
    Combination(const RowArithmetic& arithmetic, size_t size, size_t most);

    /// Add \p scale times the terms from \p first to \p end. Packet i is at rows + i * stride.
    void Add(const uint8_t* rows,
             size_t stride,
             const Term* first,
             const Term* end,
             Element scale = 1);

    /// Add \p factor times \p row.
    void Add(const uint8_t* row, Element factor);

    /// Write the sum to \p target, which may be one of the rows, and start again.
    void WriteTo(uint8_t* target);

  private:
    const RowArithmetic& m_arithmetic;
    size_t m_size;
    size_t m_count{0};
    std::vector<Summand> m_summands;
    std::vector<Summand> m_highSummands; ///< GF(65536): those of the high half
    std::vector<uint8_t> m_low;          ///< GF(65536): the low half of the sum
};

/**
 * Adds combinations of the same payloads to several targets in one pass over those payloads.
 * A zero coefficient costs as much as any other, so this pays only for dense combinations.
 */
class CombinationBatch
{
  public:
    /// For up to \p most payloads of \p size bytes, of which packet i is at rows + i * stride.
    CombinationBatch(const RowArithmetic& arithmetic,
                     const uint8_t* rows,
                     size_t stride,
                     size_t size,
                     size_t most);

    /// Add the terms from \p first to \p end, which name no target, to \p target: now or later.
    void AddTo(uint8_t* target, const Term* first, const Term* end);

    /// Do all that AddTo() has put off.
    void Flush();

  private:
    const RowArithmetic& m_arithmetic;
    size_t m_parts;                ///< of a payload: its two halves in GF(65536), else 1
    size_t m_size;                 ///< of a part
    std::vector<Spread> m_spreads; ///< by packet and part
    size_t m_packets{0};           ///< one past the highest packet in use
    Spread::Targets m_targets{};
    size_t m_targetCount{0};
};

} // namespace ns3::nc

#endif // NC_COMBINATION_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RANK_TRACKER_H
#define NC_RANK_TRACKER_H

#include "../algebra/row-arithmetic.h"

#include "ns3/nc-work.h"

namespace ns3::nc
{

/**
 * Tells a decoder whether a vector is innovative, and which packets the vectors determine.
 *
 * A packet is *unseen* until a vector names it. It is then *free*, or it has a row that says how
 * it depends on the free packets. An innovative vector gives a row to one unseen or free packet,
 * and a packet is *known* once its row is zero.
 *
 * A NullSpace answers the same questions, but a source needs its basis in one fixed form. This
 * class needs no such form, and prefers an unseen packet: no other row has to change for that one.
 * So the matrix of a sparse code stays small.
 */
class RankTracker
{
  public:
    /// For so many \p packets. What it does is added to \p work.
    RankTracker(const RowArithmetic& arithmetic, uint32_t packets, Work& work);

    /// Take in the terms from \p first to \p end. @return whether they were innovative
    bool Add(const Term* first, const Term* end);

    /// Take in an uncoded \p packet, if no vector has named it. @return whether that is so
    bool AddUnseen(uint32_t packet)
    {
        const bool unseen = m_placeOf[packet] == UNSEEN;
        m_placeOf[packet] = unseen ? KNOWN : m_placeOf[packet];
        return unseen;
    }

    bool IsKnown(uint32_t packet) const
    {
        return m_placeOf[packet] == KNOWN;
    }

  private:
    /// These lists need no allocation for a small generation.
    using Indices = boost::container::small_vector<uint16_t, 32>;
    using Bytes = boost::container::small_vector<uint8_t, 512>;

    // The values of m_placeOf that are not rows.
    static constexpr uint16_t FREE = 0x4000; ///< plus the packet's column
    static constexpr uint16_t KNOWN = 0x8000;
    static constexpr uint16_t UNSEEN = KNOWN + 1;

    uint8_t* Row(size_t row)
    {
        return &m_rows[row * m_size];
    }

    /// Make room in each row for so many more free \p packets.
    void Widen(size_t packets);

    /// @return a new row for \p packet, whose factor in a known \p sum of free packets is given
    uint8_t* AddRow(uint16_t packet, Element factor, const uint8_t* sum);

    /// Give a row to the free packet of \p column, which is part of a known \p sum.
    void Bind(size_t column, const uint8_t* sum);

    /// Drop \p row if it is zero. The last row then takes its place.
    void DropIfZero(size_t row, size_t witness);

    const RowArithmetic& m_arithmetic;
    Work& m_work;
    Indices m_placeOf;      ///< by packet
    Indices m_rowOwners;    ///< packets
    Indices m_columnOwners; ///< packets
    Indices m_spare;        ///< the columns that no packet owns; they are zero in all rows
    size_t m_size{0};       ///< of a row, in bytes
    Bytes m_rows;           ///< and room for more
};

} // namespace ns3::nc

#endif // NC_RANK_TRACKER_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NULL_SPACE_H
#define NC_NULL_SPACE_H

#include "nc-coding-vector.h"

namespace ns3::nc
{

class RowArithmetic;

/**
 * @ingroup coded-broadcast
 * What a user still lacks: the null space of the vectors it holds, kept up to date one vector at
 * a time, as in Appendix B of the paper.
 *
 * A vector x is innovative exactly when B x is not zero, the rows of B being a basis of the null
 * space. B is kept in reduced form, by columns, so that each source packet is one of:
 * - decoded: its column is zero;
 * - free: its column is a unit vector, so there is one free packet for each row of B;
 * - bound: its column is stored.
 *
 * Until the first coded vector arrives nothing is stored but a bit per packet.
 */
class NullSpace
{
  public:
    /**
     * The state of a user who holds nothing.
     * @param field the field
     * @param packets N
     */
    NullSpace(const Field& field, uint32_t packets);

    /**
     * Note that the user holds \p vector, whose packets and coefficients must be in range.
     * @return whether it was innovative
     */
    bool Add(const CodingVector& vector)
    {
        return Add(vector.begin(), vector.end());
    }

    /// As Add() of a vector, for its terms from \p first to \p end. @return whether innovative
    bool Add(const Term* first, const Term* end);

    /// @return whether \p vector lies outside the span of those added
    bool IsInnovative(const CodingVector& vector) const;

    /// @return how many more innovative vectors the user needs: N minus its rank
    uint32_t GetDimension() const
    {
        return m_dimension;
    }

    /// @return the packets that the user cannot decode yet: the union of the supports of B's rows
    const PacketSet& GetSupport() const
    {
        return m_support;
    }

    /// @return GetDimension() packets whose arrival, uncoded, would complete the user
    PacketSet GetFreePackets() const;

    /**
     * Find the first row of B that is not zero on all of some packets.
     * @param packets the packets
     * @param[out] entries the row's entry for each of them; all zero if there is no such row
     */
    void GetRowMeeting(const std::vector<uint32_t>& packets, Element* entries) const;

  private:
    /// A list of packets or rows. A small generation's lists need no allocation.
    using Indices = boost::container::small_vector<uint16_t, 32>;

    /// Columns of B, which likewise need no allocation while they are few and short.
    using Bytes = boost::container::small_vector<uint8_t, 512>;

    /// Number the rows of B, which ends the state in which only m_support is kept.
    void NumberRows();

    /**
     * Set \p product to B times the terms from \p first to \p end.
     * @return the first row in which it is not zero, or RowArithmetic::NONE
     */
    size_t Multiply(const Term* first, const Term* end, Bytes& product) const;

    /// Add() for the terms from \p first to \p end, after NumberRows(). @return whether innovative
    bool Eliminate(const Term* first, const Term* end);

    /// Drop stored column \p column, which has become zero.
    void Retire(size_t column);

    /// Marks a value in m_places as the number of a stored column, not of a row.
    static constexpr uint16_t BOUND = 0x8000;

    /// The value in m_places of a packet outside the support.
    static constexpr uint16_t DECODED = BOUND - 1;

    const RowArithmetic* m_arithmetic; ///< of the field
    uint32_t m_dimension;              ///< rows of B
    size_t m_columnSize{0};            ///< bytes; 0 until NumberRows()
    PacketSet m_support;               ///< the free and the bound packets
    Indices m_places;                  ///< by packet: its row, BOUND + its column, or DECODED
    Indices m_rowOwners;               ///< by row: the packet that is or was free there
    Indices m_bound;                   ///< by stored column: its packet
    Bytes m_columns;                   ///< the stored columns; a removed row stays, as zeros
};

} // namespace ns3::nc

#endif // NC_NULL_SPACE_H

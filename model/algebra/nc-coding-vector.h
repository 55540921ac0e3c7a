/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_CODING_VECTOR_H
#define NC_CODING_VECTOR_H

#include "nc-field.h"

#include <boost/container/small_vector.hpp>
#include <boost/dynamic_bitset.hpp>
#include <iosfwd>
#include <optional>

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * A set of the source packets of one generation: N bits, numbered from 0.
 */
using PacketSet = boost::dynamic_bitset<uint64_t>;

/**
 * @ingroup coded-broadcast
 * One non-zero entry of a CodingVector.
 */
struct Term
{
    uint16_t packet;     ///< the source packet, counted from 0 within its generation
    Element coefficient; ///< its factor
};

/**
 * @ingroup coded-broadcast
 * The coefficients of one linear combination of source packets: its non-zero terms, in order.
 */
class CodingVector
{
  public:
    /// @return the vector that sends source packet \p packet uncoded
    static CodingVector Unit(uint32_t packet);

    /// @return the vector that adds up the \p packets
    static CodingVector Sum(const PacketSet& packets);

    /**
     * @param field the field
     * @param packets N
     * @param seed chooses the vector, and stands for it on the wire
     * @return a vector drawn uniformly from all q^N
     */
    static CodingVector Random(const Field& field, uint32_t packets, uint32_t seed);

    /**
     * Set a coefficient. This is quickest in ascending order of packet.
     * @param packet the source packet
     * @param coefficient its factor; zero removes the term
     */
    void Set(uint32_t packet, Element coefficient);

    /// @return the coefficient of \p packet
    Element Get(uint32_t packet) const;

    /// @return the Hamming weight: the number of terms
    uint32_t GetWeight() const
    {
        return m_terms.size();
    }

    /// @return the seed, if the vector is as Random() made it
    std::optional<uint32_t> GetSeed() const
    {
        return m_seed;
    }

    /// @return the first term
    const Term* begin() const
    {
        return m_terms.data();
    }

    /// @return the end of the terms
    const Term* end() const
    {
        return m_terms.data() + m_terms.size();
    }

  private:
    boost::container::small_vector<Term, 12> m_terms; ///< ascending by packet
    std::optional<uint32_t> m_seed;                   ///< see GetSeed()
};

/// @return whether \p a and \p b have the same coefficients
bool operator==(const CodingVector& a, const CodingVector& b);

/// Print \p vector as in "p0+7*p3". @return \p os
std::ostream& operator<<(std::ostream& os, const CodingVector& vector);

} // namespace ns3::nc

#endif // NC_CODING_VECTOR_H

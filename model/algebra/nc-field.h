/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_FIELD_H
#define NC_FIELD_H

#include <cstdint>
#include <vector>

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * An element of GF(p^m): a polynomial whose coefficients are this number's digits in base p.
 */
using Element = uint16_t;

/**
 * @ingroup coded-broadcast
 * A finite field GF(q), for a prime power q up to 256, or q = 65536.
 *
 * Up to 256 the modulus is the first primitive polynomial in numerical order, which for GF(256)
 * is the usual 0x11d. GF(65536) is GF(256)[y] / (y^2 + y + 0x20), the high byte being the
 * coefficient of y, so that it can use the fast arithmetic of GF(256).
 */
class Field
{
  public:
    /**
     * @param order q
     * @return the field, which lives as long as the program
     * @throws std::invalid_argument unless Exists(order)
     */
    static const Field& Get(uint32_t order);

    /**
     * @param order q
     * @return whether the module has this field
     */
    static bool Exists(uint32_t order);

    Field(const Field&) = delete;
    Field& operator=(const Field&) = delete;

    /// @return q
    uint32_t GetOrder() const
    {
        return m_order;
    }

    /// @return whether elements fill bytes exactly, as payloads need: q is 2, 4, 16, 256 or 65536
    bool CarriesPayloads() const;

    /// @return the sum of \p a and \p b
    Element Add(Element a, Element b) const
    {
        return m_sums.empty() ? a ^ b : m_sums[a * m_order + b];
    }

    /// @return the element whose sum with \p a is zero
    Element Negate(Element a) const
    {
        return m_sums.empty() ? a : Multiply(a, m_characteristic - 1);
    }

    /// @return the product of \p a and \p b
    Element Multiply(Element a, Element b) const
    {
        return a && b ? m_powers[m_logs[a] + m_logs[b]] : 0;
    }

    /// @return \p a divided by \p b, which must not be zero
    Element Divide(Element a, Element b) const
    {
        return a ? m_powers[m_logs[a] + m_order - 1 - m_logs[b]] : 0;
    }

  private:
    /// Build the tables of GF(\p order).
    explicit Field(uint32_t order);

    uint32_t m_order;              ///< q
    uint32_t m_characteristic;     ///< p
    std::vector<uint8_t> m_sums;   ///< the addition table; empty if p is 2
    std::vector<Element> m_powers; ///< of a generator, twice over to save a reduction
    std::vector<uint16_t> m_logs;  ///< the inverse of m_powers
};

} // namespace ns3::nc

#endif // NC_FIELD_H

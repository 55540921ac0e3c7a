/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STOCK_H
#define NC_STOCK_H

#include "../algebra/combination.h"

#include "ns3/nc-messages.h"

#include <functional>
#include <memory>

namespace ns3::nc
{

/**
 * What a sender holds of one generation: all its packets, or at a relay some combinations of them.
 *
 * Combinations are kept as rows in reduced echelon form. Each row has a *pivot*: a packet whose
 * coefficient is 1 in that row and 0 in all others. So any vector that the rows can make is the
 * sum of the rows, each times the vector's coefficient at its pivot.
 */
class Stock
{
  public:
    /// All of \p generation, which has these \p bytes.
    Stock(const Layout& layout, uint32_t generation, const std::vector<uint8_t>& bytes);

    /// Nothing yet of the generation of \p data.
    explicit Stock(const Data& data);

    /// Add a packet, unless the rows can make it already.
    void Add(const CodingVector& vector, const uint8_t* payload);

    uint32_t GetRank() const
    {
        return m_pivots.size();
    }

    bool IsWhole() const
    {
        return GetRank() == m_packets;
    }

    uint32_t GetChecksum() const
    {
        return m_checksum;
    }

    /// @return the pivots, in the order in which their rows arrived
    const std::vector<uint32_t>& GetPivots() const
    {
        return m_pivots;
    }

    /// @return the Hamming weight of the row of \p pivot
    uint32_t GetWeight(uint32_t pivot) const;

    /// @return the sum of the rows, each times the coefficient of its pivot in \p factors
    CodingVector Combine(const CodingVector& factors) const;

    /// Write the payload of \p vector, which the rows must be able to make, by means of \p sum.
    void Encode(const CodingVector& vector, Combination& sum, uint8_t* payload) const;

  private:
    Stock(const Layout& layout, uint32_t generation, uint32_t checksum);

    const RowArithmetic& m_arithmetic;
    uint32_t m_packets;
    uint32_t m_checksum;
    size_t m_payloadSize;
    size_t m_rowSize;
    std::vector<uint32_t> m_pivots;
    std::vector<std::vector<uint8_t>> m_rows; ///< by packet, empty unless a pivot; none if whole
    std::vector<uint8_t> m_payloads;          ///< by packet: that of its row
};

/// Where a sender gets its data.
struct Supply
{
    uint32_t content{1}; ///< a hash of all the data; never 0

    /// Gives the stock of a generation, or null if there is nothing of it to send yet.
    std::function<std::shared_ptr<const Stock>(const Layout&, uint32_t)> fetch;

    /// @return the supply of data that \p read puts in a buffer, from an offset on
    static Supply Reading(uint32_t content,
                          std::function<void(uint64_t, std::vector<uint8_t>&)> read);
};

} // namespace ns3::nc

#endif // NC_STOCK_H

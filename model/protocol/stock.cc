/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stock.h"

#include "../wire/rules.h"

#include <numeric>

namespace ns3::nc
{

Stock::Stock(const Layout& layout, uint32_t generation, uint32_t checksum)
    : m_arithmetic(RowArithmetic::Get(Field::Get(layout.fieldOrder))),
      m_packets(layout.GetPackets(generation)),
      m_checksum(checksum),
      m_payloadSize(layout.GetPayloadSize()),
      m_rowSize(m_arithmetic.RowSize(m_packets)),
      m_payloads(m_packets * m_payloadSize)
{
}

Stock::Stock(const Layout& layout, uint32_t generation, const std::vector<uint8_t>& bytes)
    : Stock(layout, generation, Checksum(bytes))
{
    m_pivots.resize(m_packets);
    std::iota(m_pivots.begin(), m_pivots.end(), 0);
    for (size_t at = 0, packet = 0; at < bytes.size(); at += layout.packetSize, ++packet)
    {
        std::copy_n(&bytes[at],
                    std::min<size_t>(layout.packetSize, bytes.size() - at),
                    &m_payloads[packet * m_payloadSize]);
    }
}

Stock::Stock(const Data& data)
    : Stock(data.layout, data.generation, data.checksum)
{
    m_rows.resize(m_packets);
}

void
Stock::Add(const CodingVector& vector, const uint8_t* payload)
{
    if (IsWhole())
    {
        return;
    }
    const Field& field = m_arithmetic.GetField();
    const auto slot = [this](uint32_t pivot) { return m_payloads.data() + pivot * m_payloadSize; };
    // Each operation on a row of coefficients has one on a payload.
    const auto addPayload = [this](uint8_t* target, const uint8_t* source, Element factor) {
        CountWork({m_arithmetic.Weigh(m_payloadSize), m_arithmetic.Weigh(m_rowSize), 10});
        if (m_payloadSize > 0)
        {
            m_arithmetic.MultiplyAdd(target, source, factor, m_payloadSize);
        }
    };
    CountSteps(100 + CountCopySteps(m_payloadSize) + 6 * vector.GetWeight() + 3 * GetRank());

    // Subtract the rows that are held. What is left is zero at all their pivots.
    std::vector<uint8_t> rest(m_rowSize);
    std::vector<uint8_t> restPayload(payload, payload + m_payloadSize);
    for (const auto& [packet, coefficient] : vector)
    {
        m_arithmetic.Set(rest.data(), m_rowSize, packet, coefficient);
    }
    for (const auto& [packet, coefficient] : vector)
    {
        if (!m_rows[packet].empty())
        {
            const Element factor = field.Negate(coefficient);
            m_arithmetic.MultiplyAdd(rest.data(), m_rows[packet].data(), factor, m_rowSize);
            addPayload(restPayload.data(), slot(packet), factor);
        }
    }
    const size_t pivot = m_arithmetic.FindNonZero(rest.data(), m_rowSize);
    if (pivot == RowArithmetic::NONE)
    {
        return;
    }

    // Scale it into a new row, and clear its pivot from the other rows.
    const Element scale = field.Divide(1, m_arithmetic.At(rest.data(), m_rowSize, pivot));
    m_rows[pivot].resize(m_rowSize);
    m_arithmetic.MultiplyAdd(m_rows[pivot].data(), rest.data(), scale, m_rowSize);
    addPayload(slot(pivot), restPayload.data(), scale);
    for (const uint32_t other : m_pivots)
    {
        uint8_t* row = m_rows[other].data();
        if (const Element factor = field.Negate(m_arithmetic.At(row, m_rowSize, pivot)))
        {
            m_arithmetic.MultiplyAdd(row, m_rows[pivot].data(), factor, m_rowSize);
            addPayload(slot(other), slot(pivot), factor);
        }
    }
    m_pivots.push_back(pivot);
    if (IsWhole())
    {
        m_rows.clear(); // Each row is now one source packet.
    }
}

uint32_t
Stock::GetWeight(uint32_t pivot) const
{
    CountSteps(IsWhole() ? 1 : 10 + m_rowSize / 16);
    return IsWhole() ? 1 : m_arithmetic.CountNonZero(m_rows[pivot].data(), m_rowSize);
}

CodingVector
Stock::Combine(const CodingVector& factors) const
{
    if (IsWhole())
    {
        return factors;
    }
    CountWork({0, factors.GetWeight() * m_arithmetic.Weigh(m_rowSize), 100 + 4 * m_packets});
    std::vector<uint8_t> sum(m_rowSize);
    for (const auto& [pivot, factor] : factors)
    {
        m_arithmetic.MultiplyAdd(sum.data(), m_rows[pivot].data(), factor, m_rowSize);
    }
    CodingVector vector;
    for (uint32_t packet = 0; packet < m_packets; ++packet)
    {
        if (const Element coefficient = m_arithmetic.At(sum.data(), m_rowSize, packet))
        {
            vector.Set(packet, coefficient);
        }
    }
    return vector;
}

void
Stock::Encode(const CodingVector& vector, Combination& sum, uint8_t* payload) const
{
    const bool copies = vector.GetWeight() == 1 && vector.begin()->coefficient == 1;
    CountWork({copies ? 0 : vector.GetWeight() * m_arithmetic.Weigh(m_payloadSize),
               0,
               CountCopySteps(m_payloadSize) + 6 * vector.GetWeight()});
    if (m_payloadSize > 0)
    {
        // A packet that is no pivot has a payload of zeros here, so its term adds nothing.
        sum.Add(m_payloads.data(), m_payloadSize, vector.begin(), vector.end());
        sum.WriteTo(payload);
    }
}

Supply
Supply::Reading(uint32_t content, std::function<void(uint64_t, std::vector<uint8_t>&)> read)
{
    return {content, [read = std::move(read)](const Layout& layout, uint32_t generation) {
                std::vector<uint8_t> bytes(layout.GetBytes(generation));
                if (!bytes.empty())
                {
                    read(layout.GetOffset(generation), bytes);
                }
                return std::make_shared<const Stock>(layout, generation, bytes);
            }};
}

} // namespace ns3::nc

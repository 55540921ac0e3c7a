/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-null-space.h"

#include "packet-sets.h"
#include "row-arithmetic.h"

#include <algorithm>
#include <boost/range/iterator_range_core.hpp>

namespace ns3::nc
{

NullSpace::NullSpace(const Field& field, uint32_t packets)
    : m_arithmetic(&RowArithmetic::Get(field)),
      m_dimension(packets),
      m_support(packets)
{
    m_support.set();
}

void
NullSpace::Reserve()
{
    if (m_columnSize == 0)
    {
        NumberRows();
    }
    m_columns.reserve(m_rowOwners.size() * m_columnSize);
}

void
NullSpace::NumberRows()
{
    m_columnSize = m_arithmetic->RowSize(m_dimension);
    m_places.resize(m_support.size());
    m_rowOwners.reserve(m_dimension);
    m_bound.reserve(m_dimension);
    m_columns.reserve(std::min(m_dimension, 16U) * m_columnSize);
    ForEachMember(m_support, [this](uint32_t packet) {
        m_places[packet] = m_rowOwners.size();
        m_rowOwners.push_back(packet);
    });
}

void
NullSpace::Multiply(const Term* first, const Term* end, uint8_t* product) const
{
    const RowArithmetic& rows = *m_arithmetic;
    const size_t size = m_columnSize;
    const auto terms = boost::make_iterator_range(first, end);
    // Free packets go first: each has an entry to itself, which can then simply be set.
    for (const auto& [packet, coefficient] : terms)
    {
        if (m_support[packet] && m_places[packet] < BOUND)
        {
            rows.Set(product, size, m_places[packet], coefficient);
        }
    }
    for (const auto& [packet, coefficient] : terms)
    {
        if (m_places[packet] >= BOUND)
        {
            rows.MultiplyAdd(product,
                             &m_columns[(m_places[packet] - BOUND) * size],
                             coefficient,
                             size);
        }
    }
}

bool
NullSpace::IsInnovative(const CodingVector& vector) const
{
    if (m_bound.empty())
    {
        return std::any_of(vector.begin(), vector.end(), [this](const Term& term) {
            return m_support[term.packet];
        });
    }
    std::vector<uint8_t> product(m_columnSize);
    Multiply(vector.begin(), vector.end(), product.data());
    return m_arithmetic->FindNonZero(product.data(), m_columnSize) != RowArithmetic::NONE;
}

bool
NullSpace::Add(const Term* first, const Term* end)
{
    if (m_bound.empty())
    {
        // Every unknown packet is free, so a vector with only one of them just reveals it.
        uint32_t unknowns = 0;
        uint32_t unknown = 0;
        for (const Term* term = first; term != end && unknowns < 2; ++term)
        {
            if (m_support[term->packet])
            {
                ++unknowns;
                unknown = term->packet;
            }
        }
        if (unknowns == 1)
        {
            m_support[unknown] = false;
            --m_dimension;
        }
        if (unknowns < 2)
        {
            return unknowns == 1;
        }
        if (m_columnSize == 0)
        {
            NumberRows();
        }
    }

    const size_t used = m_columns.size();
    m_columns.resize(used + m_columnSize);
    Multiply(first, end, &m_columns[used]);
    const size_t row = m_arithmetic->FindNonZero(&m_columns[used], m_columnSize);
    if (row == RowArithmetic::NONE)
    {
        m_columns.resize(used);
        return false;
    }
    Eliminate(row);
    --m_dimension;
    return true;
}

void
NullSpace::Eliminate(size_t row)
{
    const RowArithmetic& rows = *m_arithmetic;
    const Field& field = rows.GetField();
    const size_t size = m_columnSize;
    const size_t last = m_bound.size();

    // With s the product, every column c becomes c - (c[row] / s[row]) s. The packet that was
    // free in this row had a unit column, which is now stored like the others.
    boost::container::small_vector<uint8_t, 256> product(m_columns.end() - size, m_columns.end());
    const Element divisor = field.Negate(rows.At(product.data(), size, row));
    std::fill_n(&m_columns[last * size], size, 0);
    rows.Set(&m_columns[last * size], size, row, 1);
    m_bound.push_back(m_rowOwners[row]);
    m_places[m_rowOwners[row]] = BOUND + last;

    for (size_t column = last + 1; column-- > 0;)
    {
        uint8_t* bytes = &m_columns[column * size];
        if (const Element entry = rows.At(bytes, size, row))
        {
            rows.MultiplyAdd(bytes, product.data(), field.Divide(entry, divisor), size);
            if (rows.FindNonZero(bytes, size) == RowArithmetic::NONE)
            {
                Retire(column);
            }
        }
    }
}

void
NullSpace::Retire(size_t column)
{
    const uint16_t packet = m_bound[column];
    const size_t last = m_bound.size() - 1;
    if (column != last)
    {
        std::copy_n(&m_columns[last * m_columnSize],
                    m_columnSize,
                    &m_columns[column * m_columnSize]);
        m_bound[column] = m_bound[last];
        m_places[m_bound[column]] = BOUND + column;
    }
    m_bound.pop_back();
    m_columns.resize(last * m_columnSize);
    m_places[packet] = 0;
    m_support[packet] = false;
}

PacketSet
NullSpace::GetFreePackets() const
{
    PacketSet packets = m_support;
    for (const uint16_t packet : m_bound)
    {
        packets[packet] = false;
    }
    return packets;
}

void
NullSpace::GetRowMeeting(const std::vector<uint32_t>& packets, Element* entries) const
{
    const auto storedColumn = [this](uint32_t packet) {
        const bool bound = !m_bound.empty() && m_places[packet] >= BOUND;
        return bound ? &m_columns[(m_places[packet] - BOUND) * m_columnSize] : nullptr;
    };
    // Rows are in the order of their free packets, so a packet's number can stand for its row.
    uint32_t first = UINT32_MAX;
    for (const uint32_t packet : packets)
    {
        if (const uint8_t* column = storedColumn(packet))
        {
            const size_t row = m_arithmetic->FindNonZero(column, m_columnSize);
            first = std::min<uint32_t>(first, m_rowOwners[row]);
        }
        else if (m_support[packet])
        {
            first = std::min(first, packet);
        }
    }
    for (const uint32_t packet : packets)
    {
        const uint8_t* column = storedColumn(packet);
        *entries++ =
            column ? m_arithmetic->At(column, m_columnSize, m_places[first]) : packet == first;
    }
}

} // namespace ns3::nc

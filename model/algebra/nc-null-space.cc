/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-null-space.h"

#include "packet-sets.h"
#include "row-arithmetic.h"

#include <algorithm>

namespace ns3::nc
{
namespace
{

/// Call visit(i) for each i below \p count that passes \p test, without a branch on the test.
template <typename Test, typename Visit>
inline void
ForEachPassing(size_t count, Test test, Visit visit)
{
    for (size_t base = 0; base < count; base += 64)
    {
        uint64_t passing = 0;
        for (size_t i = std::min(base + 64, count); i-- > base;)
        {
            passing = 2 * passing + test(i);
        }
        ForEachBit(passing, base, visit);
    }
}

} // namespace

NullSpace::NullSpace(const Field& field, uint32_t packets)
    : m_arithmetic(&RowArithmetic::Get(field)),
      m_dimension(packets),
      m_support(packets)
{
    m_support.set();
}

void
NullSpace::NumberRows()
{
    m_columnSize = m_arithmetic->RowSize(m_dimension);
    m_places.assign(m_support.size(), DECODED);
    CountSteps(100 + 4 * m_dimension);
    m_rowOwners.reserve(m_dimension);
    m_bound.reserve(m_dimension);
    ForEachMember(m_support, [this](uint32_t packet) {
        m_places[packet] = m_rowOwners.size();
        m_rowOwners.push_back(packet);
    });
}

size_t
NullSpace::Multiply(const Term* first, const Term* end, Bytes& product) const
{
    const RowArithmetic& rows = *m_arithmetic;
    const size_t size = m_columnSize;
    const uint16_t* places = m_places.data();
    product.resize(size + size / 2 + 1, boost::container::default_init);
    uint8_t* bytes = product.data();
    std::fill_n(bytes, size, 0);

    // Free packets go first: each has an entry to itself, which can then simply be set. To spare a
    // branch, the other packets set an entry past the end of the column.
    std::for_each(first, end, [&](Term term) {
        const size_t place = places[term.packet];
        rows.Set(bytes, size, place < DECODED ? place : size, term.coefficient);
    });
    Work work{0, 0, static_cast<uint64_t>(40 + 6 * (end - first))};
    ForEachPassing(
        end - first,
        [=](size_t i) { return places[first[i].packet] / BOUND; },
        [&](size_t i) {
            const uint8_t* column = &m_columns[(places[first[i].packet] - BOUND) * size];
            rows.MultiplyAdd(bytes, column, first[i].coefficient, size);
            work += {0, rows.Weigh(size), 10};
        });
    CountWork(work);
    return rows.FindNonZero(bytes, size);
}

bool
NullSpace::IsInnovative(const CodingVector& vector) const
{
    if (m_bound.empty())
    {
        CountSteps(10 + vector.GetWeight());
        return std::any_of(vector.begin(), vector.end(), [this](const Term& term) {
            return m_support[term.packet];
        });
    }
    Bytes product;
    return Multiply(vector.begin(), vector.end(), product) != RowArithmetic::NONE;
}

bool
NullSpace::Add(const Term* first, const Term* end)
{
    if (m_columnSize > 0)
    {
        return Eliminate(first, end);
    }
    // Every unknown packet is free, so a vector with only one of them just reveals it.
    CountSteps(12 + 3 * (end - first));
    uint32_t unknowns = 0;
    uint32_t sum = 0;
    for (const Term* term = first; term != end; ++term)
    {
        const bool unknown = GetSupport()[term->packet];
        unknowns += unknown;
        sum += unknown * term->packet;
    }
    if (unknowns > 1)
    {
        NumberRows();
        return Eliminate(first, end);
    }
    if (unknowns == 1)
    {
        m_support.reset(sum);
        --m_dimension;
    }
    return unknowns == 1;
}

bool
NullSpace::Eliminate(const Term* first, const Term* end)
{
    Bytes product;
    const size_t row = Multiply(first, end, product);
    if (row == RowArithmetic::NONE)
    {
        return false;
    }
    --m_dimension;
    const RowArithmetic& rows = *m_arithmetic;
    const Field& field = rows.GetField();
    const size_t size = m_columnSize;
    const size_t last = m_bound.size();
    if (m_columns.size() + size > m_columns.capacity())
    {
        m_columns.reserve(std::min(2 * last + 8, m_rowOwners.size()) * size);
    }
    m_columns.resize((last + 1) * size);

    // With s the product, every column c becomes c - (c[row] / s[row]) s.
    uint8_t* pivot = &m_columns[last * size];
    const Element factor = field.Divide(field.Negate(1), rows.At(product.data(), size, row));
    rows.MultiplyAdd(pivot, product.data(), factor, size);
    boost::container::small_vector<RowUpdate, 512> updates(last, boost::container::default_init);
    Work work{0, rows.Weigh(size), 60};
    const auto cleared =
        rows.ClearColumn(m_columns.data(), last, size, pivot, row, updates.data(), work);
    CountWork(work);

    // The packet that was free in this row had a unit column, which is now stored like the others.
    rows.Set(pivot, size, row, 0);
    m_bound.push_back(m_rowOwners[row]);
    m_places[m_rowOwners[row]] = BOUND + last;
    const auto isZero = [&](size_t column) {
        return rows.IsZero(&m_columns[column * size], size, cleared.witness);
    };
    if (isZero(last))
    {
        Retire(last);
    }
    for (const RowUpdate* update = cleared.end; update != updates.data();)
    {
        if (isZero((--update)->row))
        {
            Retire(update->row);
        }
    }
    return true;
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
    m_places[packet] = DECODED;
    m_support[packet] = false;
}

PacketSet
NullSpace::GetFreePackets() const
{
    CountSteps(60 + 2 * m_bound.size());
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
    const RowArithmetic& rows = *m_arithmetic;
    const size_t size = m_columnSize;
    const auto storedColumn = [&](uint32_t packet) {
        const bool bound = size > 0 && m_places[packet] >= BOUND;
        return bound ? &m_columns[(m_places[packet] - BOUND) * size] : nullptr;
    };
    // Rows are in the order of their free packets, so a packet's number can stand for its row.
    // Each column counts only with its first entry, since it is zero in all rows before that.
    CountSteps(30 + 8 * packets.size());
    uint32_t first = UINT32_MAX;
    std::fill_n(entries, packets.size(), 0);
    ForEachPassing(
        packets.size(),
        [&](size_t i) { return m_support[packets[i]]; },
        [&](size_t i) {
            const uint8_t* column = storedColumn(packets[i]);
            const size_t row = column ? rows.FindNonZero(column, size) : 0;
            const uint32_t owner = column ? m_rowOwners[row] : packets[i];
            if (owner < first)
            {
                std::fill_n(entries, first == UINT32_MAX ? 0 : i, 0);
                first = owner;
            }
            entries[i] = owner > first ? 0 : column ? rows.At(column, size, row) : 1;
        });
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "rank-tracker.h"

#include <algorithm>
#include <boost/align/align_up.hpp>
#include <cstring>
#include <numeric>

namespace ns3::nc
{

using boost::container::default_init;
using boost::container::small_vector;

RankTracker::RankTracker(const RowArithmetic& arithmetic, uint32_t packets, Work& work)
    : m_arithmetic(arithmetic),
      m_work(work),
      m_placeOf(packets, UNSEEN)
{
    Widen(1);
}

void
RankTracker::Widen(size_t packets)
{
    const size_t old = m_columnOwners.size();
    const size_t width = boost::alignment::align_up(old + packets, ROW_BLOCK);
    m_size = m_arithmetic.RowSize(width);
    m_rows.resize(std::max(m_rows.size(), m_rowOwners.size() * m_size), default_init);
    // A row of GF(65536) has two parts.
    for (size_t part = m_rowOwners.size() * (m_size / width); part-- > 0;)
    {
        std::memmove(&m_rows[part * width], &m_rows[part * old], old);
        std::memset(&m_rows[part * width + old], 0, width - old);
    }
    m_columnOwners.resize(width, default_init);
    m_spare.resize(m_spare.size() + width - old, default_init);
    std::iota(m_spare.rbegin(), m_spare.rbegin() + (width - old), old);
    m_work.steps += m_rowOwners.size() * m_size / 8;
}

inline uint8_t*
RankTracker::AddRow(uint16_t packet, Element factor, const uint8_t* sum)
{
    const size_t row = m_rowOwners.size();
    if ((row + 1) * m_size > m_rows.size())
    {
        m_rows.resize(std::max(2 * (row + 1) * m_size, m_rows.capacity()), default_init);
    }
    m_placeOf[packet] = row;
    m_rowOwners.push_back(packet);
    const Field& field = m_arithmetic.GetField();
    m_arithmetic.Multiply(Row(row), sum, field.Divide(field.Negate(1), factor), m_size);
    return Row(row);
}

inline void
RankTracker::DropIfZero(size_t row, size_t witness)
{
    if (m_arithmetic.IsZero(Row(row), m_size, witness))
    {
        const uint16_t packet = m_rowOwners[row];
        std::memmove(Row(row), Row(m_rowOwners.size() - 1), m_size);
        m_rowOwners[row] = m_rowOwners.back();
        m_placeOf[m_rowOwners.back()] = row;
        m_rowOwners.pop_back();
        m_placeOf[packet] = KNOWN;
    }
}

inline void
RankTracker::Bind(size_t column, const uint8_t* sum)
{
    const size_t others = m_rowOwners.size();
    uint8_t* pivot = AddRow(m_columnOwners[column], m_arithmetic.At(sum, m_size, column), sum);
    small_vector<RowUpdate, 512> updates(others, default_init);
    auto [update, witness] =
        m_arithmetic.ClearColumn(Row(0), others, m_size, pivot, column, updates.data(), m_work);
    m_arithmetic.Set(pivot, m_size, column, 0);
    m_spare.push_back(column);
    DropIfZero(others, witness);
    while (update != updates.data())
    {
        DropIfZero((--update)->row, witness);
    }
}

bool
RankTracker::Add(const Term* first, const Term* end)
{
    const RowArithmetic& rows = m_arithmetic;
    const size_t size = m_size;
    Bytes buffer(2 * size, default_init);
    uint8_t* sum = buffer.data();
    RowArithmetic::Clear(sum, size);
    small_vector<Term, 256> lists(2 * (end - first), default_init);
    Term* const bound = lists.data();
    Term* const unseen = bound + (end - first);
    Term* boundEnd = bound;
    Term* unseenEnd = unseen;
    // A branch would often be mispredicted. So packets that are not free write behind the sum.
    const uint16_t* placeOf = m_placeOf.data();
    for (const Term* term = first; term != end; ++term)
    {
        const uint16_t place = placeOf[term->packet];
        rows.Set(sum, size, std::min<size_t>(place ^ FREE, size), term->coefficient);
        *boundEnd = {place, term->coefficient};
        *unseenEnd = *term;
        boundEnd += place < FREE;
        unseenEnd += place == UNSEEN;
    }
    if (const size_t wanted = unseenEnd - unseen; wanted > m_spare.size() + 1)
    {
        Widen(wanted - m_spare.size() - 1);
        return Add(first, end);
    }
    for (const Term* term = unseen + 1; term < unseenEnd; ++term)
    {
        m_placeOf[term->packet] = FREE + m_spare.back();
        m_columnOwners[m_spare.back()] = term->packet;
        rows.Set(sum, size, m_spare.back(), term->coefficient);
        m_spare.pop_back();
    }
    rows.AddRows(sum, m_rows.data(), size, bound, boundEnd);
    m_work.steps += 100 + 6 * (end - first);
    m_work.coefficientBytes += rows.Weigh(size) * (boundEnd - bound + 1);

    const size_t column = rows.FindNonZero(sum, size);
    if (unseen == unseenEnd)
    {
        if (column != RowArithmetic::NONE)
        {
            Bind(column, sum);
        }
        return column != RowArithmetic::NONE;
    }
    if (column == RowArithmetic::NONE)
    {
        return AddUnseen(unseen->packet);
    }
    AddRow(unseen->packet, unseen->coefficient, sum);
    return true;
}

} // namespace ns3::nc

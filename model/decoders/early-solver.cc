/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "early-solver.h"

#include "../algebra/packet-sets.h"

namespace ns3::nc
{

EarlySolver::EarlySolver(const RowArithmetic& arithmetic,
                         const PacketSet& unknowns,
                         uint32_t firstSlot)
    : m_arithmetic(arithmetic),
      m_firstSlot(firstSlot),
      m_unknowns(unknowns.count()),
      m_size(arithmetic.RowSize(2 * m_unknowns)),
      m_columnOf(unknowns.size()),
      m_rowOf(m_unknowns, NO_ROW)
{
    uint16_t column = 0;
    ForEachMember(unknowns, [&](uint32_t packet) { m_columnOf[packet] = column++; });
}

size_t
EarlySolver::Reduce(uint8_t* row) const
{
    const Field& field = m_arithmetic.GetField();
    size_t lead = m_arithmetic.FindNonZero(row, m_size);
    while (lead < m_unknowns && m_rowOf[lead] != NO_ROW)
    {
        const uint8_t* earlier = &m_rows[m_rowOf[lead] * m_size];
        const Element factor = field.Divide(m_arithmetic.At(row, m_size, lead),
                                            m_arithmetic.At(earlier, m_size, lead));
        m_arithmetic.MultiplyAdd(row, earlier, field.Negate(factor), m_size);
        lead = m_arithmetic.FindNonZero(row, m_size);
    }
    return lead;
}

void
EarlySolver::Add(const Term* first, const Term* end)
{
    const size_t number = m_rows.size() / m_size;
    m_rows.resize(m_rows.size() + m_size);
    uint8_t* row = &m_rows[number * m_size];
    for (; first != end; ++first)
    {
        m_arithmetic.Set(row, m_size, m_columnOf[first->packet], first->coefficient);
    }
    m_arithmetic.Set(row, m_size, m_unknowns + number, 1);
    m_rowOf.at(Reduce(row)) = number;
}

Term*
EarlySolver::Express(uint32_t packet, Term* terms) const
{
    // The rows that cancel minus the packet add up to the packet.
    std::vector<uint8_t> row(m_size);
    m_arithmetic.Set(row.data(), m_size, m_columnOf[packet], m_arithmetic.GetField().Negate(1));
    Reduce(row.data());
    for (uint32_t slot = m_firstSlot, end = GetNextSlot(); slot < end; ++slot)
    {
        const size_t column = m_unknowns + slot - m_firstSlot;
        if (const Element factor = m_arithmetic.At(row.data(), m_size, column))
        {
            *terms++ = {static_cast<uint16_t>(slot), factor};
        }
    }
    return terms;
}

} // namespace ns3::nc

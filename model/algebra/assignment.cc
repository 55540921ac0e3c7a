/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "assignment.h"

#include "row-arithmetic.h"

#include <algorithm>

namespace ns3::nc
{

LinearForms::LinearForms(std::vector<uint32_t> packets, std::vector<Element> entries)
    : m_packets(std::move(packets)),
      m_entries(std::move(entries))
{
}

LinearForms::LinearForms(const NullSpaces& spaces, const PacketSet& support)
    : m_packets(ListPackets(support)),
      m_entries(spaces.size() * m_packets.size())
{
    for (size_t row = 0; row < spaces.size(); ++row)
    {
        spaces[row]->GetRowMeeting(m_packets, m_entries.data() + row * m_packets.size());
    }
}

std::optional<size_t>
LinearForms::FindFullColumn() const
{
    const size_t rows = Rows();
    for (size_t column = 0; column < m_packets.size(); ++column)
    {
        size_t row = 0;
        while (row < rows && At(row, column) != 0)
        {
            ++row;
        }
        if (row == rows)
        {
            return column;
        }
    }
    return std::nullopt;
}

CodingVector
LinearForms::AssignSequentially(const Field& field, const Draw& draw) const
{
    // A column with no zero could rule out all q values, but it is a solution by itself. Once it
    // has a value, zero is allowed for every other column, so a random choice starts with it.
    const auto full = FindFullColumn();
    CountSteps(200 + m_entries.size());
    if (full && !draw)
    {
        return CodingVector::Unit(m_packets[*full]);
    }

    const uint32_t q = field.GetOrder();
    CodingVector vector;
    std::vector<Element> sums(Rows());
    std::vector<uint32_t> having(sums.size()); // the forms that have the present variable
    boost::dynamic_bitset<uint64_t> barred(q);
    for (size_t step = 0; step < m_packets.size(); ++step)
    {
        const size_t column = (full.value_or(0) + step) % m_packets.size();

        // Each form that has this variable bars the one value that would make it zero so far.
        auto end = having.begin();
        for (uint32_t row = 0; row < sums.size(); ++row)
        {
            *end = row;
            end += At(row, column) != 0;
        }
        barred.reset();
        uint32_t allowed = q;
        for (auto row = having.begin(); row != end && allowed > 1; ++row)
        {
            allowed -= !barred.test_set(field.Divide(field.Negate(sums[*row]), At(*row, column)));
        }
        uint32_t value = 0;
        if (allowed > 1 || barred[0])
        {
            do
            {
                value = draw ? 1 + draw(q - 1) : value + 1;
            } while (barred[value]);
        }
        vector.Set(m_packets[column], value);
        CountSteps(40 + barred.num_blocks() / 4 + 3 * sums.size() + 20 * (end - having.begin()));
        for (auto row = having.begin(); row != end; ++row)
        {
            sums[*row] = field.Add(sums[*row], field.Multiply(At(*row, column), value));
        }
    }
    return vector;
}

CodingVector
LinearForms::SolveEquations(const Field& field, const Draw& draw) const
{
    const RowArithmetic& rows = RowArithmetic::Get(field);
    const size_t columns = m_packets.size();
    const size_t size = rows.RowSize(columns + 1);

    // An echelon form of the equations, right-hand side last; row c has its pivot in column c.
    std::vector<uint8_t> echelon(columns * size);
    const auto pivot = [&](size_t column) {
        return rows.At(&echelon[column * size], size, column);
    };
    std::vector<uint8_t> equation(size);
    Work work{0, 0, 200 + 4 * columns * columns};
    for (size_t row = 0, rank = 0; row < Rows() && rank < columns; ++row)
    {
        for (size_t column = 0; column <= columns; ++column)
        {
            rows.Set(equation.data(), size, column, column < columns ? At(row, column) : 1);
        }
        size_t lead = rows.FindNonZero(equation.data(), size);
        while (lead < columns && pivot(lead) != 0)
        {
            const Element factor = field.Divide(rows.At(equation.data(), size, lead), pivot(lead));
            rows.MultiplyAdd(equation.data(), &echelon[lead * size], field.Negate(factor), size);
            lead = rows.FindNonZero(equation.data(), size);
            work += {0, rows.Weigh(size), 30};
        }
        work.steps += 20 + 3 * columns;
        if (lead < columns)
        {
            std::copy(equation.begin(), equation.end(), &echelon[lead * size]);
            ++rank;
        }
    }
    CountWork(work);

    CodingVector vector;
    std::vector<Element> values(columns);
    for (size_t column = columns; column-- > 0;)
    {
        if (pivot(column) == 0)
        {
            values[column] = draw ? draw(field.GetOrder()) : 0;
            continue;
        }
        const uint8_t* entries = &echelon[column * size];
        Element rest = rows.At(entries, size, columns);
        for (size_t later = column + 1; later < columns; ++later)
        {
            const Element term = field.Multiply(rows.At(entries, size, later), values[later]);
            rest = field.Add(rest, field.Negate(term));
        }
        values[column] = field.Divide(rest, pivot(column));
    }
    for (size_t column = 0; column < columns; ++column)
    {
        vector.Set(m_packets[column], values[column]);
    }
    return vector;
}

CodingVector
AssignSequentially(const Field& field,
                   const NullSpaces& spaces,
                   const PacketSet& support,
                   const Draw& draw)
{
    return LinearForms(spaces, support).AssignSequentially(field, draw);
}

CodingVector
SolveEquations(const Field& field,
               const NullSpaces& spaces,
               const PacketSet& support,
               const Draw& draw)
{
    return LinearForms(spaces, support).SolveEquations(field, draw);
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PLAIN_ALGEBRA_H
#define NC_PLAIN_ALGEBRA_H

#include "ns3/nc-hitting-set.h"

#include <algorithm>
#include <random>

/**
 * @file
 * Textbook linear algebra on dense matrices, to check the module's against.
 */

namespace ns3::nc::test
{

using Row = std::vector<Element>;
using Matrix = std::vector<Row>;

inline CodingVector
ToVector(const Row& row)
{
    CodingVector vector;
    for (size_t i = 0; i < row.size(); ++i)
    {
        vector.Set(i, row[i]);
    }
    return vector;
}

inline Row
ToRow(const CodingVector& vector, size_t n)
{
    Row row(n);
    for (const Term& term : vector)
    {
        row.at(term.packet) = term.coefficient;
    }
    return row;
}

/// Bring \p rows to reduced row echelon form. @return the pivot columns
inline std::vector<size_t>
Reduce(const Field& f, Matrix& rows)
{
    std::vector<size_t> pivots;
    for (size_t column = 0; !rows.empty() && column < rows[0].size(); ++column)
    {
        const auto top = rows.begin() + pivots.size();
        const auto found =
            std::find_if(top, rows.end(), [=](const Row& r) { return r[column] != 0; });
        if (found == rows.end())
        {
            continue;
        }
        std::iter_swap(top, found);
        const Row pivot = *top;
        for (Row& row : rows)
        {
            const Element factor = f.Negate(row[column]);
            for (size_t j = 0; j < row.size(); ++j)
            {
                const Element scaled = f.Divide(pivot[j], pivot[column]);
                row[j] = &row == &*top ? scaled : f.Add(row[j], f.Multiply(factor, scaled));
            }
        }
        pivots.push_back(column);
    }
    return pivots;
}

inline size_t
Rank(const Field& f, Matrix rows)
{
    return Reduce(f, rows).size();
}

/// @return whether \p row lies outside the span of \p rows
inline bool
RaisesRank(const Field& f, Matrix rows, const Row& row)
{
    const size_t before = Rank(f, rows);
    rows.push_back(row);
    return Rank(f, rows) > before;
}

/// @return a basis of the vectors of length \p n that are orthogonal to \p rows
inline Matrix
Complement(const Field& f, Matrix rows, size_t n)
{
    const auto pivots = Reduce(f, rows);
    Matrix basis;
    for (size_t column = 0; column < n; ++column)
    {
        if (std::find(pivots.begin(), pivots.end(), column) == pivots.end())
        {
            Row& row = basis.emplace_back(n);
            row[column] = 1;
            for (size_t i = 0; i < pivots.size(); ++i)
            {
                row[pivots[i]] = f.Negate(rows[i][column]);
            }
        }
    }
    return basis;
}

/// @return the columns, out of \p n, in which any of the \p rows is not zero
inline PacketSet
Support(const Matrix& rows, size_t n)
{
    PacketSet support(n);
    for (const Row& row : rows)
    {
        for (size_t i = 0; i < n; ++i)
        {
            support[i] |= row[i] != 0;
        }
    }
    return support;
}

/// Add \p factor times the payload \p source to \p target, one element at a time.
inline void
AddMultiple(const Field& f, std::vector<uint8_t>& target, const uint8_t* source, Element factor)
{
    const uint32_t q = f.GetOrder();
    if (q == 65536) // The low bytes of all elements come first, and then the high bytes.
    {
        for (size_t low = 0, high = target.size() / 2; high < target.size(); ++low, ++high)
        {
            const Element product = f.Multiply(factor, source[low] + 256 * source[high]);
            target[low] ^= product % 256;
            target[high] ^= product / 256;
        }
        return;
    }
    for (size_t i = 0; i < target.size(); ++i)
    {
        for (uint32_t place = 1; place < 256; place *= q)
        {
            target[i] ^= f.Multiply(factor, source[i] / place % q) * place;
        }
    }
}

/// @return a row whose entries are non-zero with probability \p density
inline Row
RandomRow(const Field& f, size_t n, double density, std::mt19937& random)
{
    Row row(n);
    for (Element& entry : row)
    {
        entry = random() % 1000 < density * 1000 ? 1 + random() % (f.GetOrder() - 1) : 0;
    }
    return row;
}

/// Some users, as both the module and plain algebra see them.
struct Users
{
    Users(uint32_t q, size_t n)
        : field(Field::Get(q)),
          n(n)
    {
    }

    /// Add a user who holds \p rows.
    void AddHolding(const Matrix& rows)
    {
        held.push_back(rows);
        NullSpace& space = states.emplace_back(field, n);
        for (const Row& row : rows)
        {
            space.Add(ToVector(row));
        }
    }

    /// Add a user whose null space the \p rows span.
    void AddLacking(const Matrix& rows)
    {
        AddHolding(Complement(field, rows, n));
    }

    NullSpaces Spaces() const
    {
        NullSpaces spaces;
        for (const NullSpace& space : states)
        {
            spaces.push_back(&space);
        }
        return spaces;
    }

    /// @return to how many users \p vector is innovative, by plain algebra
    size_t CountServed(const CodingVector& vector) const
    {
        return std::count_if(held.begin(), held.end(), [&](const Matrix& rows) {
            return RaisesRank(field, rows, ToRow(vector, n));
        });
    }

    /// @return the least weight of a vector innovative to all, or 0 if there is none; tries all
    uint32_t FindSparsest() const
    {
        uint32_t least = 0;
        for (Row row(n);;)
        {
            size_t digit = 0;
            for (; digit < n && ++row[digit] == field.GetOrder(); ++digit)
            {
                row[digit] = 0;
            }
            if (digit == n)
            {
                return least;
            }
            const CodingVector vector = ToVector(row);
            const auto serves = [&](const NullSpace& space) { return space.IsInnovative(vector); };
            if ((least == 0 || vector.GetWeight() < least) &&
                std::all_of(states.begin(), states.end(), serves))
            {
                least = vector.GetWeight();
            }
        }
    }

    const Field& field;
    size_t n;
    std::vector<Matrix> held;
    std::vector<NullSpace> states;
};

} // namespace ns3::nc::test

#endif // NC_PLAIN_ALGEBRA_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "factorisation.h"

#include <algorithm>
#include <boost/align/align_up.hpp>
#include <cstring>
#include <numeric>

namespace ns3::nc
{

void
Factorisation::Reset(const RowArithmetic& arithmetic, size_t order)
{
    m_arithmetic = &arithmetic;
    m_order = order;
    m_size = arithmetic.RowSize(order);
    m_open.resize(order);
    std::iota(m_open.begin(), m_open.end(), 0);
    m_matrix.assign(order * m_size, 0);
    m_rowWeights.resize(order);
    m_columnWeights.assign(boost::alignment::align_up(order, ROW_BLOCK), 0);
    m_earlierCounts.assign(order, 0);
    m_steps.clear();
    m_pivot.resize(m_size);
    if (order > m_rowOf.size()) // These are written before they are read.
    {
        m_entries.resize(order * order);
        m_rowOf.resize(order);
        m_columns.resize(order);
        m_updates.resize(order);
    }
}

void
Factorisation::CountEntries()
{
    for (size_t row = 0; row < m_order; ++row)
    {
        const uint8_t* lows = Row(row);
        const uint8_t* highs = lows + m_size - m_columnWeights.size(); // the same but in GF(65536)
        int16_t weight = 0;
        for (size_t at = 0; at < m_columnWeights.size(); at += ROW_BLOCK)
        {
            uint8_t marks[ROW_BLOCK]; // With this step, compilers use vector instructions.
            for (size_t i = 0; i < ROW_BLOCK; ++i)
            {
                marks[i] = (lows[at + i] | highs[at + i]) != 0;
            }
            uint16_t* weights = &m_columnWeights[at];
            for (size_t i = 0; i < ROW_BLOCK; ++i)
            {
                weights[i] += marks[i];
                weight += marks[i];
            }
        }
        m_rowWeights[row] = weight;
    }
}

size_t
Factorisation::FindLightest() const
{
    // Compilers turn this form into vector instructions, which they cannot do for min_element().
    int16_t least = INT16_MAX;
    for (const int16_t weight : m_rowWeights)
    {
        least = std::min(least, weight);
    }
    return std::find(m_rowWeights.begin(), m_rowWeights.end(), least) - m_rowWeights.begin();
}

Factorisation::Step
Factorisation::ChoosePivot(size_t place)
{
    const RowArithmetic& rows = *m_arithmetic;
    const Field& field = rows.GetField();
    const uint16_t* first = m_columns.data();
    const uint16_t* end = rows.ListNonZero(Row(place), m_size, m_columns.data());
    uint32_t rarest = UINT32_MAX; // The weight is in the high half, and the column in the low one.
    std::for_each(first, end, [&](uint16_t column) {
        uint16_t& weight = m_columnWeights[column];
        weight -= weight > 0;
        rarest = std::min(rarest, uint32_t{weight} << 16 | column);
    });
    const auto column = static_cast<uint16_t>(rarest);
    const Step step{m_open[place],
                    column,
                    rows.At(Row(place), m_size, column),
                    static_cast<uint16_t>(end - first - 1)};

    rows.Multiply(m_pivot.data(), Row(place), field.Divide(field.Negate(1), step.pivot), m_size);
    Entry* entry = &m_entries[step.row * m_order + m_earlierCounts[step.row]];
    std::for_each(first, end, [&](uint16_t later) {
        *entry = {later, field.Negate(rows.At(m_pivot.data(), m_size, later))};
        entry += later != column;
    });
    return step;
}

void
Factorisation::Close(size_t place)
{
    std::memmove(Row(place), Row(m_open.size() - 1), m_size);
    m_open[place] = m_open.back();
    m_open.pop_back();
    m_rowWeights[place] = m_rowWeights.back();
    m_rowWeights.pop_back();
}

void
Factorisation::Factorise(Work& work)
{
    CountEntries();
    const RowArithmetic& rows = *m_arithmetic;
    const bool large = rows.GetField().GetOrder() >= 256;
    while (!m_open.empty())
    {
        const size_t lightest = FindLightest();
        const Step step = ChoosePivot(lightest);
        Close(lightest);
        const auto open = static_cast<int16_t>(m_open.size());
        RowUpdate* const first = m_updates.data();
        RowUpdate* const end =
            rows.ClearColumn(Row(0), open, m_size, m_pivot.data(), step.column, first, work).end;
        std::for_each(first, end, [&](RowUpdate update) {
            const uint16_t row = m_open[update.row];
            m_entries[row * m_order + m_earlierCounts[row]++] = {step.row, update.factor};
            // In a large field a full row counts as full from then on: its zeros are mere chance.
            int16_t& weight = m_rowWeights[update.row];
            weight = large && weight > open ? open : rows.CountNonZero(Row(update.row), m_size);
        });
        work.steps += 100 + 10 * (step.laterCount + (end - first));
        m_rowOf[step.column] = step.row;
        m_steps.push_back(step);
    }
}

} // namespace ns3::nc

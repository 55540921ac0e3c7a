/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "factorisation.h"

#include <algorithm>
#include <numeric>

namespace ns3::nc
{

void
Factorisation::Reset(const RowArithmetic& arithmetic, size_t order)
{
    m_arithmetic = &arithmetic;
    m_size = arithmetic.RowSize(order);
    m_upper.assign(order * m_size, 0);
    m_lower.assign(order * order, 0);
    m_rowWeights.assign(order, 0);
    m_columnWeights.assign(order, 0);
    m_rowOf.resize(order);
    m_open.resize(order);
    std::iota(m_open.begin(), m_open.end(), 0);
    m_steps.clear();
}

Factorisation::Step
Factorisation::ChoosePivot()
{
    const auto lightest = std::min_element(m_open.begin(), m_open.end(), [this](auto a, auto b) {
        return m_rowWeights[a] < m_rowWeights[b];
    });
    Step step{*lightest, 0, 0};
    *lightest = m_open.back();
    m_open.pop_back();

    const uint8_t* row = Row(step.row);
    uint32_t rarest = UINT32_MAX;
    for (size_t column = 0; column < m_rowOf.size(); ++column)
    {
        if (const Element entry = m_arithmetic->At(row, m_size, column))
        {
            uint16_t& weight = m_columnWeights[column];
            weight -= weight > 0;
            if (weight < rarest)
            {
                rarest = weight;
                step.column = column;
                step.pivot = entry;
            }
        }
    }
    return step;
}

void
Factorisation::Factorise()
{
    const RowArithmetic& rows = *m_arithmetic;
    const Field& field = rows.GetField();
    const size_t order = m_rowOf.size();
    while (!m_open.empty())
    {
        const Step step = ChoosePivot();
        const Element divisor = field.Negate(step.pivot);
        for (const uint16_t row : m_open)
        {
            if (const Element entry = rows.At(Row(row), m_size, step.column))
            {
                m_lower[row * order + m_steps.size()] = entry;
                rows.MultiplyAdd(Row(row), Row(step.row), field.Divide(entry, divisor), m_size);
                // A full row stays so, nearly, which spares a dense matrix all the counting.
                const bool full = m_rowWeights[row] > m_open.size() && field.GetOrder() >= 256;
                m_rowWeights[row] = full ? m_open.size() : rows.CountNonZero(Row(row), m_size);
            }
        }
        m_rowOf[step.column] = step.row;
        m_steps.push_back(step);
    }
}

} // namespace ns3::nc

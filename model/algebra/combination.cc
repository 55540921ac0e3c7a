/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "combination.h"

#include <algorithm>
#include <utility>

namespace ns3::nc
{

Combination::Combination(const RowArithmetic& arithmetic, size_t size, size_t most)
    : m_arithmetic(arithmetic),
      m_size(size),
      m_summands(size == 0 ? 0 : most * (arithmetic.m_wide ? 2 : 1)),
      m_highSummands(arithmetic.m_wide ? m_summands.size() : 0),
      m_low(arithmetic.m_wide ? size / 2 : 0)
{
}

void
Combination::Add(const uint8_t* rows,
                 size_t stride,
                 const Term* first,
                 const Term* end,
                 Element scale)
{
    const Field& field = m_arithmetic.m_field;
    if (m_arithmetic.m_wide)
    {
        for (; first != end; ++first)
        {
            Add(rows + first->packet * stride, field.Multiply(first->coefficient, scale));
        }
        return;
    }
    const ByteMap* maps = m_arithmetic.m_maps.data();
    const auto list = [=, out = m_summands.data() + m_count](auto multiply) {
        std::transform(first, end, out, [=](Term term) {
            return Summand{rows + term.packet * stride, maps + multiply(term.coefficient)};
        });
    };
    if (scale == 1)
    {
        list([](Element factor) { return factor; });
    }
    else
    {
        list([map = maps + scale](Element factor) { return (*map)(factor); });
    }
    m_count += end - first;
}

void
Combination::Add(const uint8_t* row, Element factor)
{
    if (!m_arithmetic.m_wide)
    {
        m_summands[m_count++] = {row, &m_arithmetic.m_maps[factor]};
        return;
    }
    const auto maps = m_arithmetic.GetWideMaps(factor);
    const uint8_t* high = row + m_size / 2;
    if (factor > 255) // Otherwise the halves do not mix.
    {
        m_summands[m_count] = {high, &maps.highToLow};
        m_highSummands[m_count++] = {row, &maps.lowToHigh};
    }
    m_summands[m_count] = {row, &maps.lowToLow};
    m_highSummands[m_count++] = {high, &maps.highToHigh};
}

void
Combination::WriteTo(uint8_t* target)
{
    const Kernel& kernel = m_arithmetic.m_kernel;
    const size_t count = std::exchange(m_count, 0);
    if (!m_arithmetic.m_wide)
    {
        kernel.combine(target, m_summands.data(), count, m_size);
        return;
    }
    // The low half waits aside, because the high half may need the target's old one.
    kernel.combine(m_low.data(), m_summands.data(), count, m_low.size());
    kernel.combine(target + m_low.size(), m_highSummands.data(), count, m_low.size());
    std::copy(m_low.begin(), m_low.end(), target);
}

CombinationBatch::CombinationBatch(const RowArithmetic& arithmetic,
                                   const uint8_t* rows,
                                   size_t stride,
                                   size_t size,
                                   size_t most)
    : m_arithmetic(arithmetic),
      m_parts(arithmetic.m_wide ? 2 : 1),
      m_size(size / m_parts),
      m_spreads(most * m_parts)
{
    for (size_t i = 0; i < m_spreads.size(); ++i)
    {
        m_spreads[i].bytes =
            arithmetic.m_wide ? rows + i / 2 * stride + i % 2 * m_size : rows + i * stride;
        m_spreads[i].maps.fill(arithmetic.m_maps.data());
    }
}

void
CombinationBatch::AddTo(uint8_t* target, const Term* first, const Term* end)
{
    const size_t lane = m_targetCount;
    const ByteMap* maps = m_arithmetic.m_maps.data();
    Spread* spreads = m_spreads.data();
    size_t packets = m_packets;
    for (; first != end; ++first)
    {
        const auto [packet, factor] = *first;
        packets = std::max<size_t>(packets, packet + 1);
        if (!m_arithmetic.m_wide)
        {
            spreads[packet].maps[lane] = maps + factor;
            continue;
        }
        const auto wide = m_arithmetic.GetWideMaps(factor);
        Spread* halves = spreads + 2 * packet;
        halves[0].maps[lane] = &wide.lowToLow;
        halves[0].maps[lane + 1] = &wide.lowToHigh;
        halves[1].maps[lane] = &wide.highToLow;
        halves[1].maps[lane + 1] = &wide.highToHigh;
    }
    m_packets = packets;
    for (size_t part = 0; part < m_parts; ++part)
    {
        m_targets[m_targetCount++] = target + part * m_size;
    }
    if (m_targetCount == Spread::WAYS)
    {
        Flush();
    }
}

void
CombinationBatch::Flush()
{
    if (m_targetCount == 0)
    {
        return;
    }
    // The ways left over add nothing to the first target.
    std::fill(m_targets.begin() + std::exchange(m_targetCount, 0), m_targets.end(), m_targets[0]);
    const size_t count = std::exchange(m_packets, 0) * m_parts;
    m_arithmetic.m_kernel.spread(m_targets, m_spreads.data(), count, m_size);
    std::for_each_n(m_spreads.begin(), count, [zero = m_arithmetic.m_maps.data()](Spread& spread) {
        spread.maps.fill(zero);
    });
}

} // namespace ns3::nc

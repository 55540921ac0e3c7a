/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "triangulation.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3::nc
{

// No processor can predict the tests in these loops, so they are arithmetic and not branches.

void
Triangulation::PeelNothing(const Equations& equations, const uint16_t* slotOf, size_t packets)
{
    steps.clear();
    core.resize(equations.GetCount());
    std::iota(core.begin(), core.end(), 0);
    inactive.resize(core.size() + 1);
    for (size_t packet = 0, column = 0; packet < packets; ++packet)
    {
        inactive[column] = packet;
        column += slotOf[packet] / UNSOLVED;
    }
    inactive.pop_back();
}

void
Triangulation::ListRows(const Equations& equations, const uint16_t* slotOf, size_t packets)
{
    const size_t rows = equations.GetCount();
    m_degrees.assign(packets, 0);
    m_starts.resize(packets);
    m_rows.resize(std::max(m_rows.size(), equations.GetWeight() + 1));
    m_weights.resize(rows);
    m_sums.resize(rows);
    m_ripple.resize(rows + 1);
    m_rippleSize = 0;
    for (const Term term : equations.GetAllTerms())
    {
        m_degrees[term.packet] += slotOf[term.packet] / UNSOLVED;
    }
    // Each list is filled from its end. Solved packets write to the spare place behind them all.
    uint32_t end = 0;
    for (size_t packet = 0; packet < packets; ++packet)
    {
        m_starts[packet] = end += m_degrees[packet];
    }
    for (size_t row = 0; row < rows; ++row)
    {
        unsigned weight = 0;
        unsigned sum = 0;
        for (const Term term : equations.GetTerms(row))
        {
            const unsigned active = slotOf[term.packet] / UNSOLVED;
            const uint32_t place = m_starts[term.packet] -= active;
            m_rows[end - active * (end - place)] = row;
            weight += active;
            sum ^= active * term.packet;
        }
        m_weights[row] = weight;
        m_sums[row] = sum;
        m_ripple[m_rippleSize] = row;
        m_rippleSize += weight == 1;
    }
}

inline void
Triangulation::Deactivate(uint16_t packet)
{
    std::for_each_n(&m_rows[m_starts[packet]],
                    std::exchange(m_degrees[packet], 0),
                    [&](uint16_t row) {
                        m_sums[row] ^= packet;
                        m_ripple[m_rippleSize] = row;
                        m_rippleSize += --m_weights[row] == 1;
                    });
}

uint16_t
Triangulation::ChooseInactive(const Equations& equations) const
{
    int16_t least = INT16_MAX; // Compilers turn this form into vector instructions.
    for (const int16_t weight : m_weights)
    {
        least = std::min<int16_t>(least, (weight - 1) & INT16_MAX); // A weight of 0 comes last.
    }
    const size_t row = std::find(m_weights.begin(), m_weights.end(), least + 1) - m_weights.begin();
    uint32_t most = 0; // The degree is in the high half, and the packet in the low one.
    for (const Term term : equations.GetTerms(row))
    {
        most = std::max(most, uint32_t{m_degrees[term.packet]} << 16 | term.packet);
    }
    return static_cast<uint16_t>(most);
}

void
Triangulation::Peel(const Equations& equations, const uint16_t* slotOf, size_t packets, Work& work)
{
    ListRows(equations, slotOf, packets);
    steps.clear();
    inactive.clear();
    core.clear();
    // Every row passes through the ripple. By its turn, an earlier one may have taken its packet.
    for (size_t next = 0; next < equations.GetCount(); ++next)
    {
        while (next == m_rippleSize)
        {
            Deactivate(inactive.emplace_back(ChooseInactive(equations)));
        }
        const uint16_t row = m_ripple[next];
        if (m_weights[row] == 0)
        {
            core.push_back(row);
            continue;
        }
        steps.push_back({row, m_sums[row]});
        Deactivate(m_sums[row]);
    }
    work.steps += 2 * packets + 10 * equations.GetWeight() +
                  (40 + inactive.size() / 2) * equations.GetCount();
}

} // namespace ns3::nc

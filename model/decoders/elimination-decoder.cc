/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "elimination-decoder.h"

#include "factorisation.h"

namespace ns3::nc
{

namespace
{

/// @return memory that outlives a decoder, to spare the next one its allocations
[[gnu::noinline]] Factorisation&
GetScratch()
{
    thread_local Factorisation factors; // Inlined, each use of this would be a library call.
    return factors;
}

} // namespace

EliminationDecoder::EliminationDecoder(const Field& field, uint32_t packets, size_t size)
    : Decoder(field, packets, size),
      m_lacking(field, packets),
      m_slotOf(packets, UNKNOWN),
      m_split(packets + 1)
{
}

const Term*
EliminationDecoder::Split(const Term* first, const Term* end)
{
    // Without a branch, which would be mispredicted at about every third term of a dense vector.
    Term* unknown = m_split.data();
    Term* known = m_split.data() + m_packets;
    for (; first != end; ++first)
    {
        const bool isKnown = IsKnown(first->packet);
        *unknown = *first;
        *known = *first;
        unknown += !isKnown;
        known -= isKnown;
    }
    m_firstKnown = known + 1;
    return unknown;
}

void
EliminationDecoder::SubtractKnown()
{
    for (const Term* term = m_firstKnown; term != m_split.data() + m_split.size(); ++term)
    {
        SubtractRow(Slot(m_slotOf[term->packet]), term->coefficient);
    }
}

Reception
EliminationDecoder::Add(const CodingVector& vector, const uint8_t* payload)
{
    const uint32_t slot = GetRank();
    const Term* unknown = m_split.data();
    const Term* endUnknown = Split(vector.begin(), vector.end());
    if (!m_lacking.Add(unknown, endUnknown))
    {
        return Reception::REDUNDANT;
    }

    const bool solved = endUnknown - unknown == 1;
    BeginRow(payload,
             solved && unknown->coefficient != 1 ? m_field.Divide(1, unknown->coefficient) : 1);
    SubtractKnown();
    EndRow(Slot(slot));
    if (solved)
    {
        m_slotOf[unknown->packet] = slot;
    }
    else
    {
        if (m_equations.empty())
        {
            // Room for the rest of the generation, so that later packets allocate nothing.
            const size_t rest = m_packets - slot;
            m_equations.reserve(rest);
            m_terms.reserve(rest * rest);
            m_lacking.Reserve();
        }
        const auto firstTerm = static_cast<uint32_t>(m_terms.size());
        m_terms.insert(m_terms.end(), unknown, endUnknown);
        m_equations.push_back({slot, firstTerm, static_cast<uint32_t>(m_terms.size())});
    }

    if (m_lacking.GetDimension() == 0 && !m_equations.empty())
    {
        Solve();
    }
    return Reception::INNOVATIVE;
}

void
EliminationDecoder::Solve()
{
    boost::container::small_vector<uint16_t, 256> columnOf(m_packets);
    for (uint32_t packet = 0, column = 0; packet < m_packets; ++packet)
    {
        columnOf[packet] = column;
        column += !IsKnown(packet);
    }
    Factorisation& factors = GetScratch();
    factors.Reset(m_arithmetic, m_equations.size());
    for (size_t row = 0; row < m_equations.size(); ++row)
    {
        for (uint32_t t = m_equations[row].firstTerm; t < m_equations[row].endTerm; ++t)
        {
            if (!IsKnown(m_terms[t].packet))
            {
                factors.Set(row, columnOf[m_terms[t].packet], m_terms[t].coefficient);
            }
        }
    }
    factors.Factorise();

    const auto payload = [this](size_t row) { return Slot(m_equations[row].slot); };
    const auto subtract = [&](size_t row, Element factor) { SubtractRow(payload(row), factor); };
    for (const auto& step : factors.GetSteps())
    {
        const Equation& equation = m_equations[step.row];
        BeginRow(payload(step.row), m_field.Divide(1, step.pivot));
        Split(m_terms.data() + equation.firstTerm, m_terms.data() + equation.endTerm);
        SubtractKnown();
        factors.ForEachEarlier(step, subtract);
        EndRow(payload(step.row));
    }
    for (auto step = factors.GetSteps().rbegin(); step != factors.GetSteps().rend(); ++step)
    {
        BeginRow(payload(step->row), 1);
        factors.ForEachLater(*step, subtract);
        EndRow(payload(step->row));
    }
    for (uint32_t packet = 0; packet < m_packets; ++packet)
    {
        if (!IsKnown(packet))
        {
            m_slotOf[packet] = m_equations[factors.GetRowOf(columnOf[packet])].slot;
        }
    }
}

} // namespace ns3::nc

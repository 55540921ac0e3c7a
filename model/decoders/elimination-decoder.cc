/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "elimination-decoder.h"

#include "factorisation.h"

#include <algorithm>

namespace ns3::nc
{

namespace
{

/// With fewer known terms than this, a packet gains nothing from waiting for others.
constexpr size_t LEAST_DENSE_TERMS = 16;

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
      m_unknown(packets)
{
}

EliminationDecoder::Ends
EliminationDecoder::Split(const Term* first, const Term* end)
{
    // Without a branch, which would be mispredicted at about every third term of a dense vector.
    Ends ends{m_unknown.data(), SlotTerms()};
    for (; first != end; ++first)
    {
        const Term term = *first;
        const uint16_t slot = m_slotOf[term.packet];
        *ends.unknown = term;
        *ends.known = {slot, term.coefficient};
        ends.unknown += slot == UNKNOWN;
        ends.known += slot != UNKNOWN;
    }
    return ends;
}

Reception
EliminationDecoder::Add(const CodingVector& vector, const uint8_t* payload)
{
    const uint16_t slot = GetRank();
    Term* unknown = m_unknown.data();
    const auto [endUnknown, endKnown] = Split(vector.begin(), vector.end());
    if (!m_lacking.Add(unknown, endUnknown))
    {
        return Reception::REDUNDANT;
    }

    if (endUnknown - unknown == 1)
    {
        const Element factor = unknown->coefficient;
        Reduce(slot, payload, endKnown, factor == 1 ? 1 : m_field.Divide(1, factor));
        m_slotOf[unknown->packet] = slot;
        m_solvedSlots = slot + 1;
    }
    else
    {
        const size_t known = endKnown - SlotTerms();
        if (known >= LEAST_DENSE_TERMS && 4 * known >= 3 * m_solvedSlots)
        {
            ReduceLater(slot, payload, endKnown);
        }
        else
        {
            Reduce(slot, payload, endKnown, 1);
        }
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
EliminationDecoder::CopyPacket(uint32_t packet, uint8_t* out)
{
    if (m_size == 0 || IsSolved(packet) || !IsKnown(packet))
    {
        Decoder::CopyPacket(packet, out);
        return;
    }
    UpdateEarlySolver();
    CombineSlots(m_early->Express(packet, SlotTerms()), out);
}

void
EliminationDecoder::UpdateEarlySolver()
{
    // No stored equation names a packet that was solved before the first of them arrived.
    const uint16_t firstSlot = m_equations.front().slot;
    if (!m_early)
    {
        PacketSet unknowns(m_packets);
        for (uint32_t packet = 0; packet < m_packets; ++packet)
        {
            unknowns[packet] = m_slotOf[packet] >= firstSlot;
        }
        m_early = std::make_unique<EarlySolver>(m_arithmetic, unknowns, firstSlot);
    }
    for (uint32_t slot = m_early->GetNextSlot(); slot < GetRank(); ++slot)
    {
        const auto stored = std::partition_point(m_equations.begin(),
                                                 m_equations.end(),
                                                 [=](const Equation& e) { return e.slot < slot; });
        if (stored != m_equations.end() && stored->slot == slot)
        {
            m_early->Add(m_terms.data() + stored->firstTerm, m_terms.data() + stored->endTerm);
            continue;
        }
        const auto solved = std::find(m_slotOf.begin(), m_slotOf.end(), slot);
        const Term term{static_cast<uint16_t>(solved - m_slotOf.begin()), 1};
        m_early->Add(&term, &term + 1);
    }
}

void
EliminationDecoder::Solve()
{
    FinishReducing();
    boost::container::small_vector<uint16_t, 256> columnOf(m_packets);
    for (uint32_t packet = 0, column = 0; packet < m_packets; ++packet)
    {
        columnOf[packet] = column;
        column += !IsSolved(packet);
    }
    Factorisation& factors = GetScratch();
    factors.Reset(m_arithmetic, m_equations.size());
    for (size_t row = 0; row < m_equations.size(); ++row)
    {
        for (uint32_t t = m_equations[row].firstTerm; t < m_equations[row].endTerm; ++t)
        {
            if (!IsSolved(m_terms[t].packet))
            {
                factors.Set(row, columnOf[m_terms[t].packet], m_terms[t].coefficient);
            }
        }
    }
    factors.Factorise();

    Term* end = nullptr;
    const auto subtract = [&](size_t row, Element factor) {
        *end++ = {m_equations[row].slot, factor};
    };
    for (const auto& step : factors.GetSteps())
    {
        const auto [slot, firstTerm, endTerm] = m_equations[step.row];
        end = Split(m_terms.data() + firstTerm, m_terms.data() + endTerm).known;
        factors.ForEachEarlier(step, subtract);
        Reduce(slot, Slot(slot), end, m_field.Divide(1, step.pivot));
    }
    for (auto step = factors.GetSteps().rbegin(); step != factors.GetSteps().rend(); ++step)
    {
        const uint16_t slot = m_equations[step->row].slot;
        end = SlotTerms();
        factors.ForEachLater(*step, subtract);
        Reduce(slot, Slot(slot), end, 1);
    }
    for (uint32_t packet = 0; packet < m_packets; ++packet)
    {
        if (!IsSolved(packet))
        {
            m_slotOf[packet] = m_equations[factors.GetRowOf(columnOf[packet])].slot;
        }
    }
}

} // namespace ns3::nc

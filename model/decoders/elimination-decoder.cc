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

inline EliminationDecoder::Ends
EliminationDecoder::Split(const Term* first, const Term* end)
{
    // A branch would be mispredicted at about every third term, and GCC makes one of a comparison.
    Ends ends{m_unknown.data(), SlotTerms()};
    const uint16_t* slotOf = m_slotOf.data();
    for (; first != end; ++first)
    {
        const uint16_t slot = slotOf[first->packet];
        const size_t unknown = slot / UNKNOWN;
        *ends.known = {slot, first->coefficient};
        *ends.unknown = *first;
        ends.unknown += unknown;
        ends.known += 1 - unknown;
    }
    return ends;
}

Reception
EliminationDecoder::Add(const CodingVector& vector, const uint8_t* payload)
{
    const Term* unknown = m_unknown.data();
    const Ends ends = Split(vector.begin(), vector.end());
    if (!m_lacking.Add(unknown, ends.unknown))
    {
        return Reception::REDUNDANT;
    }

    const uint16_t slot = m_rank++;
    if (ends.unknown - unknown == 1)
    {
        const Element factor = unknown->coefficient;
        Reduce(slot, payload, ends.known, factor == 1 ? 1 : m_field.Divide(1, factor));
        m_slotOf[unknown->packet] = slot;
        m_solvedSlots = slot + 1;
    }
    else
    {
        Store(slot, payload, ends);
    }

    if (IsComplete() && !m_equations.empty())
    {
        Solve();
    }
    return Reception::INNOVATIVE;
}

void
EliminationDecoder::Store(uint16_t slot, const uint8_t* payload, Ends ends)
{
    const size_t known = ends.known - SlotTerms();
    if (known >= LEAST_DENSE_TERMS && 4 * known >= 3 * m_solvedSlots)
    {
        ReduceLater(slot, payload, ends.known);
    }
    else
    {
        Reduce(slot, payload, ends.known, 1);
    }
    if (m_equations.empty())
    {
        // Room for the rest of the generation, if its packets are about as heavy as this one.
        const size_t rest = m_packets - slot;
        m_equations.reserve(rest);
        m_terms.reserve(rest * std::min<size_t>(rest, 2 * (ends.unknown - m_unknown.data())));
    }
    Equation& equation = m_equations.emplace_back();
    equation.slot = slot;
    equation.firstTerm = m_terms.size();
    m_terms.insert(m_terms.end(), m_unknown.data(), ends.unknown);
    equation.endTerm = m_terms.size();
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
    // The unsolved packets are the columns of the matrix.
    boost::container::small_vector<uint16_t, 256> columnOf(m_packets,
                                                           boost::container::default_init);
    boost::container::small_vector<uint16_t, 256> packetOf(m_packets,
                                                           boost::container::default_init);
    for (uint32_t packet = 0, column = 0; packet < m_packets; ++packet)
    {
        columnOf[packet] = column;
        packetOf[column] = packet;
        column += m_slotOf[packet] / UNKNOWN;
    }
    Factorisation& factors = GetScratch();
    factors.Reset(m_arithmetic, m_equations.size());
    for (size_t row = 0; row < m_equations.size(); ++row)
    {
        // The equation keeps only the terms that were solved after its arrival, by their slots.
        auto& [slot, firstTerm, endTerm] = m_equations[row];
        const Ends ends = Split(m_terms.data() + firstTerm, m_terms.data() + endTerm);
        endTerm = std::copy(SlotTerms(), ends.known, m_terms.data() + firstTerm) - m_terms.data();
        factors.SetRow(row, m_unknown.data(), ends.unknown, columnOf.data());
    }
    factors.Factorise();

    Term* end = nullptr;
    const auto subtract = [&](size_t row, Element factor) {
        *end++ = {m_equations[row].slot, factor};
    };
    for (const auto& step : factors.GetSteps())
    {
        const auto [slot, firstTerm, endTerm] = m_equations[step.row];
        end = std::copy(m_terms.data() + firstTerm, m_terms.data() + endTerm, SlotTerms());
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
    for (const auto& step : factors.GetSteps())
    {
        m_slotOf[packetOf[step.column]] = m_equations[step.row].slot;
    }
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "elimination-decoder.h"

#include "solver.h"

#include <algorithm>

namespace ns3::nc
{

namespace
{

/// With fewer known terms than this, a packet gains nothing from waiting for others.
constexpr size_t LEAST_DENSE_TERMS = 16;

/// @return memory that outlives a decoder, to spare the next one its allocations
[[gnu::noinline]] Solver&
GetSolver()
{
    thread_local Solver solver; // Inlined, each use of this would be a library call.
    return solver;
}

} // namespace

EliminationDecoder::EliminationDecoder(const Field& field,
                                       uint32_t packets,
                                       size_t size,
                                       bool peels)
    : Decoder(field, packets, size),
      m_peels(peels),
      m_tracker(m_arithmetic, packets, m_work),
      m_slotOf(packets, UNSOLVED),
      m_unknown(packets, boost::container::default_init)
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
        const size_t unknown = slot / UNSOLVED;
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
    m_work.steps += 16 + 3 * vector.GetWeight();
    const Term* first = vector.begin();
    // Most packets are uncoded, and no earlier one has named them.
    if (vector.GetWeight() == 1 && first->coefficient == 1 && m_tracker.AddUnseen(first->packet))
    {
        Reduce(m_rank, payload, first, first, 1);
        m_slotOf[first->packet] = m_rank;
        m_solvedSlots = ++m_rank;
    }
    else if (!AddCoded(vector, payload))
    {
        return Reception::REDUNDANT;
    }
    if (IsComplete() && m_equations.GetCount() > 0)
    {
        Solve();
    }
    return Reception::INNOVATIVE;
}

bool
EliminationDecoder::AddCoded(const CodingVector& vector, const uint8_t* payload)
{
    const Term* unknown = m_unknown.data();
    const Ends ends = Split(vector.begin(), vector.end());
    if (!m_tracker.Add(unknown, ends.unknown))
    {
        return false;
    }
    const uint16_t slot = m_rank++;
    if (ends.unknown - unknown == 1)
    {
        const Element factor = unknown->coefficient;
        Reduce(slot, payload, SlotTerms(), ends.known, factor == 1 ? 1 : m_field.Divide(1, factor));
        m_slotOf[unknown->packet] = slot;
        m_solvedSlots = slot + 1;
    }
    else
    {
        Store(slot, payload, ends);
    }
    return true;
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
        Reduce(slot, payload, SlotTerms(), ends.known, 1);
    }
    m_equations.Add(slot, m_unknown.data(), ends.unknown, m_packets - m_rank);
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
    const uint16_t firstSlot = m_equations.GetSlot(0);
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
        const auto solved = std::find(m_slotOf.begin(), m_slotOf.end(), slot);
        if (solved == m_slotOf.end())
        {
            const auto terms = m_equations.GetTerms(m_earlyRows++);
            m_early->Add(terms.begin(), terms.end());
            continue;
        }
        const Term term{static_cast<uint16_t>(solved - m_slotOf.begin()), 1};
        m_early->Add(&term, &term + 1);
    }
}

void
EliminationDecoder::Solve()
{
    FinishReducing();
    const auto reduce = [this](uint16_t slot, const Term* first, const Term* end, Element scale) {
        Reduce(slot, Slot(slot), first, end, scale);
    };
    GetSolver().Solve(
        {m_arithmetic, m_equations, m_slotOf.data(), m_packets, m_peels, reduce, m_work});
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "peeling-decoder.h"

#include <algorithm>

namespace ns3::nc
{

PeelingDecoder::PeelingDecoder(const Field& field, uint32_t packets, size_t size, bool keep)
    : Decoder(field, packets, size),
      m_keep(keep),
      m_known(packets)
{
    if (keep)
    {
        m_firstLink.assign(packets, END);
        m_waiting.reserve(2 * packets);
        m_payloads.reserve(2 * packets * size);
        m_terms.reserve(16 * packets);
        m_links.reserve(16 * packets);
        m_ripple.reserve(packets);
    }
}

Reception
PeelingDecoder::Add(const CodingVector& vector, const uint8_t* payload)
{
    const auto unknowns = static_cast<uint32_t>(
        std::count_if(vector.begin(), vector.end(), [this](Term t) { return !m_known[t.packet]; }));
    m_work.steps += 16 + 3 * vector.GetWeight();
    if (unknowns == 0)
    {
        return Reception::REDUNDANT;
    }
    if (unknowns == 1)
    {
        const uint32_t packet = Solve(vector.begin(), vector.end(), payload);
        if (m_keep)
        {
            Ripple(packet);
        }
        return Reception::INNOVATIVE;
    }
    // The limit bounds the memory that a stream which never peels can take.
    if (!m_keep || m_waiting.size() >= 8 * m_packets + 256)
    {
        return Reception::DISCARDED;
    }

    const auto firstTerm = static_cast<uint32_t>(m_terms.size());
    for (const Term& term : vector)
    {
        m_terms.push_back(term);
        if (!m_known[term.packet])
        {
            m_links.push_back({static_cast<uint32_t>(m_waiting.size()), m_firstLink[term.packet]});
            m_firstLink[term.packet] = m_links.size() - 1;
        }
    }
    m_waiting.push_back({unknowns, firstTerm, static_cast<uint32_t>(m_terms.size())});
    m_payloads.insert(m_payloads.end(), payload, payload + m_size);
    m_work.steps += CountCopySteps(m_size) + 6 * vector.GetWeight() + 10 * unknowns;
    return Reception::INNOVATIVE;
}

uint32_t
PeelingDecoder::Solve(const Term* first, const Term* end, const uint8_t* payload)
{
    const Term* unknown = std::find_if(first, end, [this](Term t) { return !m_known[t.packet]; });
    const Term* known = std::copy(unknown + 1, end, std::copy(first, unknown, SlotTerms()));
    Reduce(unknown->packet, payload, SlotTerms(), known, m_field.Divide(1, unknown->coefficient));
    m_known[unknown->packet] = true;
    ++m_rank;
    return unknown->packet;
}

void
PeelingDecoder::Ripple(uint32_t packet)
{
    for (m_ripple.push_back(packet); !m_ripple.empty();)
    {
        uint32_t link = m_firstLink[m_ripple.back()];
        m_ripple.pop_back();
        for (; link != END; link = m_links[link].next)
        {
            const uint32_t number = m_links[link].waiting;
            Waiting& waiting = m_waiting[number];
            const Term* first = m_terms.data() + waiting.firstTerm;
            const Term* end = m_terms.data() + waiting.endTerm;
            // Its last unknown may be solved already and still wait in the ripple.
            if (--waiting.unknowns == 1 &&
                std::any_of(first, end, [this](Term t) { return !m_known[t.packet]; }))
            {
                m_ripple.push_back(Solve(first, end, m_payloads.data() + number * m_size));
            }
        }
    }
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-coding-vector.h"

#include "nc-work.h"
#include "packet-sets.h"
#include "split-mix.h"

#include <algorithm>
#include <ostream>
#include <stdexcept>

namespace ns3::nc
{
namespace
{

bool
Precedes(const Term& term, uint32_t packet)
{
    return term.packet < packet;
}

} // namespace

CodingVector
CodingVector::Unit(uint32_t packet)
{
    CodingVector vector;
    vector.Set(packet, 1);
    return vector;
}

CodingVector
CodingVector::Sum(const PacketSet& packets)
{
    CodingVector vector;
    ForEachMember(packets, [&](uint32_t packet) { vector.Set(packet, 1); });
    CountSteps(packets.num_blocks() + 5 * vector.GetWeight());
    return vector;
}

CodingVector
CodingVector::Random(const Field& field, uint32_t packets, uint32_t seed)
{
    CodingVector vector;
    vector.m_terms.reserve(packets);
    SplitMix random(seed);
    for (uint32_t packet = 0; packet < packets; ++packet)
    {
        vector.Set(packet, random.Below(field.GetOrder()));
    }
    vector.m_seed = seed;
    CountSteps(20 * packets);
    return vector;
}

void
CodingVector::Set(uint32_t packet, Element coefficient)
{
    if (packet > UINT16_MAX)
    {
        throw std::out_of_range("a coding vector has no packet " + std::to_string(packet));
    }
    m_seed.reset();
    auto place = m_terms.end();
    if (!m_terms.empty() && m_terms.back().packet >= packet)
    {
        place = std::lower_bound(m_terms.begin(), m_terms.end(), packet, Precedes);
        place = place->packet == packet ? m_terms.erase(place) : place;
    }
    if (coefficient != 0)
    {
        m_terms.insert(place, {static_cast<uint16_t>(packet), coefficient});
    }
}

Element
CodingVector::Get(uint32_t packet) const
{
    const Term* term = std::lower_bound(begin(), end(), packet, Precedes);
    return term != end() && term->packet == packet ? term->coefficient : 0;
}

bool
operator==(const CodingVector& a, const CodingVector& b)
{
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Term& x, const Term& y) {
        return x.packet == y.packet && x.coefficient == y.coefficient;
    });
}

std::ostream&
operator<<(std::ostream& os, const CodingVector& vector)
{
    const char* separator = "";
    for (const auto& [packet, coefficient] : vector)
    {
        os << separator;
        if (coefficient != 1)
        {
            os << coefficient << '*';
        }
        os << 'p' << packet;
        separator = "+";
    }
    return vector.GetWeight() == 0 ? os << '0' : os;
}

} // namespace ns3::nc

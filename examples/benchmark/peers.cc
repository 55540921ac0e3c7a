/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "peers.h"

#include <cstring>
#include <stdexcept>

#ifdef NC_HAVE_ISAL
#include <isa-l/erasure_code.h>
#endif

namespace ns3::nc::benchmark
{

#ifdef NC_HAVE_ISAL

IsalDecoder::IsalDecoder(uint32_t packets, size_t size)
    : m_packets(packets),
      m_size(size),
      m_output(packets * size),
      m_reduced(packets * size),
      m_tables(32 * packets * packets)
{
}

void
IsalDecoder::Decode(const std::vector<Received>& packets)
{
    std::vector<const Received*> coded;
    std::vector<bool> known(m_packets);
    for (const Received& packet : packets)
    {
        if (packet.vector.GetSeed())
        {
            coded.push_back(&packet);
            continue;
        }
        known[packet.vector.begin()->packet] = true;
        std::memcpy(&m_output[packet.vector.begin()->packet * m_size], packet.payload, m_size);
    }
    const size_t lost = coded.size();
    const size_t held = m_packets - lost;
    if (lost == 0)
    {
        return;
    }

    std::vector<uint8_t*> inputs;
    std::vector<uint8_t*> outputs;
    std::vector<size_t> column(m_packets);
    for (uint32_t packet = 0; packet < m_packets; ++packet)
    {
        auto& list = known[packet] ? inputs : outputs;
        column[packet] = list.size();
        list.push_back(&m_output[packet * m_size]);
    }
    std::vector<uint8_t> ofKnown(lost * held);
    std::vector<uint8_t> ofLost(lost * lost);
    std::vector<uint8_t*> reduced(lost);
    for (size_t row = 0; row < lost; ++row)
    {
        for (const auto& [packet, coefficient] : coded[row]->vector)
        {
            (known[packet] ? ofKnown[row * held + column[packet]]
                           : ofLost[row * lost + column[packet]]) = coefficient;
        }
        reduced[row] = &m_reduced[row * m_size];
    }

    if (held > 0)
    {
        ec_init_tables(held, lost, ofKnown.data(), m_tables.data());
    }
    ec_encode_data(m_size, held, lost, m_tables.data(), inputs.data(), reduced.data());
    IsalMultiplier one(1);
    for (size_t row = 0; row < lost; ++row)
    {
        one.MultiplyAdd(reduced[row], const_cast<uint8_t*>(coded[row]->payload), m_size);
    }
    std::vector<uint8_t> inverse(lost * lost);
    if (gf_invert_matrix(ofLost.data(), inverse.data(), lost) != 0)
    {
        throw std::runtime_error("ISA-L finds a matrix singular that is not");
    }
    ec_init_tables(lost, lost, inverse.data(), m_tables.data());
    ec_encode_data(m_size, lost, lost, m_tables.data(), reduced.data(), outputs.data());
}

IsalMultiplier::IsalMultiplier(uint8_t factor)
{
    ec_init_tables(1, 1, &factor, m_table);
}

void
IsalMultiplier::MultiplyAdd(uint8_t* target, uint8_t* source, size_t size)
{
    gf_vect_mad(size, 1, 0, m_table, source, target);
}

#endif

} // namespace ns3::nc::benchmark

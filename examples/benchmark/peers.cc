/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "peers.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#ifdef NC_HAVE_ISAL
#include <isa-l/erasure_code.h>
#endif
#ifdef NC_HAVE_WIREHAIR
#include <wirehair/wirehair.h>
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
    // The tables of ec_init_tables() differ by processor, and gf_vect_mad() knows only one kind.
    ec_encode_data_update(size, 1, 1, 0, m_table, source, &target);
}

#endif

#ifdef NC_HAVE_WIREHAIR

static void
RequireSuccess(WirehairResult result)
{
    if (result != Wirehair_Success)
    {
        throw std::runtime_error(std::string("Wirehair failed: ") + wirehair_result_string(result));
    }
}

WirehairPeer::WirehairPeer(const std::vector<uint8_t>& source, size_t size)
    : m_size(size),
      m_encoder(nullptr, wirehair_free),
      m_decoder(nullptr, wirehair_free),
      m_output(source.size())
{
    RequireSuccess(wirehair_init());
    m_encoder.reset(wirehair_encoder_create(nullptr, source.data(), source.size(), size));
    RequireSuccess(m_encoder ? Wirehair_Success : Wirehair_Error);
}

void
WirehairPeer::Restart()
{
    m_decoder.reset(wirehair_decoder_create(m_decoder.release(), m_output.size(), m_size));
    RequireSuccess(m_decoder ? Wirehair_Success : Wirehair_Error);
}

bool
WirehairPeer::Feed(uint32_t number)
{
    const auto result = wirehair_decode(m_decoder.get(), number, m_sent[number].data(), m_size);
    RequireSuccess(result == Wirehair_NeedMore ? Wirehair_Success : result);
    return result == Wirehair_NeedMore;
}

void
WirehairPeer::Transmit(const std::function<bool(uint32_t)>& isErased)
{
    std::fill(m_output.begin(), m_output.end(), 0);
    m_arrived.clear();
    Restart();
    for (uint32_t number = 0, written = 0;; ++number)
    {
        if (number == m_sent.size())
        {
            uint8_t* payload = m_sent.emplace_back(m_size).data();
            RequireSuccess(wirehair_encode(m_encoder.get(), number, payload, m_size, &written));
        }
        if (!isErased(number))
        {
            m_arrived.push_back(number);
            if (!Feed(number))
            {
                return;
            }
        }
    }
}

void
WirehairPeer::Decode()
{
    Restart();
    for (const uint32_t number : m_arrived)
    {
        Feed(number);
    }
    RequireSuccess(wirehair_recover(m_decoder.get(), m_output.data(), m_output.size()));
}

#endif

} // namespace ns3::nc::benchmark

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "decoder.h"

#include "elimination-decoder.h"
#include "peeling-decoder.h"

#include <boost/align/align_up.hpp>
#include <cstring>
#include <stdexcept>

namespace ns3::nc
{

constexpr size_t CACHE_LINE = 64;

std::unique_ptr<Decoder>
Decoder::Create(Decoding kind, const Field& field, uint32_t packets, size_t size)
{
    if (Eliminates(kind))
    {
        const bool peels = kind == Decoding::INACTIVATION;
        return std::make_unique<EliminationDecoder>(field, packets, size, peels);
    }
    return std::make_unique<PeelingDecoder>(field, packets, size, kind == Decoding::PEELING);
}

Decoder::Decoder(const Field& field, uint32_t packets, size_t size)
    : m_field(field),
      m_arithmetic(RowArithmetic::Get(field)),
      m_packets(packets),
      m_size(size),
      // With an odd number of lines in a slot, the slots spread over all the sets of a cache.
      m_stride(size > 0 ? boost::alignment::align_up(size, CACHE_LINE) | CACHE_LINE : 0),
      // Not zeroed: every byte is written before it is read.
      m_memory(size > 0 ? new uint8_t[packets * m_stride + CACHE_LINE] : nullptr),
      m_slots(static_cast<uint8_t*>(boost::alignment::align_up(m_memory.get(), CACHE_LINE))),
      m_combination(m_arithmetic, size, packets + 1),
      m_slotTerms(packets, boost::container::default_init)
{
}

void
Decoder::CopyPacket(uint32_t packet, uint8_t* out)
{
    if (!IsKnown(packet))
    {
        throw std::logic_error("a decoder was asked for a packet that it does not know");
    }
    if (m_size > 0)
    {
        std::memcpy(out, GetPacket(packet), m_size);
    }
}

void
Decoder::ReducePayload(size_t target,
                       const uint8_t* payload,
                       const Term* first,
                       const Term* end,
                       Element scale)
{
    // The fields of payloads have characteristic 2, where minus is plus.
    m_combination.Add(m_slots, m_stride, first, end, scale);
    m_combination.Add(payload, scale);
    m_combination.WriteTo(Slot(target));
}

void
Decoder::ReduceLater(size_t target, const uint8_t* payload, const Term* end)
{
    Count(end - SlotTerms(), true);
    if (m_size == 0)
    {
        return;
    }
    if (!m_batch)
    {
        m_batch.emplace(m_arithmetic, m_slots, m_stride, m_size, m_packets);
    }
    std::memcpy(Slot(target), payload, m_size);
    m_batch->AddTo(Slot(target), SlotTerms(), end);
}

void
Decoder::FinishReducing()
{
    if (m_batch)
    {
        m_batch->Flush();
    }
}

void
Decoder::CombineSlots(const Term* end, uint8_t* out)
{
    FinishReducing();
    m_combination.Add(m_slots, m_stride, SlotTerms(), end);
    m_combination.WriteTo(out);
}

} // namespace ns3::nc

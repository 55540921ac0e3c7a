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

namespace ns3::nc
{

constexpr size_t CACHE_LINE = 64;

std::unique_ptr<Decoder>
Decoder::Create(Decoding kind, const Field& field, uint32_t packets, size_t size)
{
    if (kind == Decoding::ELIMINATION)
    {
        return std::make_unique<EliminationDecoder>(field, packets, size);
    }
    return std::make_unique<PeelingDecoder>(field, packets, size, kind == Decoding::PEELING);
}

Decoder::Decoder(const Field& field, uint32_t packets, size_t size)
    : m_field(field),
      m_arithmetic(RowArithmetic::Get(field)),
      m_packets(packets),
      m_size(size),
      m_stride(boost::alignment::align_up(size, CACHE_LINE)),
      // Not zeroed: every byte is written before it is read.
      m_memory(size > 0 ? new uint8_t[packets * m_stride + CACHE_LINE] : nullptr),
      m_slots(static_cast<uint8_t*>(boost::alignment::align_up(m_memory.get(), CACHE_LINE))),
      m_combination(m_arithmetic, size, packets + 1)
{
}

void
Decoder::EndRow(uint8_t* target)
{
    m_rowOperations += m_subtracted + (m_scale != 1);
    if (m_size == 0)
    {
        return;
    }
    if (m_subtracted > 0 || m_scale != 1)
    {
        m_combination.Add(m_first, m_scale);
        m_combination.WriteTo(target);
    }
    else if (m_first != target)
    {
        std::memcpy(target, m_first, m_size);
    }
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DECODER_H
#define NC_DECODER_H

#include "../algebra/row-arithmetic.h"

#include "ns3/nc-coding-vector.h"
#include "ns3/nc-decoding.h"

#include <memory>

namespace ns3::nc
{

/// What a decoder made of a packet.
enum class Reception
{
    INNOVATIVE, ///< it brought something new, as far as this decoder can tell
    REDUNDANT,  ///< it is a combination of packets that the decoder holds
    DISCARDED,  ///< it may be new, but this decoder cannot use it
};

/// Recovers the source packets of one generation. With a payload size of 0 it only counts.
class Decoder
{
  public:
    /// @return a decoder of the given \p kind for \p packets payloads of \p size bytes
    static std::unique_ptr<Decoder> Create(Decoding kind,
                                           const Field& field,
                                           uint32_t packets,
                                           size_t size);

    virtual ~Decoder() = default;

    /// Take in a packet. The \p vector must be in range for the generation and the field.
    virtual Reception Add(const CodingVector& vector, const uint8_t* payload) = 0;

    /// @return the rank reached or, if the decoder does not know that, the packets decoded
    virtual uint32_t GetRank() const = 0;

    bool IsComplete() const
    {
        return GetRank() == m_packets;
    }

    /// @return source packet \p packet of a complete generation
    virtual const uint8_t* GetPacket(uint32_t packet) const
    {
        return Slot(packet);
    }

    /// @return the whole-payload multiplications or additions so far; a multiply-add is one
    uint64_t GetRowOperations() const
    {
        return m_rowOperations;
    }

  protected:
    Decoder(const Field& field, uint32_t packets, size_t size);

    /// @return one of the N payload buffers
    uint8_t* Slot(size_t slot) const
    {
        return m_slots + slot * m_stride;
    }

    /// Begin the row operation target = scale * (first - the rows of SubtractRow()).
    void BeginRow(const uint8_t* first, Element scale)
    {
        m_first = first;
        m_scale = scale;
        m_subtracted = 0;
    }

    /// Subtract \p factor times \p row within the brackets of the operation begun.
    void SubtractRow(const uint8_t* row, Element factor)
    {
        ++m_subtracted;
        if (m_size > 0) // The fields of payloads have characteristic 2, where minus is plus.
        {
            m_combination.Add(row, m_scale == 1 ? factor : m_field.Multiply(factor, m_scale));
        }
    }

    /// Carry out the operation begun, in one pass over \p target.
    void EndRow(uint8_t* target);

    const Field& m_field;
    const RowArithmetic& m_arithmetic;
    const uint32_t m_packets; ///< N
    const size_t m_size;      ///< of a payload

  private:
    const size_t m_stride;
    std::unique_ptr<uint8_t[]> m_memory;
    uint8_t* m_slots; ///< m_memory, from its first cache line on
    Combination m_combination;
    const uint8_t* m_first{nullptr};
    Element m_scale{1};
    uint32_t m_subtracted{0};
    uint64_t m_rowOperations{0};
};

} // namespace ns3::nc

#endif // NC_DECODER_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DECODER_H
#define NC_DECODER_H

#include "../algebra/combination.h"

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
    uint32_t GetRank() const
    {
        return m_rank;
    }

    /// @return N
    uint32_t GetPackets() const
    {
        return m_packets;
    }

    bool IsComplete() const
    {
        return GetRank() == m_packets;
    }

    /// @return whether this decoder can tell source packet \p packet from what it has received
    virtual bool IsKnown(uint32_t packet) const = 0;

    /// @return whether the work that has been counted has produced \p packet. It is then known.
    virtual bool IsSolved(uint32_t packet) const
    {
        return IsKnown(packet);
    }

    /**
     * Write the payload of a known \p packet to \p out, even if the generation is incomplete.
     * Work that this takes is not counted, and changes neither GetRowOperations() nor any result.
     */
    virtual void CopyPacket(uint32_t packet, uint8_t* out);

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

    /// @return the work of Add() so far
    const Work& GetWork() const
    {
        return m_work;
    }

  protected:
    /// A list of up to N items, which needs no allocation for a small generation.
    template <typename Item>
    using ShortList = boost::container::small_vector<Item, 32>;

    Decoder(const Field& field, uint32_t packets, size_t size);

    /// @return one of the N payload buffers
    uint8_t* Slot(size_t slot) const
    {
        return m_slots + slot * m_stride;
    }

    /// @return room for the N terms of a Reduce(), in which a slot stands for its packet
    Term* SlotTerms()
    {
        return m_slotTerms.data();
    }

    /// In one pass, set slot \p target to scale * (payload - the slots from \p first to \p end).
    void Reduce(size_t target,
                const uint8_t* payload,
                const Term* first,
                const Term* end,
                Element scale)
    {
        const size_t operations = (end - first) + (scale != 1);
        Count(operations, payload != Slot(target));
        if (m_size > 0 && operations > 0)
        {
            ReducePayload(target, payload, first, end, scale);
        }
        else if (m_size > 0 && payload != Slot(target))
        {
            std::memcpy(Slot(target), payload, m_size);
        }
    }

    /// Reduce() by the SlotTerms(), which name most slots. It takes effect by FinishReducing().
    void ReduceLater(size_t target, const uint8_t* payload, const Term* end);

    void FinishReducing();

    /// Write the sum of the SlotTerms() up to \p end to \p out. This counts as no row operation.
    void CombineSlots(const Term* end, uint8_t* out);

    const Field& m_field;
    const RowArithmetic& m_arithmetic;
    const uint32_t m_packets; ///< N
    uint32_t m_rank{0};       ///< see GetRank()
    const size_t m_size;      ///< of a payload
    Work m_work;

  private:
    /// Count so many row \p operations on one payload, which is also \p copied or not.
    void Count(size_t operations, bool copied)
    {
        m_rowOperations += operations;
        m_work.payloadBytes += operations * m_arithmetic.Weigh(m_size);
        m_work.steps += 2 * operations + copied * CountCopySteps(m_size);
    }

    void ReducePayload(size_t target,
                       const uint8_t* payload,
                       const Term* first,
                       const Term* end,
                       Element scale);

    const size_t m_stride;
    std::unique_ptr<uint8_t[]> m_memory;
    uint8_t* m_slots; ///< m_memory, from its first cache line on
    Combination m_combination;
    std::optional<CombinationBatch> m_batch; ///< from the first ReduceLater() on
    ShortList<Term> m_slotTerms;
    uint64_t m_rowOperations{0};
};

} // namespace ns3::nc

#endif // NC_DECODER_H

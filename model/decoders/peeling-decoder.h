/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PEELING_DECODER_H
#define NC_PEELING_DECODER_H

#include "decoder.h"

namespace ns3::nc
{

/**
 * Solves a packet as soon as only one of its terms is unknown, and never eliminates.
 *
 * Other packets wait for that moment, as LT codes need, or are discarded, as in IDNC. Payload
 * arithmetic is put off until a packet is solved, so none is spent on redundant ones.
 */
class PeelingDecoder : public Decoder
{
  public:
    /// @param keep whether packets with several unknown terms wait
    PeelingDecoder(const Field& field, uint32_t packets, size_t size, bool keep);

    Reception Add(const CodingVector& vector, const uint8_t* payload) override;

    bool IsKnown(uint32_t packet) const override
    {
        return m_known[packet];
    }

  private:
    /// A packet that waits.
    struct Waiting
    {
        uint32_t unknowns;
        uint32_t firstTerm; ///< in m_terms
        uint32_t endTerm;
    };

    /// Solve the packet with these terms, of which one is unknown. @return that source packet
    uint32_t Solve(const Term* first, const Term* end, const uint8_t* payload);

    /// Solve all that the newly known \p packet sets free.
    void Ripple(uint32_t packet);

    bool m_keep;
    PacketSet m_known;
    std::vector<Waiting> m_waiting;
    std::vector<Term> m_terms;
    std::vector<uint8_t> m_payloads; ///< of m_waiting

    /// An entry of the linked list of the packets that wait for one source packet.
    struct Link
    {
        uint32_t waiting;
        uint32_t next;
    };

    static constexpr uint32_t END = UINT32_MAX;
    std::vector<Link> m_links;
    std::vector<uint32_t> m_firstLink; ///< by source packet
    std::vector<uint32_t> m_ripple;    ///< newly known packets whose lists are still to be walked
};

} // namespace ns3::nc

#endif // NC_PEELING_DECODER_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ELIMINATION_DECODER_H
#define NC_ELIMINATION_DECODER_H

#include "decoder.h"
#include "early-solver.h"

#include "ns3/nc-null-space.h"

namespace ns3::nc
{

/**
 * Gaussian elimination that keeps sparse codes cheap.
 *
 * Each arriving vector is tested for innovation on its coefficients alone. An innovative packet
 * with one unknown term is solved at once, straight from the caller's buffer. The others are
 * stored, less their known terms; dense ones share a pass over the known packets. At rank N their
 * equations are factorised, the lightest first and on its rarest unknown, which avoids nearly all
 * fill-in. Each payload is then written once on the way down and at most once on the way back.
 */
class EliminationDecoder final : public Decoder
{
  public:
    EliminationDecoder(const Field& field, uint32_t packets, size_t size);

    Reception Add(const CodingVector& vector, const uint8_t* payload) override;

    bool IsKnown(uint32_t packet) const override
    {
        return !m_lacking.GetSupport()[packet];
    }

    void CopyPacket(uint32_t packet, uint8_t* out) override;

    const uint8_t* GetPacket(uint32_t packet) const override
    {
        return Slot(m_slotOf[packet]);
    }

  private:
    /// A stored packet.
    struct Equation
    {
        uint16_t slot;
        uint32_t firstTerm; ///< in m_terms
        uint32_t endTerm;
    };

    /// The ends of the two lists that Split() makes.
    struct Ends
    {
        Term* unknown;
        Term* known;
    };

    /// Put the unknown terms in m_unknown, and the known ones in SlotTerms().
    Ends Split(const Term* first, const Term* end);

    /// Keep the packet that Split() has just divided at \p ends as an equation, in \p slot.
    void Store(uint16_t slot, const uint8_t* payload, Ends ends);

    /// Solve the stored equations, which determine the unknown packets.
    void Solve();

    /// Bring m_early up to date with the slots.
    void UpdateEarlySolver();

    /// @return whether a slot holds \p packet. A packet can be known long before that.
    bool IsSolved(uint32_t packet) const
    {
        return m_slotOf[packet] != UNKNOWN;
    }

    static constexpr uint16_t UNKNOWN = 0x8000; ///< above every slot

    NullSpace m_lacking;
    ShortList<uint16_t> m_slotOf; ///< by packet, or UNKNOWN; slots fill in order of arrival
    size_t m_solvedSlots{0};      ///< one past the last slot that holds a source packet
    ShortList<Term> m_unknown;    ///< see Split()
    boost::container::small_vector<Equation, 16> m_equations;
    boost::container::small_vector<Term, 64>
        m_terms;                          ///< of the equations: those unknown on arrival
    std::unique_ptr<EarlySolver> m_early; ///< from the first CopyPacket() that needs it on
};

} // namespace ns3::nc

#endif // NC_ELIMINATION_DECODER_H

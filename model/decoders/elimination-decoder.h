/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ELIMINATION_DECODER_H
#define NC_ELIMINATION_DECODER_H

#include "decoder.h"
#include "early-solver.h"
#include "equations.h"
#include "rank-tracker.h"

namespace ns3::nc
{

/**
 * Gaussian elimination that keeps sparse codes cheap.
 *
 * Each arriving vector is tested for innovation on its coefficients alone. An innovative packet
 * with one unknown term is solved at once, straight from the caller's buffer. The others are
 * stored, less their known terms; dense ones share a pass over the known packets. At rank N a
 * Solver turns them into the missing packets.
 */
class EliminationDecoder final : public Decoder
{
  public:
    /// @param peels see Decoding::INACTIVATION
    EliminationDecoder(const Field& field, uint32_t packets, size_t size, bool peels);

    Reception Add(const CodingVector& vector, const uint8_t* payload) override;

    bool IsKnown(uint32_t packet) const override
    {
        return m_tracker.IsKnown(packet);
    }

    bool IsSolved(uint32_t packet) const override
    {
        return m_slotOf[packet] != UNSOLVED;
    }

    void CopyPacket(uint32_t packet, uint8_t* out) override;

    const uint8_t* GetPacket(uint32_t packet) const override
    {
        return Slot(m_slotOf[packet]);
    }

  private:
    /// The ends of the two lists that Split() makes.
    struct Ends
    {
        Term* unknown;
        Term* known;
    };

    /// Take in any packet. @return whether it was innovative
    bool AddCoded(const CodingVector& vector, const uint8_t* payload);

    /// Put the unknown terms in m_unknown, and the known ones in SlotTerms().
    Ends Split(const Term* first, const Term* end);

    /// Keep the packet that Split() has just divided at \p ends as an equation, in \p slot.
    void Store(uint16_t slot, const uint8_t* payload, Ends ends);

    /// Solve the stored equations, which determine the unknown packets.
    void Solve();

    /// Bring m_early up to date with the slots.
    void UpdateEarlySolver();

    const bool m_peels;
    RankTracker m_tracker;
    ShortList<uint16_t> m_slotOf; ///< by packet, or UNSOLVED; slots fill in order of arrival
    size_t m_solvedSlots{0};      ///< one past the last slot that holds a source packet
    ShortList<Term> m_unknown;    ///< see Split()
    Equations m_equations;
    std::unique_ptr<EarlySolver> m_early; ///< from the first CopyPacket() that needs it on
    size_t m_earlyRows{0};                ///< the equations that it has been given
};

} // namespace ns3::nc

#endif // NC_ELIMINATION_DECODER_H

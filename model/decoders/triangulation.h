/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TRIANGULATION_H
#define NC_TRIANGULATION_H

#include "equations.h"

#include "ns3/nc-work.h"

namespace ns3::nc
{

/**
 * Peeling with inactivation, on the pattern of the terms alone.
 *
 * An equation with one active packet determines that packet. Where there is no such equation, a
 * packet is made *inactive*: peeling goes on as if it were known. The equations that are left over
 * are the *core*. They are as many as the inactive packets, and they determine those.
 */
class Triangulation
{
  public:
    /// An equation, and the packet that it determines.
    struct Step
    {
        uint16_t row;
        uint16_t packet;
    };

    /// Order \p equations that determine the UNSOLVED ones of the \p packets in \p slotOf.
    void Peel(const Equations& equations, const uint16_t* slotOf, size_t packets, Work& work);

    /// As Peel(), but leave everything to the core.
    void PeelNothing(const Equations& equations, const uint16_t* slotOf, size_t packets);

    std::vector<Step> steps;        ///< each needs only earlier steps and inactive packets
    std::vector<uint16_t> inactive; ///< packets
    std::vector<uint16_t> core;     ///< rows

  private:
    /// Fill in the members below.
    void ListRows(const Equations& equations, const uint16_t* slotOf, size_t packets);

    /// @return the packet that most rows have, among the active ones of the lightest open row
    uint16_t ChooseInactive(const Equations& equations) const;

    /// Take \p packet out of its rows.
    void Deactivate(uint16_t packet);

    std::vector<uint16_t> m_degrees; ///< by packet: its rows while it is active, else 0
    std::vector<uint32_t> m_starts;  ///< by packet: where its rows are in m_rows
    std::vector<uint16_t> m_rows;
    std::vector<int16_t> m_weights; ///< by row: its active packets
    std::vector<uint16_t> m_sums;   ///< by row: the XOR of those, which names the last one
    std::vector<uint16_t> m_ripple; ///< the rows whose weight has come down to 1, in that order
    size_t m_rippleSize{0};
};

} // namespace ns3::nc

#endif // NC_TRIANGULATION_H

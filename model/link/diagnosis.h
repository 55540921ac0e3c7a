/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DIAGNOSIS_H
#define NC_DIAGNOSIS_H

#include "route.h"

#include <memory>

namespace ns3::nc
{

/**
 * Finds out whether the network, and not the scheme, has decided the result of a transfer.
 * What it sees goes to the user only, never to the protocol.
 */
class Diagnosis
{
  public:
    /// What became of the reports.
    struct Reports
    {
        uint64_t sent{0};     ///< by the sinks that share the sender's feedback channel
        uint64_t underWay{0}; ///< at most so many of those may still arrive
        uint64_t arrived{0};  ///< at the sender's node
        uint64_t received{0}; ///< of those, the ones that the feedback channel has not erased
        bool overdue{false};  ///< whether the sender has waited long enough to expect some
    };

    /// Watch the queues on \p route for the packets of \p transfer.
    Diagnosis(const Route& route, uint16_t transfer);

    /// Note that a datagram of \p bytes is sent.
    void NoteSent(uint32_t bytes);

    /// Note that the socket has refused a packet, with this \p error.
    void NoteRefused(const std::string& error);

    /// @return the causes and their remedies, or nothing after a healthy run
    std::optional<std::string> Explain(const Reports& reports) const;

  private:
    /// Queues call back for as long as they live, so they share this.
    struct Drops;

    std::shared_ptr<Drops> m_drops;
    uint32_t m_largestWhole;
    uint32_t m_largest{0};
    uint64_t m_fragmented{0};
    uint64_t m_refused{0};
    std::string m_error;
};

} // namespace ns3::nc

#endif // NC_DIAGNOSIS_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DIAGNOSIS_H
#define NC_DIAGNOSIS_H

#include "../path/pacer.h"
#include "../protocol/sender.h"

#include <map>

namespace ns3::nc
{

/**
 * Finds out whether the network, and not the scheme, has decided the result of a transfer.
 * What it sees goes to the user only, never to the protocol.
 */
struct Diagnosis
{
    /// What becomes of the packets below the sender's socket.
    struct Mishaps
    {
        uint64_t refused{0};             ///< by the socket
        std::string error;               ///< the last reason for that
        uint64_t dropped{0};             ///< by queues on the route
        uint32_t node{0};                ///< that dropped the last one
        std::vector<uint32_t> unreached; ///< see Survey
    };

    /// Note that a datagram of \p bytes is sent along \p route.
    void NoteSent(uint32_t bytes, const Route& route);

    /// @return the causes and their remedies; empty after a healthy run
    std::string Explain(const Sender& sender, const Pacer& pacer, const Mishaps& mishaps) const;

    bool finished{false};        ///< whether the sender came to its end
    Time slot;                   ///< of a typical report
    uint64_t reportsSent{0};     ///< by the sinks that share the sender's feedback channel
    uint64_t reportsArrived{0};  ///< at the sender's node
    uint64_t reportsReceived{0}; ///< of those, the ones that the feedback channel has not erased
    uint64_t fragmented{0};      ///< packets
    uint32_t excess{0};          ///< the most bytes by which one of them was too long

    /// By node id: how long the sink was waited for, before it came back.
    std::map<uint32_t, Time> absences;

  private:
    /// Write to \p text how many packets were refused, dropped, split or cut short.
    void ExplainPackets(std::ostream& text, const Sender& sender, const Mishaps& mishaps) const;
};

} // namespace ns3::nc

#endif // NC_DIAGNOSIS_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SLOTTED_EXPERIMENT_H
#define NC_SLOTTED_EXPERIMENT_H

#include "ns3/coded-broadcast-erasure-process.h"
#include "ns3/coded-broadcast-result.h"
#include "ns3/nc-messages.h"
#include "ns3/nc-scheme.h"

#include <functional>

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * The paper's experiment: one generation, one packet a slot, and reports on a channel of their
 * own. It drives the protocol of the applications, without sockets or the simulator.
 *
 * Set the members and call Run(). For another replication, call RngSeedManager::SetRun() first.
 */
struct SlottedExperiment
{
    Ptr<Scheme> scheme;                   ///< must be set
    Ptr<ErasureProcess> erasures;         ///< of the data; null for none
    Ptr<ErasureProcess> feedbackErasures; ///< of each user's reports; null for none
    uint32_t users{40};                   ///< K
    uint32_t packets{32};                 ///< N
    uint32_t fieldSize{0};                ///< q, or 0 for what suits the scheme
    uint32_t packetSize{0};               ///< payload bytes; 0 for coefficients only
    Feedback feedback{FEEDBACK_AUTO};     ///< what the users report
    uint32_t reportEvery{1};              ///< as the source's attribute
    uint32_t feedbackDelay{0};            ///< packets sent before a report takes effect
    uint32_t patience{0};                 ///< as the source's attribute

    /// Run() assigns the scheme and the processes the four streams from this one on.
    int64_t stream{0};

    /// If set, is shown the vector of each packet that a scheme sends.
    std::function<void(const CodingVector&)> onSend;

    /// What the relays of a chain do.
    enum class Relay
    {
        RECODE,  ///< send combinations of what they hold, before they can decode it
        DECODE,  ///< decode the generation, and then act as a source
        FORWARD, ///< repeat each packet that they hear, once; the source serves all the users
    };

    /**
     * The senders in a chain, the first being the source. Each is heard by K users of its own and
     * by the next sender, on a channel of its own. What is heard in a slot can go on in the next.
     * The erasure processes see hop h as transfer h, and the next sender as user K. Each relay's
     * copy of the scheme takes one more stream.
     */
    uint32_t hops{1};

    Relay relay{Relay::RECODE}; ///< if there are several hops

    double redundancy{DEFAULT_REDUNDANCY}; ///< with FEEDBACK_NONE: packets sent for each of the N

    /// @throws std::invalid_argument if the members do not go together
    void Validate() const;

    /// @return the measures of one transfer
    CodedBroadcastResult Run() const;
};

/**
 * @ingroup coded-broadcast
 * No code finishes a user before its N-th reception, which bounds the mean completion time.
 *
 * @param packets N
 * @param lossRates each user's probability of an independent erasure
 * @return the exact mean slot of the last user's N-th reception; infinite if a rate is 1
 */
double MeanCompletionBound(uint32_t packets, const std::vector<double>& lossRates);

} // namespace ns3::nc

#endif // NC_SLOTTED_EXPERIMENT_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_CHAIN_H
#define NC_CHAIN_H

#include "../protocol/meter.h"
#include "../protocol/relay-store.h"
#include "nc-slotted-experiment.h"

#include <deque>

namespace ns3::nc
{

/// @return the resolved settings of the sender of \p hop; 0 is the source
TransferSettings GetSettings(const SlottedExperiment& experiment, uint32_t hop);

/// One run of a SlottedExperiment: a chain of one or more hops, advanced slot by slot.
class Chain
{
  public:
    explicit Chain(const SlottedExperiment& experiment);

    CodedBroadcastResult Run();

  private:
    /// A user, or the receiving side of a relay.
    struct Listener
    {
        Receiver receiver;
        uint32_t idealRank{0}; ///< its rank under a perfect code, which gives the cut bound
        uint64_t reports{0};
    };

    /// The reports of one round.
    struct Round
    {
        uint64_t due; ///< the slot
        std::vector<Report> reports;
    };

    /// A sender, and those who hear it.
    struct Hop
    {
        std::vector<Listener> listeners; ///< K users, and then the next hop's relay
        std::optional<RelayStore> store; ///< unless the sender is the source or only forwards
        std::optional<Sender> sender;    ///< a relay's comes with the first packet that it hears
        bool finished{false};
        std::deque<Round> rounds;
        std::vector<Report> spare; ///< the last round delivered, whose memory the next one takes

        const Data* data{nullptr}; ///< the packet of this slot, if there is one
        const std::vector<uint8_t>* payload{nullptr};
        Data copy; ///< of the packet to forward
        std::vector<uint8_t> payloadCopy;
    };

    /// Let the sender of \p hop make the packet of this slot, if it has one.
    void Code(Hop& hop);

    /// @return the places of the listeners of hop \p number for whom this slot is not erased
    std::vector<uint32_t> ListHearing(uint32_t number) const;

    /// Carry the packet of hop \p number to its listeners. @return whether a user completed
    bool Broadcast(uint32_t number);

    /// Give the packet of hop \p number to the relay of the next hop.
    void HandToRelay(uint32_t number);

    /// Poll the listeners of the sender of hop \p number.
    void GatherReports(uint32_t number);

    void DeliverReports(Hop& hop) const;
    std::vector<SenderStats> GetSenderStats() const;
    CodedBroadcastResult GetResult() const;

    const SlottedExperiment& m_experiment;
    const bool m_forwards; ///< whether the source serves the users of all hops
    std::vector<uint8_t> m_bytes;
    std::vector<Hop> m_hops;
    Meter m_meter;
    uint64_t m_slot{0};      ///< from 1
    uint64_t m_forwarded{0}; ///< packets that relays only repeated
    uint64_t m_offered{0};   ///< packets sent, once for each user in reach
    uint32_t m_corrupt{0};
};

} // namespace ns3::nc

#endif // NC_CHAIN_H

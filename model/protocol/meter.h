/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_METER_H
#define NC_METER_H

#include "coded-broadcast-result.h"
#include "nc-stats.h"

namespace ns3::nc
{

/**
 * Turns the events of a transfer into its measures, for the applications and the slotted
 * experiment alike. Each event comes with a *clock*: the packets sent so far, or the slot.
 */
class Meter
{
  public:
    explicit Meter(size_t users);

    /// Note that the source sends \p data, which brings the clock to \p clock.
    void NoteSent(const Data& data, uint64_t clock);

    /// Note that \p user hears a packet that a perfect code would make useful.
    void NoteHeard(size_t user, uint64_t clock)
    {
        if (++m_users[user].heard == m_packets)
        {
            m_users[user].bound = clock;
        }
    }

    /**
     * Note what \p user holds after a packet.
     * @param inOrder the packets that it can decode without a gap @param complete whether all
     * @return whether that packet completed it
     */
    bool NoteHeld(size_t user, uint64_t inOrder, bool complete, uint64_t clock);

    /// Note the totals of the \p senders at a moment when a user has completed.
    void NoteCompletion(const std::vector<SenderStats>& senders);

    /**
     * @param senders the totals of the source and the relays
     * @param users by user, its totals
     * @param confirmed by user, whether its sender knows that it has all the data
     * @return the measures that follow from those and from the events
     */
    CodedBroadcastResult GetResult(const std::vector<SenderStats>& senders,
                                   const std::vector<ReceiverStats>& users,
                                   const std::vector<bool>& confirmed) const;

  private:
    struct User
    {
        uint64_t heard{0};
        uint64_t inOrder{0};
        double inOrderClocks{0}; ///< summed over the packets that it has in order
        std::optional<uint64_t> bound;
        std::optional<uint64_t> completion;
    };

    /// Fill in the means and maxima over the users that have completed.
    void Summarise(CodedBroadcastResult& result) const;

    std::vector<User> m_users;
    uint64_t m_packets{0};                  ///< of the whole transfer
    uint64_t m_nextGeneration{0};           ///< the first that has not been sent
    std::map<uint32_t, PacketSet> m_unsent; ///< by generation under way, packets in no vector yet
    uint64_t m_firstSent{0};                ///< packets that have been in a vector
    double m_firstClocks{0};                ///< when each first was, summed
    std::optional<double> m_weight;         ///< at the last completion
};

/// Fill in what the processors of the finished \p users of \p result have done.
void AddProcessorUse(const std::vector<ReceiverStats>& users, CodedBroadcastResult& result);

/// @return how many datagrams \p drops counts in all
uint64_t CountDrops(const Drops& drops);

} // namespace ns3::nc

#endif // NC_METER_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_FEEDBACK_CHANNEL_H
#define CODED_BROADCAST_FEEDBACK_CHANNEL_H

#include "ns3/coded-broadcast-erasure-process.h"
#include "ns3/nc-messages.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

namespace ns3
{

namespace nc
{
class Switchboard;
} // namespace nc

/**
 * @ingroup coded-broadcast
 * Erases and delays the reports of a transfer.
 *
 * In band, reports cross the real network and enter this channel as they reach the source, above
 * the MAC. An erased report has therefore used its air time, and no retry can save it. Out of
 * band, this is the paper's separate control channel: it takes the source's polls to the sinks
 * without loss, and their reports never touch the network.
 */
class CodedBroadcastFeedbackChannel : public Object
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    CodedBroadcastFeedbackChannel();

    /**
     * @param stream the first stream number to use
     * @return how many were used
     */
    int64_t AssignStreams(int64_t stream);

  private:
    friend class nc::Switchboard;

    /// Give the sink on the node with id \p node the next number in the process, unless it has one.
    void Enrol(uint32_t node);

    /// @return whether a \p report on a \p transfer is erased; \p user is the sink's node id
    bool Erase(uint32_t user, uint16_t transfer, Ptr<const Packet> report);

    /// Set the LossRate attribute to \p rate.
    void SetLossRate(double rate);

    /// @return the LossRate attribute
    double GetLossRate() const;

    bool m_inBand{true};                     ///< attribute
    Time m_delay;                            ///< attribute
    Ptr<ErasureProcess> m_erasures;          ///< attribute
    Ptr<RandomErasureProcess> m_independent; ///< used without m_erasures
    std::map<uint32_t, uint32_t> m_users;    ///< the numbers in the process, by node id
    std::map<std::pair<uint32_t, uint16_t>, uint64_t> m_reports; ///< by node id and transfer
    TracedCallback<Ptr<const Packet>> m_eraseTrace;              ///< trace source
};

} // namespace ns3

#endif // CODED_BROADCAST_FEEDBACK_CHANNEL_H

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
class Downlink;
class Listener;
} // namespace nc

/**
 * @ingroup coded-broadcast
 * Erases and delays the reports of one transfer.
 *
 * In band, reports cross the real network and enter this channel as they reach the source, above
 * the MAC. An erased report has therefore used its air time, and no retry can save it. Out of
 * band, this is the paper's separate control channel: it takes the source's polls to the sinks at
 * once and without loss, and their reports never touch the network.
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
    friend class nc::Downlink;
    friend class nc::Listener;

    void DoDispose() override;

    /// Pass \p poll to the running sinks, also to those that it does not name.
    void Announce(const nc::Poll& poll);

    /// Pass \p report, which travelled as \p packet, on to the source, unless it is erased.
    void Carry(const nc::Report& report, Ptr<const Packet> packet);

    /// Hand \p report and its \p packet to the source, if that is still running.
    void Deliver(const nc::Report& report, Ptr<const Packet> packet);

    /// One sink.
    struct User
    {
        uint32_t number{0};  ///< in the erasure process
        uint64_t reports{0}; ///< carried or erased so far
    };

    /// @return the sink on the node with id \p node, numbering it if it is new
    User& Enrol(uint32_t node);

    /// Set the LossRate attribute to \p rate.
    void SetLossRate(double rate);

    /// @return the LossRate attribute
    double GetLossRate() const;

    uint64_t m_sentInBand{0};       ///< reports that the sinks have sent; used only for a notice
    bool m_inBand{true};            ///< attribute
    Time m_delay;                   ///< attribute
    Ptr<ErasureProcess> m_erasures; ///< attribute
    Ptr<RandomErasureProcess> m_independent;                       ///< used without m_erasures
    std::map<uint32_t, User> m_users;                              ///< by node id
    std::map<uint32_t, Callback<void, const nc::Poll&>> m_sinks;   ///< the running ones, likewise
    Callback<void, const nc::Report&, Ptr<const Packet>> m_sender; ///< while it runs
    TracedCallback<Ptr<const Packet>> m_eraseTrace;                ///< trace source
};

} // namespace ns3

#endif // CODED_BROADCAST_FEEDBACK_CHANNEL_H

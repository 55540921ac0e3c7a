/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RECEIVING_PART_H
#define NC_RECEIVING_PART_H

#include "../link/endpoint.h"
#include "../link/link-settings.h"
#include "../protocol/notice.h"
#include "delivery-queue.h"
#include "part-accessor.h"

#include "ns3/application.h"

namespace ns3::nc
{

/// @return how to hear \p parent @throws std::invalid_argument unless it is a source or a relay
Subscription SubscribeTo(Ptr<Application> parent);

/// @return as SubscribeTo(), but \p parent may also be the source of a stream
Subscription ReadSubscription(Ptr<Application> parent);

/// The part of an application that receives: it joins a Receiver to each of its senders.
class ReceivingPart
{
  public:
    /// Declare the attributes and trace sources of this part, but not those of its Subscription.
    static void Declare(TypeId type, const PartAccessors<ReceivingPart>& part);

    explicit ReceivingPart(Application& owner);
    ~ReceivingPart();

    /// Listen to \p parent too. If this part only \p overhears it, it sends it no reports.
    void AddParent(Ptr<Application> parent, bool overhears);

    /// @return the parents to which this part reports
    std::vector<Ptr<Application>> GetParents() const;

    /// Listen to the added parents, and to the own subscription if that is set.
    void Start();

    void Stop();

    /// Stop, and let go of the node. The data and the statistics stay.
    void Dispose();

    /// @return the receiver, from the start on
    Receiver& GetReceiver()
    {
        return *m_receiver;
    }

    ReceiverStats GetStats() const;

    /// Is called when the receiver begins to collect some data, after the first packet of it.
    std::function<void()> onBegin;

    /// Is called with each packet of that data, its outcome, and the bytes that it completed.
    std::function<void(const Data&, const uint8_t*, Receiver::Outcome, const Delivery::Bytes&)>
        onPacket;

    Subscription subscription; ///< a sink's own
    Delivery delivery;

  private:
    /// What joins the receiver to one sender. It outlives Stop(), which a trace source may call.
    struct Run;

    void HandlePacket(const Datagram& datagram,
                      const Data& data,
                      const uint8_t* payload,
                      Receiver::Outcome outcome);

    void Drop(Ptr<const Packet> packet, DropReason reason);

    /// Take in that one parent knows that all the data is here.
    void HandleReceipt();

    /// Give a notice, unless this part has given it before.
    void NoticeOnce(const std::string& text);

    Application& m_owner;
    DeliveryQueue m_queue;
    std::string m_outputPath;
    std::optional<bool> m_broadcastReports;
    std::vector<std::pair<Ptr<Application>, bool>> m_parents; ///< see AddParent()

    NoticeLog* m_notices{nullptr}; ///< from the start on
    std::optional<Receiver> m_receiver;
    std::vector<std::unique_ptr<Run>> m_runs;
    bool m_stopped{false};
    std::optional<std::pair<uint32_t, Layout>> m_begun; ///< the content and layout of Begin()
    std::optional<Time> m_contact;                      ///< the time of that
    bool m_confirmed{false};
    uint64_t m_reports{0};
    Drops m_dropped;

    TracedCallback<Ptr<const Packet>, const Address&> m_rxTrace;
    TracedCallback<Ptr<const Packet>> m_notInnovativeTrace;
    TracedCallback<Ptr<const Packet>> m_dropTrace;
    TracedCallback<Ptr<const Packet>> m_reportTxTrace;
    TracedCallback<> m_confirmedTrace;
};

} // namespace ns3::nc

#endif // NC_RECEIVING_PART_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SENDING_PART_H
#define NC_SENDING_PART_H

#include "../link/downlink.h"
#include "../link/outlet.h"
#include "../processor/worker.h"
#include "../protocol/notice.h"
#include "part-accessor.h"

#include "ns3/application.h"
#include "ns3/traced-callback.h"

namespace ns3::nc
{

/// The part of an application that sends: it joins a Sender to the network, and fires the traces.
class SendingPart
{
  public:
    /// Declare the attributes and trace sources of this part; that of dropped reports as \p drop.
    static void Declare(TypeId type,
                        const PartAccessors<SendingPart>& part,
                        const std::string& drop);

    explicit SendingPart(Application& owner);
    ~SendingPart();

    void AddSink(Ptr<Node> node);

    /// Stop sending any earlier supply, and make a sender for this one. @return that sender
    Sender& Prepare(Supply supply);

    /// Start to send, after Prepare() and after the events that are already due now.
    void Start();

    /// Go on, if the sender was waiting. Call this when a relay has received more data.
    void Wake();

    /// Let the \p work on a relay's stock take its time, before any later packet is sent.
    void ChargeStock(const Work& work);

    /// Send and receive no more, and give a notice if the network has decided the result.
    void Stop();

    /// Stop, and let go of the node. The statistics stay.
    void Dispose();

    /// @throws std::logic_error naming \p method, if the part has started
    void RequireUnstarted(const std::string& method) const;

    /// See CodedBroadcastSource::GetDevice().
    Ptr<NetDevice> GetDevice() const;

    bool IsFinished() const;
    std::vector<uint32_t> GetUnconfirmed() const;
    SenderStats GetStats() const;

    TransferSettings transfer;
    DownlinkSettings link;

  private:
    /// What joins the sender to the network. It outlives Stop(), which a trace source may call.
    struct Run;

    Downlink::Events MakeEvents();

    /// Give notices of what is known at the start not to work.
    void NoticeAtStart();

    Application& m_owner;
    Worker m_worker;
    std::optional<Sender> m_sender;
    std::unique_ptr<Run> m_run;
    bool m_finished{false};
    Drops m_dropped;

    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_reportRxTrace;
    TracedCallback<Ptr<const Packet>> m_dropTrace;
    TracedCallback<uint32_t> m_giveUpTrace;
    TracedCallback<uint32_t> m_takeBackTrace;
    TracedCallback<> m_finishedTrace;
};

} // namespace ns3::nc

#endif // NC_SENDING_PART_H

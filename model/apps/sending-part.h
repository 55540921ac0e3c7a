/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SENDING_PART_H
#define NC_SENDING_PART_H

#include "../link/downlink.h"
#include "part-attributes.h"

#include "ns3/traced-callback.h"

namespace ns3::nc
{

/// The part of an application that sends: it joins a Sender to a Downlink, and fires the traces.
class SendingPart : public Part, public TransferSettings, public DownlinkSettings
{
  public:
    /// Declare the attributes and trace sources of this part; that of dropped reports as \p drop.
    static void Declare(PartAttributes& part, const std::string& drop);

    void AddSink(Ptr<Node> node);

    /// Stop sending any earlier supply, and make a sender for this one. @return that sender
    Sender& Prepare(Ptr<Node> node, Supply supply);

    /// Start to send from \p node, after Prepare().
    void Start(Ptr<Node> node);

    /// See Downlink::Wake().
    void Wake();

    void Stop();

    /// Stop, and let go of the node. The statistics stay.
    void Dispose();

    /// @throws std::logic_error naming \p method, if the part has started
    void RequireUnstarted(const std::string& method) const;

    bool IsFinished() const;
    std::vector<uint32_t> GetUnconfirmed() const;
    SenderStats GetStats() const;

  private:
    // The last of each is in use. Earlier ones stay, since a node goes on calling closed sockets.
    std::list<Sender> m_senders;
    std::list<Downlink> m_downlinks;
    bool m_finished{false};
    Time m_started;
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

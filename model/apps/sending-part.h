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
    /// Declare the attributes and trace sources of this part.
    static void Declare(PartAttributes& part);

    /// Start to send from \p node the data that \p read gives.
    void Start(Ptr<Node> node, Sender::Reader read);

    void Stop();

    /// Stop, and let go of the node. The statistics stay.
    void Dispose();

    /// @throws std::logic_error naming \p method, if the part has started
    void RequireUnstarted(const std::string& method) const;

    bool IsFinished() const;
    std::vector<uint32_t> GetUnconfirmed() const;
    SenderStats GetStats() const;

  private:
    std::optional<Sender> m_sender;
    std::optional<Downlink> m_downlink;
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

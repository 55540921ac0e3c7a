/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RECEIVING_PART_H
#define NC_RECEIVING_PART_H

#include "../link/listener.h"
#include "output-file.h"
#include "part-attributes.h"

#include "ns3/traced-callback.h"

namespace ns3::nc
{

/// The part of an application that receives: it joins a Receiver to a Listener, and delivers data.
class ReceivingPart : public Part, public Subscription, public UplinkSettings
{
  public:
    /// Declare the attributes and trace sources of this part.
    static void Declare(PartAttributes& part);

    void Start(Ptr<Node> node);
    void Stop();

    /// Stop, and let go of the node. The data and the statistics stay.
    void Dispose();

    /// See CodedBroadcastSink::GetMissing().
    std::vector<std::pair<uint64_t, uint64_t>> GetMissing() const;

    /// See CodedBroadcastSink::GetData().
    std::vector<uint8_t> GetData() const;

    ReceiverStats GetStats() const;

  private:
    /// Hand on \p generation, which has just been decoded.
    void Deliver(uint32_t generation);

    bool m_keepData{false};
    std::string m_outputPath;

    std::optional<Receiver> m_receiver;
    std::optional<Listener> m_listener;
    std::optional<OutputFile> m_output;
    std::map<uint64_t, std::vector<uint8_t>> m_kept; ///< generations by offset
    uint64_t m_reports{0};
    Drops m_dropped;

    TracedCallback<Ptr<const Packet>, const Address&> m_rxTrace;
    TracedCallback<Ptr<const Packet>> m_notInnovativeTrace;
    TracedCallback<Ptr<const Packet>> m_dropTrace;
    TracedCallback<Ptr<const Packet>> m_reportTxTrace;
    TracedCallback<uint64_t, const std::vector<uint8_t>&> m_decodedTrace;
    TracedCallback<> m_completeTrace;
};

} // namespace ns3::nc

#endif // NC_RECEIVING_PART_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_RELAY_H
#define CODED_BROADCAST_RELAY_H

#include "ns3/application.h"
#include "ns3/event-id.h"
#include "ns3/nc-stats.h"
#include "ns3/net-device.h"

#include <memory>

namespace ns3
{

namespace nc
{
class ReceivingPart;
class RelayStore;
class SendingPart;
} // namespace nc

/**
 * @ingroup coded-broadcast
 * A sink towards its parents, and a source towards its own sinks and relays.
 *
 * It sends combinations of what it holds before it can decode them, unless Recode is off. It holds
 * a bounded number of generations, and makes its parents wait when it has no room for more.
 *
 * It has the attributes and trace sources of a source and of a sink. Remote, TransferId and
 * FeedbackChannel describe the hop on which it sends, and must differ from those of its parents.
 */
class CodedBroadcastRelay : public Application
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    CodedBroadcastRelay();
    ~CodedBroadcastRelay() override;

    /// @copydoc CodedBroadcastSink::AddParent
    /// @throws std::invalid_argument if the parent gets its data from this relay
    void AddParent(Ptr<Application> parent);

    /// @copydoc CodedBroadcastSink::Overhear
    void Overhear(Ptr<Application> sender);

    /// @copydoc CodedBroadcastSource::AddSink
    void AddSink(Ptr<Node> node);

    /// @copydoc CodedBroadcastSource::SetDevice
    void SetDevice(Ptr<NetDevice> device);

    /// @copydoc CodedBroadcastSource::GetDevice
    Ptr<NetDevice> GetDevice() const;

    /// @return whether it has come to the end of its sending
    bool IsFinished() const;

    /// @copydoc CodedBroadcastSource::GetUnconfirmedSinks
    std::vector<uint32_t> GetUnconfirmedSinks() const;

    /// @copydoc CodedBroadcastSink::IsComplete
    bool IsComplete() const;

    /// @copydoc CodedBroadcastSink::GetMissing
    std::vector<std::pair<uint64_t, uint64_t>> GetMissing() const;

    /// @copydoc CodedBroadcastSink::GetUnchecked
    std::vector<std::pair<uint64_t, uint64_t>> GetUnchecked() const;

    /// @copydoc CodedBroadcastSink::GetData
    std::vector<uint8_t> GetData() const;

    /// The totals of both sides of a relay.
    struct Stats
    {
        nc::ReceiverStats received; ///< from its parents
        nc::SenderStats sent;       ///< to its listeners
        size_t mostHeld{0};         ///< the most generations that it has held at once
    };

    /// @return the totals so far; also after Simulator::Destroy()
    Stats GetStats() const;

    /**
     * Assign the streams of the scheme and of the feedback channel.
     * @param stream the first stream number to use
     * @return how many were used
     */
#if __has_include("ns3/application-helper.h") // It came in ns-3.42, with this virtual method.
    int64_t AssignStreams(int64_t stream) override;
#else
    int64_t AssignStreams(int64_t stream);
#endif

  private:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    std::unique_ptr<nc::ReceivingPart> m_receiving; ///< the sink's side
    std::unique_ptr<nc::RelayStore> m_store;        ///< joins the two sides
    std::unique_ptr<nc::SendingPart> m_sending;     ///< the source's side
    size_t m_mostHeld{0};                           ///< see Stats
};

} // namespace ns3

#endif // CODED_BROADCAST_RELAY_H

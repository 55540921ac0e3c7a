/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_SINK_H
#define CODED_BROADCAST_SINK_H

#include "ns3/application.h"
#include "ns3/coded-broadcast-feedback-channel.h"
#include "ns3/event-id.h"
#include "ns3/nc-stats.h"
#include "ns3/socket.h"

#include <memory>

namespace ns3
{

namespace nc
{
class ReceivingPart;
} // namespace nc

/**
 * @ingroup coded-broadcast
 * Decodes one block of data from a CodedBroadcastSource or from relays, and reports when polled.
 *
 * It learns the size, the field and the decoder from the packets. Each packet goes to the
 * OutputFile, and to GetData() if KeepData is set, as soon as it is known. The InOrder trace source
 * hands on the bytes in order. The Decoded trace source fires for each generation that has passed
 * the source's checksum; generations may complete out of order.
 */
class CodedBroadcastSink : public Application
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    CodedBroadcastSink();
    ~CodedBroadcastSink() override;

    /**
     * Listen to a further sender of the same data, and report to it.
     * @param parent a CodedBroadcastSource or a CodedBroadcastRelay
     */
    void AddParent(Ptr<Application> parent);

    /**
     * Use what arrives from a further sender of the same data, but do not ask it for anything.
     * @param sender a CodedBroadcastSource or a CodedBroadcastRelay
     */
    void Overhear(Ptr<Application> sender);

    /// @return whether every generation has been decoded
    bool IsComplete() const;

    /// @return the bytes not known, as ranges [first, end); [0, UINT64_MAX) if nothing was heard
    std::vector<std::pair<uint64_t, uint64_t>> GetMissing() const;

    /// @return the bytes that are known, but whose generation has not passed its checksum yet
    std::vector<std::pair<uint64_t, uint64_t>> GetUnchecked() const;

    /**
     * @return the data up to the last byte known, with zeros where GetMissing() says
     * @throws std::logic_error unless KeepData is set
     */
    std::vector<uint8_t> GetData() const;

    /// @return the totals so far; also after Simulator::Destroy()
    nc::ReceiverStats GetStats() const;

    /**
     * The signature of the Decoded and InOrder trace sources.
     * @param offset the place of the first byte in the data
     * @param bytes the bytes, valid during the call
     */
    using DecodedTracedCallback = void (*)(uint64_t offset, const std::vector<uint8_t>& bytes);

    /// The signature of the Complete and Confirmed trace sources.
    using CompleteTracedCallback = void (*)();

  private:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    std::unique_ptr<nc::ReceivingPart> m_receiving; ///< has the attributes and the data
};

} // namespace ns3

#endif // CODED_BROADCAST_SINK_H

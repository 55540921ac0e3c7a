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
 * Decodes one transfer from a CodedBroadcastSource, and reports when it is polled.
 *
 * It learns the size, the field and the decoder from the packets. Each generation is checked
 * against the source's checksum before it is handed on: to the Decoded trace source, to the
 * OutputFile, and to GetData() if KeepData is set. Generations may complete out of order.
 */
class CodedBroadcastSink : public Application
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    CodedBroadcastSink();
    ~CodedBroadcastSink() override;

    /// @return whether every generation has been decoded
    bool IsComplete() const;

    /// @return the bytes not decoded, as ranges [first, end); [0, UINT64_MAX) if nothing was heard
    std::vector<std::pair<uint64_t, uint64_t>> GetMissing() const;

    /**
     * @return the data up to the last byte decoded, with zeros where GetMissing() says
     * @throws std::logic_error unless KeepData is set
     */
    std::vector<uint8_t> GetData() const;

    /// @return the totals so far; also after Simulator::Destroy()
    nc::ReceiverStats GetStats() const;

    /**
     * The signature of the Decoded trace source.
     * @param offset the place of the generation's first byte in the data
     * @param bytes the generation, valid during the call
     */
    using DecodedTracedCallback = void (*)(uint64_t offset, const std::vector<uint8_t>& bytes);

    /// The signature of the Complete trace source.
    using CompleteTracedCallback = void (*)();

  private:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    std::unique_ptr<nc::ReceivingPart> m_receiving; ///< has the attributes and the data
};

} // namespace ns3

#endif // CODED_BROADCAST_SINK_H

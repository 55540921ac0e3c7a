/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_STREAM_SINK_H
#define CODED_BROADCAST_STREAM_SINK_H

#include "ns3/application.h"
#include "ns3/nc-stream-stats.h"

#include <memory>

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * Receives the stream of one CodedBroadcastStreamSource.
 *
 * It hands each datagram at most once to the trace source Datagram, and to the UDP port OutputPort
 * of its own node. It learns the deadline from the packets, and skips a datagram that would be
 * later. It may start and stop at any time. If it starts during the stream, it begins with the
 * first packet that it hears.
 */
class CodedBroadcastStreamSink : public Application
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    CodedBroadcastStreamSink();
    ~CodedBroadcastStreamSink() override;

    /// @return the totals so far; also after Simulator::Destroy()
    nc::StreamSinkStats GetStats() const;

  private:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    struct Part;
    std::unique_ptr<Part> m_part; ///< has the attributes and the state
};

} // namespace ns3

#endif // CODED_BROADCAST_STREAM_SINK_H

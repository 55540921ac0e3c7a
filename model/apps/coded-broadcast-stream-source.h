/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_STREAM_SOURCE_H
#define CODED_BROADCAST_STREAM_SOURCE_H

#include "ns3/application.h"
#include "ns3/nc-stream-stats.h"
#include "ns3/net-device.h"

#include <memory>

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * Broadcasts a live stream of datagrams to any number of CodedBroadcastStreamSink applications.
 *
 * The datagrams come from Send(), or from the UDP port InputPort of its node. Each goes out at once
 * and uncoded, and an nc::StreamScheme adds the repairs. They are numbered from 0, in the order in
 * which they are given. Only their bytes travel, and not their tags.
 */
class CodedBroadcastStreamSource : public Application
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    CodedBroadcastStreamSource();
    ~CodedBroadcastStreamSource() override;

    /**
     * @param datagram the next datagram, of up to 65,507 bytes
     * @return whether it is accepted. If not, the trace source Unsent has told why.
     */
    bool Send(Ptr<const Packet> datagram);

    /**
     * Tell the source of a sink before it starts. That is not needed for the sink to be served, but
     * it gives a first guess of the audience's size.
     * @param node the node of the sink
     */
    void AddSink(Ptr<Node> node);

    /// @param device the device to send by, if the node has several
    void SetDevice(Ptr<NetDevice> device);

    /// @return the totals so far; also after Simulator::Destroy()
    nc::StreamSourceStats GetStats() const;

    /**
     * @param stream the first stream number to use, for the scheme and the feedback channel
     * @return how many were used
     */
#if __has_include("ns3/application-helper.h") // It came in ns-3.42, with this virtual method.
    int64_t AssignStreams(int64_t stream) override;
#else
    int64_t AssignStreams(int64_t stream);
#endif

    /**
     * The signature of the Datagram trace source, here and at a sink.
     * @param datagram the datagram
     * @param number its number
     */
    using DatagramTracedCallback = void (*)(Ptr<const Packet> datagram, uint64_t number);

    /**
     * The signature of the Unsent trace source.
     * @param datagram the datagram
     * @param reason why it is dropped
     */
    using UnsentTracedCallback = void (*)(Ptr<const Packet> datagram, nc::StreamDrop reason);

  private:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    struct Part;
    std::unique_ptr<Part> m_part; ///< has the attributes and the state
};

} // namespace ns3

#endif // CODED_BROADCAST_STREAM_SOURCE_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_SCENARIO_H
#define NC_STREAM_SCENARIO_H

#include "testbed.h"

#include "ns3/coded-broadcast-erasure-helper.h"
#include "ns3/coded-broadcast-stream-helper.h"
#include "ns3/coded-broadcast-stream-sink.h"
#include "ns3/coded-broadcast-stream-source.h"
#include "ns3/coded-broadcast-stream-stats.h"

namespace ns3::nc::test
{

/// A stream of random datagrams. It compares what the sinks deliver with them, by itself.
struct Stream
{
    struct Delivery
    {
        uint64_t number;
        Time delay;
    };

    /// @param deadline in seconds; 0 for none
    explicit Stream(double deadline = 0.15, const std::string& scheme = "hedged");

    /// Install the applications, which start at once, and watch them.
    void Install(const Network& network, uint16_t port = 0);

    /// Likewise, with the erasures and the group of a \p bed. They start at 2 s.
    void Install(Testbed& bed);

    /// Watch a \p sink, which becomes the next user.
    void Follow(Ptr<Application> sink);

    /// Give the source a datagram of \p size bytes now. @return whether it has accepted that
    bool Send(size_t size);

    /// Send 30 frames a second, from \p start until \p end.
    /// Each frame has so many \p datagrams of \p size bytes.
    void Film(double start, double end, uint32_t datagrams = 6, size_t size = 1200);

    /// Simulate until \p end. Check that the statistics agree with what was seen here.
    CodedBroadcastStreamResult Run(double end);

    /// @return the share of the datagrams from \p start to \p end that the users have delivered
    double GetShare(double start, double end) const;

    Ptr<CodedBroadcastStreamSink> Sink(uint32_t user) const
    {
        return DynamicCast<CodedBroadcastStreamSink>(applications.Get(user + 1));
    }

    Time deadline;
    CodedBroadcastStreamHelper helper;
    ApplicationContainer applications;
    Ptr<CodedBroadcastStreamSource> source;
    std::optional<CodedBroadcastStreamStats> stats;
    std::vector<std::pair<Time, Bytes>> given;
    std::vector<std::vector<Delivery>> deliveries; ///< by user
    std::mt19937 random;
};

/// @return whether one of the notices of a \p result contains \p part
bool HasNotice(const CodedBroadcastStreamResult& result, const std::string& part);

inline Bytes
GetBytes(const Packet& packet)
{
    Bytes bytes(packet.GetSize());
    packet.CopyData(bytes.data(), bytes.size());
    return bytes;
}

} // namespace ns3::nc::test

#endif // NC_STREAM_SCENARIO_H

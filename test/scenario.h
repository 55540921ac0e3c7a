/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SCENARIO_H
#define NC_SCENARIO_H

#include "fixtures.h"

#include "ns3/boolean.h"
#include "ns3/coded-broadcast-helper.h"
#include "ns3/coded-broadcast-sink.h"
#include "ns3/coded-broadcast-source.h"
#include "ns3/coded-broadcast-stats.h"
#include "ns3/nc-headers.h"
#include "ns3/net-device-container.h"
#include "ns3/packet.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::nc::test
{

/// A source and its users on one link.
struct Network
{
    enum Link
    {
        NONE,
        SIMPLE, ///< no rate, delay or collisions
        CSMA,
        AD_HOC_A,
        AD_HOC_AX,
        INFRASTRUCTURE_A, ///< the source is the access point
        INFRASTRUCTURE_AX,
        FADING, ///< ad hoc, with users who move away through Rayleigh fading
    };

    /// @param ipv4 whether to install IP and assign IPv4 addresses
    Network(Link link, uint32_t users, bool ipv4 = true);

    /// Put \p process on the users' devices.
    void Erase(Ptr<ErasureProcess> process) const;

    Ptr<Node> source;
    NodeContainer users;
    NodeContainer all;          ///< the source first
    NetDeviceContainer devices; ///< likewise
};

/// @return the devices of a new link between the \p nodes
NetDeviceContainer Join(Network::Link link, const NodeContainer& nodes);

/// Give the \p devices addresses in 10.\p subnet.0.0/16.
void AssignIpv4(const NetDeviceContainer& devices, uint32_t subnet);

/// Check that \p sink has the bytes of \p data wherever it does not say that it lacks them.
void CheckHonest(Ptr<CodedBroadcastSink> sink, const std::vector<uint8_t>& data);

/// A transfer of random bytes whose sinks keep what they decode.
struct Transfer
{
    /// Generations have 8 packets of 100 bytes, unless the helper is told otherwise.
    Transfer(const std::string& scheme, size_t bytes);

    void Install(Ptr<Node> from, const NodeContainer& to);

    void Install(const Network& network)
    {
        Install(network.source, network.users);
    }

    /// Give the source among the applications its streams and the data, and start the statistics.
    void Observe();

    /// Run until the source has finished, which it must. @return the measures
    CodedBroadcastResult Run() const;

    /// Run(), and check that every user has the data and the source knows.
    CodedBroadcastResult RunAndCheck() const;

    void CheckHonest(Ptr<CodedBroadcastSink> sink) const
    {
        test::CheckHonest(sink, data);
    }

    Ptr<CodedBroadcastSink> Sink(uint32_t user) const
    {
        return DynamicCast<CodedBroadcastSink>(applications.Get(user + 1));
    }

    std::vector<uint8_t> data;
    CodedBroadcastHelper helper;
    ApplicationContainer applications;
    Ptr<CodedBroadcastSource> source;
    std::optional<CodedBroadcastStats> stats;
};

/// @return the header of the data packet \p packet
inline Data
PeekData(const Packet& packet)
{
    DataHeader header;
    NC_CHECK(packet.PeekHeader(header) > 0);
    return header.Get();
}

/// Have \p action called with the \p Arguments of each firing of a trace source.
template <typename... Arguments, typename Action>
void
Watch(Ptr<Object> object, const std::string& trace, Action action)
{
    NC_CHECK(object->TraceConnectWithoutContext(trace, Callback<void, Arguments...>(action)));
}

/// Have \p action called at time \p seconds.
void At(double seconds, const std::function<void()>& action);

} // namespace ns3::nc::test

#endif // NC_SCENARIO_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../stream-scenario.h"

#include "ns3/aodv-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::nc::test
{
namespace
{

/// AODV would flood reports to the subnet's broadcast address, and OLSR has no route to it.
template <typename Routing>
void
InOneCell()
{
    Testbed bed;
    const Notices notices;
    bed.stack.SetRoutingHelper(Routing());
    bed.AddCell(bed.network.source, {});
    bed.Check({FRAME_A6, REPORT_A6});
    NC_CHECK_EQ(notices.Get(), "");
}

/// The datagrams reach the source and leave the sinks by the loopback, past the routing protocol.
template <typename Routing>
void
Streamed()
{
    Testbed bed(3);
    Ipv4ListRoutingHelper routing; // OLSR by itself has no route to the loopback.
    routing.Add(Ipv4StaticRoutingHelper(), 0);
    routing.Add(Routing(), 10);
    bed.stack.SetRoutingHelper(routing);
    bed.AddCell(bed.network.source, {});
    Stream stream(0);
    stream.helper.SetSourceAttribute("InputPort", UintegerValue(5000));
    stream.Install(bed);
    const InetSocketAddress port(Ipv4Address::GetLoopback(), 5000);
    const auto client = Socket::CreateSocket(bed.network.source, UdpSocketFactory::GetTypeId());
    const auto server =
        Socket::CreateSocket(bed.network.users.Get(0), UdpSocketFactory::GetTypeId());
    server->Bind(InetSocketAddress(Ipv4Address::GetAny(), 5000));
    for (int i = 0; i < 50; ++i)
    {
        At(3 + 0.02 * i, [=] { client->SendTo(Create<Packet>(100), 0, port); });
    }
    At(6, [=] { NC_CHECK_EQ(server->GetRxAvailable(), 5000); });
    NC_CHECK(stream.Run(7).notices.empty());
}

Suite g_suite("coded-broadcast-routing",
              {{"under AODV", InOneCell<AodvHelper>},
               {"under OLSR", InOneCell<OlsrHelper>},
               {"a stream under AODV", Streamed<AodvHelper>},
               {"a stream under OLSR", Streamed<OlsrHelper>}});

} // namespace
} // namespace ns3::nc::test

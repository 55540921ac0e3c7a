/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * An unchanged UdpTraceClient sends video to ten UdpServer applications on a LAN, each of which
 * loses 20% of the packets. One call to the helper carries it there, within 100 ms.
 */

#include "ns3/applications-module.h"
#include "ns3/coded-broadcast-module.h"
#include "ns3/core-module.h"
#include "ns3/csma-helper.h"
#include "ns3/internet-module.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const NodeContainer camera(1);
    const NodeContainer viewers(10);
    CsmaHelper lan;
    lan.SetChannelAttribute("DataRate", StringValue("10Mb/s"));
    const NetDeviceContainer devices = lan.Install(NodeContainer(camera, viewers));
    InternetStackHelper().InstallAll();
    Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);
    CodedBroadcastErasureHelper erasures;
    erasures.SetLossRate(0.2);
    erasures.Install(devices);

    // The client sends to its own node. It has a short trace built in, which it repeats.
    const uint16_t port = 5000;
    ApplicationContainer client =
        UdpTraceClientHelper(Ipv4Address::GetLoopback(), port, "").Install(camera);
    client.Start(Seconds(1));
    client.Stop(Seconds(21));
    const ApplicationContainer servers = UdpServerHelper(port).Install(viewers);

    CodedBroadcastStreamHelper stream;
    stream.SetSourceAttribute("Deadline", TimeValue(MilliSeconds(100)));
    const CodedBroadcastStreamStats stats(stream.Install(camera.Get(0), viewers, port));

    Simulator::Run();
    const uint64_t received = DynamicCast<UdpServer>(servers.Get(0))->GetReceived();
    Simulator::Destroy();
    const CodedBroadcastStreamResult result = stats.GetResult();
    std::cout << "The first server has " << received << " of " << result.datagrams
              << " datagrams. Over all servers, " << 100 * result.onTime.value()
              << "% were on time." << std::endl;
    return result.onTime > 0.99 && received == result.perUser[0].onTime ? 0 : 1;
}

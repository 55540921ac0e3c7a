/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * A server sends 100 kB to ten users on a LAN, each of whom loses 30% of the packets.
 */

#include "ns3/coded-broadcast-module.h"
#include "ns3/core-module.h"
#include "ns3/csma-helper.h"
#include "ns3/internet-module.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const NodeContainer server(1);
    const NodeContainer users(10);
    CsmaHelper lan;
    lan.SetChannelAttribute("DataRate", StringValue("10Mb/s"));
    const NetDeviceContainer devices = lan.Install(NodeContainer(server, users));
    InternetStackHelper().InstallAll();
    Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);

    CodedBroadcastHelper broadcast("hedged");
    broadcast.SetSourceAttribute("MaxBytes", UintegerValue(100'000));
    ApplicationContainer applications = broadcast.Install(server.Get(0), users);
    applications.Start(Seconds(1)); // Wi-Fi stations would need this time to associate.
    const CodedBroadcastStats stats(applications);

    CodedBroadcastErasureHelper erasures;
    erasures.SetLossRate(0.3);
    erasures.Install(devices); // It erases what these devices receive.

    Simulator::Run();
    Simulator::Destroy();
    std::cout << stats.GetResult() << std::endl;
    return stats.GetResult().verified == users.GetN() ? 0 : 1;
}

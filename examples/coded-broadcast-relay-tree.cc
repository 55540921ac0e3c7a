/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * A source sends 100 kB through two relays. Each line below is a LAN that loses 30% of the data.
 *
 *     source ---- 3 users, left relay, right relay
 *     left relay ---- 4 users
 *     right relay ---- 5 users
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
    const auto source = CreateObject<Node>();
    const auto left = CreateObject<Node>();
    const auto right = CreateObject<Node>();
    const NodeContainer nearUsers(3);
    const NodeContainer leftUsers(4);
    const NodeContainer rightUsers(5);
    InternetStackHelper().InstallAll();

    CsmaHelper csma;
    csma.SetChannelAttribute("DataRate", StringValue("10Mb/s"));
    Ipv4AddressHelper addresses("10.1.1.0", "255.255.255.0");
    CodedBroadcastErasureHelper erasures;
    erasures.SetLossRate(0.3);
    for (const NodeContainer& lan : {NodeContainer(source, nearUsers, left, right),
                                     NodeContainer(left, leftUsers),
                                     NodeContainer(right, rightUsers)})
    {
        const NetDeviceContainer devices = csma.Install(lan);
        addresses.Assign(devices);
        addresses.NewNetwork();
        erasures.Install(devices);
    }

    CodedBroadcastHelper broadcast("hedged");
    broadcast.SetSourceAttribute("MaxBytes", UintegerValue(100'000));
    ApplicationContainer applications = broadcast.Install(source, nearUsers);
    const Ptr<Application> parent = applications.Get(0);
    applications.Add(broadcast.InstallRelay(parent, left, leftUsers));
    applications.Add(broadcast.InstallRelay(parent, right, rightUsers));
    const CodedBroadcastStats stats(applications);

    Simulator::Run();
    Simulator::Destroy();
    for (const CodedBroadcastResult& hop : stats.GetHopResults())
    {
        std::cout << "hop: " << hop << '\n';
    }
    std::cout << "all: " << stats.GetResult() << std::endl;
    const uint32_t users = nearUsers.GetN() + leftUsers.GetN() + rightUsers.GetN();
    return stats.GetResult().verified == users ? 0 : 1;
}

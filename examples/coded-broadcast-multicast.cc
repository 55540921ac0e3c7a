/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * A wired server multicasts through an access point to stations that it has to discover.
 *
 *     server ---- point to point ---- access point  ) ) )  stations
 */

#include "ns3/coded-broadcast-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const auto server = CreateObject<Node>();
    const auto accessPoint = CreateObject<Node>();
    const NodeContainer stations(8);

    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("100Mb/s"));
    link.SetChannelAttribute("Delay", StringValue("2ms"));
    const NetDeviceContainer wired = link.Install(server, accessPoint);

    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::ApWifiMac");
    const NetDeviceContainer apDevice = wifi.Install(phy, mac, accessPoint);
    mac.SetType("ns3::StaWifiMac");
    const NetDeviceContainer stationDevices = wifi.Install(phy, mac, stations);
    MobilityHelper().InstallAll();

    InternetStackHelper().InstallAll();
    Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(wired);
    Ipv4AddressHelper("10.1.2.0", "255.255.255.0").Assign({apDevice, stationDevices});
    Ipv4GlobalRoutingHelper::PopulateRoutingTables(); // for the reports
    const Ipv4Address group("225.1.2.3");
    Ipv4StaticRoutingHelper routing;
    routing.SetDefaultMulticastRoute(server, wired.Get(0));
    routing.AddMulticastRoute(accessPoint, Ipv4Address::GetAny(), group, wired.Get(1), apDevice);

    CodedBroadcastHelper broadcast;
    broadcast.SetGroup(group);
    broadcast.SetDiscovery(true);
    broadcast.SetSourceAttribute("MaxBytes", UintegerValue(200'000));
    ApplicationContainer applications = broadcast.Install(server, stations);
    applications.Start(Seconds(1)); // once the stations have associated
    const CodedBroadcastStats stats(applications);

    WifiErasureHelper erasures;
    erasures.SetLossRate(0.2);
    erasures.Install(stationDevices);

    // Beacons never end, so the source ends the simulation.
    void (*stop)() = [] { Simulator::Stop(); };
    applications.Get(0)->TraceConnectWithoutContext("Finished", MakeCallback(stop));
    Simulator::Run();
    Simulator::Destroy();
    std::cout << stats.GetResult() << std::endl;
    return stats.GetResult().verified == stations.GetN() ? 0 : 1;
}

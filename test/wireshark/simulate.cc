/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Sends a file and a stream at once, over IPv6 or packet sockets, which no program with --pcap
 * uses. It writes capture.pcap at the source, and prints in hexadecimal each packet that a Tx trace
 * has shown.
 */

#include "hex.h"

#include "ns3/coded-broadcast-module.h"
#include "ns3/core-module.h"
#include "ns3/csma-helper.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;

namespace
{

NetDeviceContainer
InstallLan(const NodeContainer& nodes)
{
    CsmaHelper lan;
    lan.SetChannelAttribute("DataRate", StringValue("10Mb/s"));
    NetDeviceContainer devices = lan.Install(nodes);
    lan.EnablePcap("capture.pcap", devices.Get(0), false, true);
    return devices;
}

NetDeviceContainer
InstallWifi(const NodeContainer& nodes)
{
    MobilityHelper().Install(nodes);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    phy.EnablePcap("capture.pcap", devices.Get(0), false, true);
    return devices;
}

void
Print(Ptr<const Packet> packet)
{
    std::cout << nc::ToHex(*packet) << '\n';
}

} // namespace

int
main(int argc, char* argv[])
{
    bool wifi = false;
    bool ipv6 = false;
    CommandLine flags;
    flags.AddValue("wifi", "Use Wi-Fi, and not Ethernet", wifi);
    flags.AddValue("ipv6", "Use IPv6, and not packet sockets", ipv6);
    flags.Parse(argc, argv);

    const NodeContainer source(1);
    const NodeContainer users(3);
    const NodeContainer nodes(source, users);
    const NetDeviceContainer devices = wifi ? InstallWifi(nodes) : InstallLan(nodes);
    Address group = Mac48Address::GetBroadcast();
    if (ipv6)
    {
        InternetStackHelper().Install(nodes);
        Ipv6AddressHelper().Assign(devices);
        group = Ipv6Address::GetAllNodesMulticast();
    }
    else
    {
        PacketSocketHelper().Install(nodes);
    }
    CodedBroadcastErasureHelper erasures;
    erasures.SetLossRate(0.3);
    erasures.Install(devices);

    CodedBroadcastHelper file;
    file.SetGroup(group);
    file.SetDiscovery(true);
    file.SetSourceAttribute("MaxBytes", UintegerValue(20'000));
    ApplicationContainer applications = file.Install(source.Get(0), users);

    CodedBroadcastStreamHelper stream;
    stream.SetGroup(group);
    const ApplicationContainer live = stream.Install(source.Get(0), users);
    const auto camera = DynamicCast<CodedBroadcastStreamSource>(live.Get(0));
    for (uint32_t i = 0; i < 10; ++i)
    {
        // The first is so short that Ethernet pads it, and the last ones need several pieces.
        Simulator::Schedule(Seconds(3 + 0.05 * i), [=] { camera->Send(Create<Packet>(400 * i)); });
    }

    applications.Add(live);
    applications.Start(Seconds(2)); // IPv6 first checks that its addresses are free.
    applications.Get(0)->TraceConnectWithoutContext("Tx", MakeCallback(Print));
    camera->TraceConnectWithoutContext("Tx", MakeCallback(Print));
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}

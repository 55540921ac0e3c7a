/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * No erasure model and no IP: users who walk about hear a buffer through Nakagami fading, on
 * packet sockets, and the script takes the bytes from their sinks.
 */

#include "ns3/coded-broadcast-module.h"
#include "ns3/core-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <numeric>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const NodeContainer source(1);
    const NodeContainer users(8);

    MobilityHelper mobility;
    mobility.Install(source);
    mobility.SetPositionAllocator("ns3::UniformDiscPositionAllocator", "rho", DoubleValue(40));
    mobility.SetMobilityModel("ns3::RandomWalk2dMobilityModel",
                              "Bounds",
                              StringValue("-40|40|-40|40"));
    mobility.Install(users);

    YansWifiChannelHelper channel = YansWifiChannelHelper::Default();
    channel.AddPropagationLoss("ns3::NakagamiPropagationLossModel");
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    wifi.Install(phy, mac, NodeContainer(source, users));
    PacketSocketHelper().Install(NodeContainer(source, users));

    std::vector<uint8_t> message(100'000);
    std::iota(message.begin(), message.end(), 0);
    CodedBroadcastHelper broadcast;
    broadcast.SetGroup(Mac48Address::GetBroadcast());
    broadcast.SetSinkAttribute("KeepData", BooleanValue(true));
    const ApplicationContainer applications = broadcast.Install(source.Get(0), users);
    DynamicCast<CodedBroadcastSource>(applications.Get(0))->SetData(message);

    Simulator::Stop(Seconds(10));
    Simulator::Run();
    uint32_t served = 0;
    for (uint32_t user = 1; user < applications.GetN(); ++user)
    {
        const auto sink = DynamicCast<CodedBroadcastSink>(applications.Get(user));
        served += sink->IsComplete() && sink->GetData() == message;
    }
    Simulator::Destroy();
    std::cout << served << " of " << users.GetN() << " users have the message" << std::endl;
    return served == users.GetN() ? 0 : 1;
}

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "scenario.h"

#include "ns3/coded-broadcast-erasure-helper.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/csma-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::nc::test
{
namespace
{

NetDeviceContainer
JoinByWifi(Network::Link link, const NodeContainer& nodes)
{
    YansWifiChannelHelper channel = YansWifiChannelHelper::Default();
    if (link == Network::FADING)
    {
        channel.AddPropagationLoss("ns3::NakagamiPropagationLossModel", "m0", DoubleValue(1));
    }
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
        mobility->SetPosition(Vector(link == Network::FADING ? 9.0 * i : 0.02 * i, 0, 0));
        mobility->SetVelocity(Vector(0, link == Network::FADING ? i : 0, 0));
        nodes.Get(i)->AggregateObject(mobility);
    }
    YansWifiPhyHelper phy;
    const auto medium = channel.Create();
    channel.AssignStreams(medium, 500);
    phy.SetChannel(medium);
    WifiHelper wifi;
    const bool ax = link == Network::AD_HOC_AX || link == Network::INFRASTRUCTURE_AX;
    wifi.SetStandard(ax ? WIFI_STANDARD_80211ax : WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    const bool adHoc = link != Network::INFRASTRUCTURE_A && link != Network::INFRASTRUCTURE_AX;
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        WifiMacHelper mac;
        mac.SetType(adHoc ? "ns3::AdhocWifiMac" : (i == 0 ? "ns3::ApWifiMac" : "ns3::StaWifiMac"));
        devices.Add(wifi.Install(phy, mac, nodes.Get(i)));
    }
    wifi.AssignStreams(devices, 1000);
    return devices;
}

void
Call(const std::function<void()>& action)
{
    action();
}

} // namespace

NetDeviceContainer
Join(Network::Link link, const NodeContainer& nodes)
{
    switch (link)
    {
    case Network::NONE:
        return {};
    case Network::SIMPLE:
        return SimpleNetDeviceHelper().Install(nodes);
    case Network::CSMA: {
        CsmaHelper csma;
        csma.SetChannelAttribute("DataRate", StringValue("1Mb/s"));
        csma.SetChannelAttribute("Delay", StringValue("50us"));
        return csma.Install(nodes);
    }
    default:
        return JoinByWifi(link, nodes);
    }
}

void
AssignIpv4(const NetDeviceContainer& devices, uint32_t subnet)
{
    Ipv4AddressHelper(Ipv4Address(10 << 24 | subnet << 16), "255.255.0.0").Assign(devices);
}

Network::Network(Link link, uint32_t count, bool ipv4)
{
    Simulator::Destroy();
    source = CreateObject<Node>();
    users.Create(count);
    all = NodeContainer(source, users);
    devices = Join(link, all);
    if (ipv4)
    {
        InternetStackHelper internet;
        internet.SetIpv6StackInstall(false);
        internet.Install(all);
        internet.AssignStreams(all, 100'000);
        AssignIpv4(devices, 1);
    }
}

void
Network::Erase(Ptr<ErasureProcess> process) const
{
    CodedBroadcastErasureHelper erasures;
    erasures.SetProcess(process);
    for (uint32_t i = 1; i < devices.GetN(); ++i)
    {
        erasures.Install(devices.Get(i));
    }
}

Transfer::Transfer(const std::string& scheme, size_t bytes)
    : data(RandomBytes(bytes)),
      helper(scheme)
{
    helper.SetSourceAttribute("GenerationSize", UintegerValue(8));
    helper.SetSourceAttribute("PacketSize", UintegerValue(100));
    helper.SetSinkAttribute("KeepData", BooleanValue(true));
}

void
Transfer::Install(Ptr<Node> from, const NodeContainer& to)
{
    applications = helper.Install(from, to);
    Observe();
}

void
Transfer::Observe()
{
    CodedBroadcastHelper::AssignStreams(applications, 0);
    source = DynamicCast<CodedBroadcastSource>(applications.Get(0));
    source->SetData(data);
    stats.emplace(applications);
}

CodedBroadcastResult
Transfer::Run() const
{
    if (!source->IsFinished())
    {
        Watch<>(source, "Finished", [] { Simulator::Stop(); });
        Simulator::Stop(Seconds(100));
        Simulator::Run();
    }
    NC_CHECK(source->IsFinished());
    return stats->GetResult();
}

CodedBroadcastResult
Transfer::RunAndCheck() const
{
    const CodedBroadcastResult result = Run();
    const Context context(Text(result));
    NC_CHECK_EQ(result.verified, result.users);
    NC_CHECK(result.unconfirmed.empty());
    for (uint32_t user = 0; user < result.users; ++user)
    {
        NC_CHECK(Sink(user)->GetMissing().empty() && Sink(user)->GetData() == data);
    }
    return result;
}

void
CheckHonest(Ptr<CodedBroadcastSink> sink, const std::vector<uint8_t>& data)
{
    auto expected = data;
    for (const auto& [first, end] : sink->GetMissing())
    {
        std::fill(expected.begin() + first,
                  expected.begin() + std::min<uint64_t>(end, data.size()),
                  0);
    }
    auto actual = sink->GetData();
    actual.resize(data.size());
    NC_CHECK(actual == expected);
    NC_CHECK_EQ(sink->IsComplete(), sink->GetMissing().empty());
}

void
At(double seconds, const std::function<void()>& action)
{
    Simulator::Schedule(Seconds(seconds), &Call, action);
}

} // namespace ns3::nc::test

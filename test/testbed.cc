/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "testbed.h"

#include "ns3/coded-broadcast-erasure-helper.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/csma-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/nc-slotted-experiment.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-remote-station-manager.h"
#include "ns3/yans-wifi-helper.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc::test
{
namespace
{

constexpr uint32_t PACKET_SIZE = 1024;
constexpr uint32_t GENERATION_SIZE = 32;

void
PlaceOnCircle(const NodeContainer& nodes, double radius, double phase)
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const double angle = phase + 2 * M_PI * i / nodes.GetN();
        Place(nodes.Get(i), radius * std::cos(angle), radius * std::sin(angle));
    }
}

void
SendForEver(Ptr<Socket> socket, Time interval)
{
    socket->Send(Create<Packet>(1000));
    Simulator::Schedule(interval, &SendForEver, socket, interval);
}

} // namespace

void
Place(Ptr<Node> node, double x, double y)
{
    const auto position = CreateObject<ConstantPositionMobilityModel>();
    position->SetPosition({x, y, 0});
    node->AggregateObject(position);
}

Testbed::Testbed(uint32_t users, uint32_t packets, const std::string& scheme)
    : network(Network::NONE, users, false),
      transfer(scheme, size_t{packets} * PACKET_SIZE)
{
    transfer.helper.SetSourceAttribute("GenerationSize", UintegerValue(GENERATION_SIZE));
    transfer.helper.SetSourceAttribute("PacketSize", UintegerValue(PACKET_SIZE));
}

void
Testbed::AddSubnet(const NetDeviceContainer& devices)
{
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        if (const auto node = (*device)->GetNode(); !node->GetObject<Ipv4>())
        {
            stack.Install(node);
            stack.AssignStreams(node, 100'000 + 100 * node->GetId());
        }
    }
    AssignIpv4(devices, ++subnets);
}

Ptr<NetDevice>
Testbed::AddCell(Ptr<Node> middle, const Cell& cell)
{
    const NodeContainer others(2);
    Place(middle, 0, 0);
    PlaceOnCircle(network.users, cell.radius, 0);
    PlaceOnCircle(others, 3, 1);
    WifiHelper wifi;
    wifi.SetStandard(cell.standard);
    if (cell.busy > 0)
    {
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    }
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    const auto install = [&](const NodeContainer& nodes, bool accessPoint) {
        WifiMacHelper mac;
        const char* managed = accessPoint ? "ns3::ApWifiMac" : "ns3::StaWifiMac";
        mac.SetType(cell.role == AD_HOC ? "ns3::AdhocWifiMac" : managed);
        return wifi.Install(phy, mac, nodes);
    };
    NetDeviceContainer devices = install(middle, cell.role == ACCESS_POINT);
    lossy = install(network.users, false);
    devices.Add(lossy);
    devices.Add(install(others.Get(0), cell.role == STATION));
    devices.Add(install(others.Get(1), false));
    for (auto device = devices.Begin(); !cell.mode.empty() && device != devices.End(); ++device)
    {
        DynamicCast<WifiNetDevice>(*device)->GetRemoteStationManager()->SetAttribute(
            "NonUnicastMode",
            StringValue(cell.mode));
    }
    wifi.AssignStreams(devices, 1000);
    AddSubnet(devices);
    if (cell.busy > 0)
    {
        AddTraffic(others.Get(0), devices.Get(devices.GetN() - 1), Seconds(1.55e-3 / cell.busy));
    }
    return devices.Get(0);
}

Ptr<NetDevice>
Testbed::AddLan(Ptr<Node> head, const std::string& rate)
{
    CsmaHelper lan;
    lan.SetChannelAttribute("DataRate", StringValue(rate));
    lan.SetChannelAttribute("Delay", StringValue("1us"));
    const auto devices = lan.Install(NodeContainer(head, network.users));
    lan.AssignStreams(devices, 1000);
    AddSubnet(devices);
    for (uint32_t i = 1; i < devices.GetN(); ++i)
    {
        lossy.Add(devices.Get(i));
    }
    return devices.Get(0);
}

NetDeviceContainer
Testbed::AddLink(Ptr<Node> a, Ptr<Node> b, const std::string& rate, const std::string& delay)
{
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue(rate));
    link.SetChannelAttribute("Delay", StringValue(delay));
    const auto devices = link.Install(a, b);
    AddSubnet(devices);
    return devices;
}

void
Testbed::AddRoutes(const NetDeviceContainer& path)
{
    const Ipv4Address group("225.1.2.3");
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    Ipv4StaticRoutingHelper routing;
    routing.SetDefaultMulticastRoute(network.source, path.Get(0));
    for (uint32_t i = 1; i < path.GetN(); i += 2)
    {
        const auto in = path.Get(i);
        routing.AddMulticastRoute(in->GetNode(), Ipv4Address::GetAny(), group, in, path.Get(i + 1));
    }
    transfer.helper.SetGroup(group);
}

NetDeviceContainer
Testbed::AddBottleneck(const std::string& rate, const std::string& delay)
{
    const NodeContainer routers(2);
    auto path = AddLink(network.source, routers.Get(0), "100Mb/s", "1ms");
    const auto slow = AddLink(routers.Get(0), routers.Get(1), rate, delay);
    path.Add(slow);
    path.Add(AddLan(routers.Get(1), "100Mb/s"));
    AddRoutes(path);
    return slow;
}

void
Testbed::AddTraffic(Ptr<Node> from, Ptr<NetDevice> to, Time interval)
{
    const auto ipv4 = to->GetNode()->GetObject<Ipv4>();
    const InetSocketAddress address(ipv4->GetAddress(ipv4->GetInterfaceForDevice(to), 0).GetLocal(),
                                    9);
    Socket::CreateSocket(to->GetNode(), UdpSocketFactory::GetTypeId())->Bind(address);
    const auto socket = Socket::CreateSocket(from, UdpSocketFactory::GetTypeId());
    socket->Connect(address);
    Simulator::ScheduleWithContext(from->GetId(), Seconds(1), &SendForEver, socket, interval);
}

void
Testbed::Install()
{
    Install(RandomLosses(loss));
}

void
Testbed::Install(Ptr<ErasureProcess> process)
{
    transfer.Install(network);
    transfer.applications.Start(Seconds(2));
    CodedBroadcastErasureHelper erasures;
    erasures.SetProcess(process);
    erasures.Install(lossy);
}

void
Testbed::HideRoute()
{
    const auto twin = CreateObject<CodedBroadcastSource>();
    const TypeId type = CodedBroadcastSource::GetTypeId();
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const auto value = type.GetAttribute(i).checker->Create();
        transfer.source->GetAttribute(type.GetAttribute(i).name, *value);
        twin->SetAttribute(type.GetAttribute(i).name, *value);
    }
    transfer.source->SetStartTime(limit + Seconds(1));
    twin->SetStartTime(Seconds(2));
    network.source->AddApplication(twin);
    ApplicationContainer applications(twin);
    for (uint32_t user = 0; user < network.users.GetN(); ++user)
    {
        twin->AddSink(network.users.Get(user));
        applications.Add(transfer.Sink(user));
    }
    transfer.applications = applications;
    transfer.Observe();
}

CodedBroadcastResult
Testbed::Run()
{
    if (!transfer.source)
    {
        Install();
    }
    if (!transfer.source->IsFinished())
    {
        Watch<>(transfer.source, "Finished", [] { Simulator::Stop(); });
        Simulator::Stop(limit);
        Simulator::Run();
    }
    return transfer.RunAndCheck();
}

double
Testbed::GetPerfect() const
{
    const std::vector<double> rates(network.users.GetN(), loss);
    double perfect = 0;
    for (size_t left = transfer.data.size() / PACKET_SIZE; left > 0;)
    {
        const size_t size = std::min<size_t>(left, GENERATION_SIZE);
        perfect += MeanCompletionBound(size, rates);
        left -= size;
    }
    return perfect;
}

CodedBroadcastResult
Testbed::Check(double frame, double slowdown, uint64_t packets)
{
    const CodedBroadcastResult result = Run();
    const Context context(Text(result));
    // One run may be luckier than the mean.
    NC_CHECK_RANGE(*result.seconds / (GetPerfect() * frame), 0.9, slowdown);
    NC_CHECK_RANGE(result.sent, 0.9 * GetPerfect(), packets);
    return result;
}

CodedBroadcastResult
Testbed::Check(const Floor& floor)
{
    constexpr double MARGIN = 1.2;
    const double generations =
        std::ceil(1.0 * transfer.data.size() / PACKET_SIZE / GENERATION_SIZE);
    const double reports = 2 * generations * network.users.GetN() * floor.report;
    const double extra = (reports + 3 * floor.roundTrip + floor.outage) / floor.frame;
    return Check(floor.frame,
                 MARGIN * (1 + extra / GetPerfect()),
                 MARGIN * (GetPerfect() + floor.roundTrip / floor.frame));
}

} // namespace ns3::nc::test

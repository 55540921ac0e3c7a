/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "network.h"

#include "ns3/channel.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv4.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::nc::networks
{
namespace
{

constexpr const char* MULTICAST_GROUP = "239.1.1.1";

} // namespace

Network::Network(uint32_t count)
    : source(CreateObject<Node>()),
      users(count)
{
}

Network::~Network()
{
    Simulator::Destroy();
}

int64_t
Network::TakeStreams()
{
    // How many streams a helper needs differs between releases of ns-3, so leave much room.
    return m_streams += 10'000;
}

void
Network::AddStack(Ptr<Node> node)
{
    if (!node->GetObject<Ipv4>())
    {
        stack.Install(node);
        stack.AssignStreams(node, TakeStreams());
    }
}

void
Network::AddSubnet(const NetDeviceContainer& devices)
{
    std::for_each(devices.Begin(), devices.End(), [&](auto one) { AddStack(one->GetNode()); });
    const std::string base = "10." + std::to_string(++m_subnets) + ".0.0";
    Ipv4AddressHelper(base.c_str(), "255.255.0.0").Assign(devices);
}

void
Network::Forward(Ptr<NetDevice> in, const NetDeviceContainer& out) const
{
    Ipv4StaticRoutingHelper().AddMulticastRoute(in->GetNode(),
                                                Ipv4Address::GetAny(),
                                                MULTICAST_GROUP,
                                                in,
                                                out);
}

void
Network::Route(Ptr<NetDevice> device)
{
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    Ipv4StaticRoutingHelper().SetDefaultMulticastRoute(source, device);
    group = Ipv4Address(MULTICAST_GROUP);
}

void
Network::Settle()
{
    Simulate(0.5);
    while (isReady && !isReady())
    {
        if (Simulator::Now() > Seconds(60))
        {
            throw std::runtime_error("some stations have not associated after a minute");
        }
        Simulate(0.25);
    }
    for (Link& link : links)
    {
        link.packetTime = link.measureFrame(DATAGRAM_SIZE);
        link.reportTime = link.measureFrame(REPORT_SIZE);
    }
}

Link&
Network::GetSlowestLink()
{
    const auto cost = [](const Link& link) { return link.carriesData ? link.packetTime : 0; };
    return *std::max_element(links.begin(), links.end(), [&](const Link& a, const Link& b) {
        return cost(a) < cost(b);
    });
}

const Link&
Network::GetLastLink(uint32_t user) const
{
    // From the back, since the listener of a link before a switch is on a later link.
    return *std::find_if(links.rbegin(), links.rend(), [&](const Link& link) {
        return link.listener->GetChannel() == userDevices.Get(user)->GetChannel();
    });
}

void
ChooseRun(uint64_t seed, uint64_t number)
{
    // ns-3 promises that runs are independent of each other. It does not promise that for seeds.
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(seed * 1'000'000 + number);
}

void
Simulate(double seconds)
{
    Simulator::Stop(Seconds(seconds));
    Simulator::Run();
}

void
Place(Ptr<Node> node, double x, double y)
{
    const auto model = CreateObject<ConstantPositionMobilityModel>();
    node->AggregateObject(model);
    model->SetPosition(Vector(x, y, 0));
}

Ipv4InterfaceAddress
GetAddress(Ptr<NetDevice> device)
{
    const auto ipv4 = device->GetNode()->GetObject<Ipv4>();
    return ipv4->GetAddress(ipv4->GetInterfaceForDevice(device), 0);
}

} // namespace ns3::nc::networks

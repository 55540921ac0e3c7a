/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wires.h"

#include "ns3/boolean.h"
#include "ns3/bridge-helper.h"
#include "ns3/csma-helper.h"
#include "ns3/data-rate.h"
#include "ns3/error-model.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/red-queue-disc.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc::networks
{
namespace
{

/// Drops all frames while its wire is cut, and otherwise those that a filter of the link refuses.
class Gate : public ErrorModel
{
  public:
    bool up{true};
    const Link* filtered{nullptr};

  private:
    bool DoCorrupt(Ptr<Packet> frame) override
    {
        return !up || (filtered && std::any_of(filtered->filters.begin(),
                                               filtered->filters.end(),
                                               [&](const auto& drops) { return drops(frame); }));
    }

    void DoReset() override
    {
    }
};

DataRateValue
MakeRate(double bitRate)
{
    return DataRate(std::llround(bitRate));
}

const char*
GetDeviceQueueSize(Queue queue)
{
    switch (queue)
    {
    case Queue::FQ_CODEL:
        return "100p";
    case Queue::SHORT_FIFO:
        return "20p";
    case Queue::LONG_FIFO:
        return "500p";
    default:
        return "2p"; // RED and CoDel can manage only what does not wait in the device.
    }
}

/// Replace the queue disc that \p device got with its address.
void
SetQueueDisc(Network& network, Ptr<NetDevice> device, const Wire& wire)
{
    if (wire.queue == Queue::FQ_CODEL)
    {
        return;
    }
    TrafficControlHelper control;
    control.Uninstall(device);
    if (wire.queue == Queue::CODEL)
    {
        control.SetRootQueueDisc("ns3::CoDelQueueDisc");
        control.Install(device);
    }
    else if (wire.queue == Queue::RED)
    {
        control.SetRootQueueDisc("ns3::RedQueueDisc");
        const auto red = DynamicCast<RedQueueDisc>(control.Install(device).Get(0));
        red->SetAttribute("MaxSize", StringValue("200p"));
        red->SetAttribute("MeanPktSize", UintegerValue(DATAGRAM_SIZE));
        red->SetAttribute("LinkBandwidth", MakeRate(wire.bitRate));
        red->SetTh(20, 60);
        red->AssignStreams(network.TakeStreams());
    }
}

/// Join the \p nodes by Ethernet, and describe that in \p link. @return their devices
NetDeviceContainer
InstallEthernet(Network& network, Link& link, const NodeContainer& nodes, double bitRate)
{
    constexpr double DELAY = 1e-6;
    CsmaHelper csma;
    csma.SetChannelAttribute("DataRate", MakeRate(bitRate));
    csma.SetChannelAttribute("Delay", TimeValue(Seconds(DELAY)));
    const NetDeviceContainer devices = csma.Install(nodes);
    csma.AssignStreams(devices, network.TakeStreams());

    // The channel stays busy until the frame has arrived, and frames are 96 bits apart at least.
    const double gap = std::max(DELAY, 96 / bitRate);
    link.measureFrame = [=](uint32_t bytes) { return (bytes + 18) * 8 / bitRate + gap; };
    link.setUp = [devices](bool up) {
        std::for_each(devices.Begin(), devices.End(), [up](auto device) {
            device->SetAttribute("ReceiveEnable", BooleanValue(up));
        });
    };
    return devices;
}

} // namespace

Link&
AddWire(Network& network, Ptr<Node> from, Ptr<Node> to, const Wire& wire)
{
    PointToPointHelper helper;
    helper.SetDeviceAttribute("DataRate", MakeRate(wire.bitRate));
    helper.SetChannelAttribute("Delay", TimeValue(Seconds(wire.delay)));
    helper.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue(GetDeviceQueueSize(wire.queue)));
    const NetDeviceContainer ends = helper.Install(from, to);
    network.AddSubnet(ends);
    SetQueueDisc(network, ends.Get(0), wire);

    Link& link = network.links.emplace_back();
    link.measureFrame = [wire](uint32_t bytes) { return (bytes + 2) * 8 / wire.bitRate; };
    link.delay = wire.delay;
    link.ends = ends;
    link.talker = from;
    link.listener = ends.Get(1);
    link.user = network.users.Get(0);

    const auto nearGate = CreateObject<Gate>();
    const auto farGate = CreateObject<Gate>();
    farGate->filtered = &link;
    ends.Get(0)->SetAttribute("ReceiveErrorModel", PointerValue(nearGate));
    ends.Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(farGate));
    link.setUp = [nearGate, farGate](bool up) { nearGate->up = farGate->up = up; };
    link.setSpeed = [ends, wire](double share) {
        ends.Get(0)->SetAttribute("DataRate", MakeRate(share * wire.bitRate));
    };
    return link;
}

LastHop
AddLan(Network& network, Ptr<Node> head, const NodeContainer& users, double bitRate)
{
    Link& link = network.links.emplace_back();
    link.talker = CreateObject<Node>();
    link.user = users.Get(0);
    const auto devices = InstallEthernet(network, link, {head, users, link.talker}, bitRate);
    network.AddSubnet(devices);
    link.listener = devices.Get(1);
    for (uint32_t user = 0; user < users.GetN(); ++user)
    {
        network.userDevices.Add(devices.Get(user + 1));
    }
    return {link, devices.Get(0)};
}

void
AddSwitch(Network& network, double sourceRate, const std::vector<double>& portRates)
{
    const auto box = CreateObject<Node>();
    NetDeviceContainer ports;
    NetDeviceContainer hosts;
    const auto plugIn = [&](Ptr<Node> host, Link& link, double bitRate) {
        const auto cable = InstallEthernet(network, link, {host, box}, bitRate);
        hosts.Add(cable.Get(0));
        ports.Add(cable.Get(1));
        return cable.Get(0);
    };
    Link& first = network.links.emplace_back();
    plugIn(network.source, first, sourceRate);
    const auto neighbour = CreateObject<Node>();
    Link unused;
    plugIn(neighbour, unused, sourceRate);
    for (uint32_t user = 0; user < network.users.GetN(); ++user)
    {
        Link& link = network.links.emplace_back();
        link.before = &first;
        link.user = network.users.Get(user);
        link.talker = neighbour;
        link.listener = plugIn(link.user, link, portRates[user]);
        network.userDevices.Add(link.listener);
    }
    first.isMain = false;
    first.talker = network.source;
    first.listener = network.userDevices.Get(0);
    first.user = network.users.Get(0);
    BridgeHelper().Install(box, ports);
    network.AddSubnet(hosts);
}

Link&
AddAccessWire(Network& network, double bitRate)
{
    Link& link = AddWire(network, network.source, CreateObject<Node>(), {bitRate, 1e-3});
    link.isMain = false;
    return link;
}

Link&
AddSite(Network& network, Ptr<Node> from, const Wire& wire, const NodeContainer& users)
{
    const auto router = CreateObject<Node>();
    Link& link = AddWire(network, from, router, wire);
    link.user = users.Get(0);
    const LastHop lan = AddLan(network, router, users, wire.bitRate < 50e6 ? 100e6 : 1e9);
    lan.link.before = &link;
    lan.link.isMain = false;
    network.Forward(link.ends.Get(1), lan.head);
    return link;
}

Link&
AddRoutedPath(Network& network, double accessRate, const Wire& wire)
{
    if (accessRate == 0)
    {
        Link& link = AddSite(network, network.source, wire, network.users);
        network.Route(link.ends.Get(0));
        return link;
    }
    const Link& access = AddAccessWire(network, accessRate);
    Link& link = AddSite(network, access.listener->GetNode(), wire, network.users);
    link.before = &access;
    network.Forward(access.ends.Get(1), link.ends.Get(0));
    network.Route(access.ends.Get(0));
    return link;
}

} // namespace ns3::nc::networks

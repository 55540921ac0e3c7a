/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell.h"

#include "traffic.h"

#include "ns3/double.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/qos-txop.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-header.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc::networks
{
namespace
{

void
PlaceUsers(const NodeContainer& users, const Cell& cell)
{
    const double count = users.GetN();
    for (uint32_t i = 0; i < users.GetN(); ++i)
    {
        // With fading the users stand on a spiral, so that they lose unequal shares.
        const double angle = cell.fading ? 2.4 * i : 2 * M_PI * i / count;
        const double radius = cell.fading ? 5 + (cell.radius - 5) * (i + 1) / count : cell.radius;
        Place(users.Get(i), radius * std::cos(angle), radius * std::sin(angle));
    }
}

/// @return a channel that \p link can cut
Ptr<YansWifiChannel>
MakeChannel(Network& network, Link& link, bool fading)
{
    const auto distance = CreateObject<LogDistancePropagationLossModel>();
    const auto wall = CreateObject<MatrixPropagationLossModel>();
    wall->SetDefaultLoss(0);
    distance->SetNext(wall);
    if (fading)
    {
        wall->SetNext(CreateObject<NakagamiPropagationLossModel>());
    }
    link.setUp = [wall](bool up) { wall->SetDefaultLoss(up ? 0 : 200); };

    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(distance);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    channel->AssignStreams(network.TakeStreams());
    return channel;
}

WifiHelper
MakeWifi(const Cell& cell)
{
    WifiHelper wifi;
    wifi.SetStandard(cell.standard);
    if (cell.constantRate)
    {
        const StringValue mode(cell.mode);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", mode);
    }
    return wifi;
}

/// @return the MAC of the node with the given \p number in its \p cell
WifiMacHelper
MakeMac(const Cell& cell, bool isAccessPoint, uint32_t number)
{
    WifiMacHelper mac;
    std::string type = "ns3::AdhocWifiMac";
    if (cell.role != Cell::AD_HOC)
    {
        type = isAccessPoint ? "ns3::ApWifiMac" : "ns3::StaWifiMac";
    }
    mac.SetType(type);
    if (type == "ns3::StaWifiMac")
    {
        // The stations ask to associate one after the other, and stay during an outage.
        mac.SetType(type, "WaitBeaconTimeout", TimeValue(MilliSeconds(120 + 5 * number)));
        mac.SetType(type, "MaxMissedBeacons", UintegerValue(10'000));
    }
    if (cell.fading)
    {
        // ns-3.37 can crash if it has aggregation, rate adaptation and fading together.
        mac.SetType(type, "BE_MaxAmpduSize", UintegerValue(0));
    }
    return mac;
}

void
SetBroadcastMode(Ptr<NetDevice> device, WifiMode mode)
{
    const auto manager = DynamicCast<WifiNetDevice>(device)->GetRemoteStationManager();
    manager->SetAttribute("NonUnicastMode", WifiModeValue(mode));
}

/// Let \p link change between the given \p mode of broadcasts and the slowest one.
void
AllowSlowMode(Link& link, Ptr<NetDevice> head, WifiMode mode)
{
    const WifiMode slowest = DynamicCast<WifiNetDevice>(head)->GetPhy()->GetDefaultMode();
    if (slowest == mode)
    {
        return;
    }
    link.setSpeed = [=](double share) { SetBroadcastMode(head, share < 1 ? slowest : mode); };
    link.measureLowSpeed = [=, &link] {
        SetBroadcastMode(head, slowest);
        const double slowTime = MeasureWifiFrame(head, DATAGRAM_SIZE);
        SetBroadcastMode(head, mode);
        return link.packetTime / slowTime;
    };
}

bool
IsAssociated(Ptr<NetDevice> device)
{
    const auto station = DynamicCast<StaWifiMac>(DynamicCast<WifiNetDevice>(device)->GetMac());
    return !station || station->IsAssociated();
}

} // namespace

LastHop
AddCell(Network& network, Ptr<Node> middle, const Cell& cell)
{
    const bool needsPair = cell.busy > 0 || cell.role == Cell::STATION;
    const NodeContainer others(needsPair ? 2 : uint32_t{cell.role == Cell::AD_HOC});
    Place(middle, 0, 0);
    PlaceUsers(network.users, cell);
    for (uint32_t i = 0; i < others.GetN(); ++i)
    {
        Place(others.Get(i), 1, i == 0 ? 2.5 : -2.5);
    }

    Link& link = network.links.emplace_back();
    YansWifiPhyHelper phy;
    phy.SetChannel(MakeChannel(network, link, cell.fading));
    if (!cell.channel.empty())
    {
        phy.Set("ChannelSettings", StringValue(cell.channel));
    }
    if (cell.fading)
    {
        phy.Set("TxPowerStart", DoubleValue(20));
        phy.Set("TxPowerEnd", DoubleValue(20));
    }
    const WifiHelper wifi = MakeWifi(cell);
    const NodeContainer nodes(middle, network.users, others);
    const uint32_t firstOther = 1 + network.users.GetN();
    const uint32_t accessPoint = cell.role == Cell::STATION ? firstOther : 0;
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        devices.Add(wifi.Install(phy, MakeMac(cell, i == accessPoint, i), nodes.Get(i)));
        if (!cell.mode.empty())
        {
            SetBroadcastMode(devices.Get(i), WifiMode(cell.mode));
        }
        if (i > 0 && i < firstOther)
        {
            network.userDevices.Add(devices.Get(i));
        }
    }
    WifiHelper().AssignStreams(devices, network.TakeStreams());
    network.AddSubnet(devices);
    network.fades = cell.fading;
    network.isReady = [devices] {
        return std::all_of(devices.Begin(), devices.End(), IsAssociated);
    };

    const Ptr<NetDevice> head = devices.Get(0);
    link.measureFrame = [head](uint32_t bytes) { return MeasureWifiFrame(head, bytes); };
    link.isRadio = true;
    link.talker = others.GetN() > 0 ? others.Get(0) : middle;
    link.listener = devices.Get(1);
    link.user = network.users.Get(0);
    if (!cell.mode.empty() && !cell.fading) // With fading, another mode would have other losses.
    {
        AllowSlowMode(link, head, WifiMode(cell.mode));
    }
    if (cell.busy > 0)
    {
        const double interval = MeasureWifiFrame(head, DATAGRAM_SIZE) / cell.busy;
        StartUdp(others.Get(0), devices.Get(firstOther + 1), false, {1, HUGE_VAL, interval});
    }
    return {link, head};
}

void
AddServerAndCell(Network& network, const Wire& wire, const Cell& cell)
{
    const auto accessPoint = CreateObject<Node>();
    const Link& link = AddWire(network, network.source, accessPoint, wire);
    const LastHop air = AddCell(network, accessPoint, cell);
    air.link.before = &link;
    network.Forward(link.ends.Get(1), air.head);
    network.Route(link.ends.Get(0));
}

double
MeasureWifiFrame(Ptr<NetDevice> device, uint32_t bytes)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    const Ptr<WifiPhy> phy = wifi->GetPhy();
    const Ptr<WifiMac> mac = wifi->GetMac();
    const bool qos = mac->GetQosSupported();

    WifiMacHeader header(qos ? WIFI_MAC_QOSDATA : WIFI_MAC_DATA);
    header.SetAddr1(Mac48Address::GetBroadcast());
    const uint32_t size = header.GetSize() + 8 + bytes + 4; // with LLC and the checksum
    const Time onAir = WifiPhy::CalculateTxDuration(
        size,
        wifi->GetRemoteStationManager()->GetDataTxVector(header, phy->GetChannelWidth()),
        phy->GetPhyBand());

    const Ptr<Txop> access = qos ? Ptr<Txop>(mac->GetQosTxop(AC_BE)) : mac->GetTxop();
    const double slots = access->GetAifsn() + access->GetMinCw() / 2.0;
    return (onAir + phy->GetSifs()).GetSeconds() + slots * phy->GetSlot().GetSeconds();
}

} // namespace ns3::nc::networks

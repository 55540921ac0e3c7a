/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell-chain.h"

#include "association.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc::cell
{
namespace
{

/// Place the \p nodes of a cell: its sender, so many \p users, and perhaps the next relay.
void
Place(const NodeContainer& nodes, uint32_t users, const std::optional<Hall>& hall)
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        if (nodes.Get(i)->GetObject<MobilityModel>())
        {
            continue; // A relay stays where it is.
        }
        const auto place = CreateObject<ConstantPositionMobilityModel>();
        nodes.Get(i)->AggregateObject(place);
        if (i > 0 && hall)
        {
            const Vector sender = nodes.Get(0)->GetObject<MobilityModel>()->GetPosition();
            place->SetPosition(sender +
                               (i > users ? hall->GetBack() : hall->GetSeat(i - 1, users)));
        }
        else if (i > 0)
        {
            const double angle = 2 * M_PI * i / users;
            const double radius = i > users ? 1 : 5;
            place->SetPosition(Vector(radius * std::cos(angle), radius * std::sin(angle), 0));
        }
    }
}

/// @return radios on a new channel, which loses nothing yet
YansWifiPhyHelper
MakeRadio(const CellSettings& settings)
{
    const auto channel = YansWifiChannelHelper::Default().Create();
    YansWifiPhyHelper phy;
    phy.SetChannel(channel);
    if (settings.hall)
    {
        // The signal is weak, so that no station begins its reports with too fast a mode.
        const auto calm = CreateObject<FixedRssLossModel>();
        calm->SetRss(-77);
        channel->SetPropagationLossModel(calm);
        Hall::SetPower(phy);
    }
    return phy;
}

NetDeviceContainer
InstallAdHoc(const NodeContainer& nodes, const CellSettings& settings, const YansWifiPhyHelper& phy)
{
    // Broadcast frames ignore DataMode and take NonUnicastMode.
    const StringValue mode(settings.mode);
    WifiHelper wifi;
    wifi.SetStandard(settings.standard);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 mode,
                                 "NonUnicastMode",
                                 mode);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    return wifi.Install(phy, mac, nodes);
}

/// The first of the \p nodes becomes the access point of the others.
NetDeviceContainer
InstallAccessPoint(const NodeContainer& nodes, const CellSettings& settings, YansWifiPhyHelper phy)
{
    AllowSlowAgreements();
    phy.Set("ChannelSettings", StringValue(CHANNEL_SETTINGS));
    WifiHelper wifi;
    wifi.SetStandard(settings.standard);
    // The reports are unicasts, so each station finds its own rate for them.
    wifi.SetRemoteStationManager("ns3::IdealWifiManager",
                                 "NonUnicastMode",
                                 StringValue(settings.mode));
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        WifiMacHelper mac = i == 0 ? WifiMacHelper() : MakeStationMac(i - 1);
        // ns-3.37 can crash if aggregation meets rate control and fading. Broadcasts are never
        // aggregated, and a station has one report at a time, so nothing is lost without it.
        mac.SetType(i == 0 ? "ns3::ApWifiMac" : "ns3::StaWifiMac",
                    "BE_MaxAmpduSize",
                    UintegerValue(0));
        devices.Add(wifi.Install(phy, mac, nodes.Get(i)));
    }
    return devices;
}

/**
 * Let the stations of a \p cell associate and agree on block acknowledgements. If fading loses a
 * frame of either exchange, ns-3 may leave the two ends in disagreement for good. The access point
 * then ignores that station, or the station asks for an acknowledgement without end.
 */
void
Prepare(const NetDeviceContainer& cell)
{
    constexpr uint16_t UNUSED_PROTOCOL = 0x88B5; // the EtherType that is set aside for experiments
    Associate(cell);
    for (auto station = cell.Begin() + 1; station != cell.End(); ++station)
    {
        Simulate(MilliSeconds(2));
        // From 802.11ac on, a station's first unicast starts the agreement.
        (*station)->Send(Create<Packet>(16), cell.Get(0)->GetAddress(), UNUSED_PROTOCOL);
    }
    Simulate(MilliSeconds(10));
}

} // namespace

CellChain::CellChain(const CellSettings& settings, uint32_t hops, uint32_t usersPerHop)
    : senders(1)
{
    int64_t stream = 1'000;
    for (uint32_t hop = 0; hop < hops; ++hop)
    {
        NodeContainer nodes(senders.Get(hop), users.emplace_back(usersPerHop));
        if (hop + 1 < hops)
        {
            senders.Create(1);
            nodes.Add(senders.Get(hop + 1));
        }
        Place(nodes, usersPerHop, settings.hall);
        const YansWifiPhyHelper phy = MakeRadio(settings);
        cells.push_back(settings.HasAccessPoint() ? InstallAccessPoint(nodes, settings, phy)
                                                  : InstallAdHoc(nodes, settings, phy));
        stream += WifiHelper().AssignStreams(cells.back(), stream);
    }
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.InstallAll();
    Ipv4AddressHelper addresses("10.1.0.0", "255.255.0.0");
    for (const NetDeviceContainer& cell : cells)
    {
        addresses.Assign(cell);
        addresses.NewNetwork();
    }
    stream = std::max<int64_t>(stream, 1'000'000);
    stream += internet.AssignStreams(NodeContainer::GetGlobal(), stream);

    for (const NetDeviceContainer& cell : cells)
    {
        if (settings.HasAccessPoint())
        {
            Prepare(cell);
        }
        if (settings.hall)
        {
            stream += Hall::StartLosses(cell.Get(0), stream);
        }
    }
}

} // namespace ns3::nc::cell

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell.h"

#include "../cell/association.h"

#include "ns3/coded-broadcast-erasure-helper.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/neighbor-cache-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-helper.h"

#include <cmath>

#if __has_include("ns3/gcr-manager.h")
#define NC_HAS_GCR true
#else
#define NC_HAS_GCR false
#endif

namespace ns3::nc::compare
{
namespace
{

using cell::Simulate;

/// Set the default of an attribute that has a new \p name, and had \p oldName in earlier releases.
void
SetRenamedDefault(const std::string& name, const std::string& oldName, uint32_t value)
{
    if (!Config::SetDefaultFailSafe(name, UintegerValue(value)))
    {
        Config::SetDefault(oldName, UintegerValue(value));
    }
}

/// Wi-Fi's defaults suit live traffic. These suit a file: they drop nothing and aggregate most.
void
SetWifiDefaults()
{
    Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue("10000p"));
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", StringValue("1000s"));
    SetRenamedDefault("ns3::WifiMac::FrameRetryLimit",
                      "ns3::WifiRemoteStationManager::MaxSsrc",
                      1000);
    Config::SetDefault("ns3::WifiMac::BE_MaxAmpduSize", UintegerValue(6'500'631));
    SetRenamedDefault("ns3::WifiMac::MpduBufferSize", "ns3::HeConfiguration::MpduBufferSize", 256);
    // In some releases, broadcasts have this guard interval whatever is set.
    Config::SetDefault("ns3::HeConfiguration::GuardInterval", StringValue("800ns"));
    cell::AllowSlowAgreements();
    if (HasGcr())
    {
        Config::SetDefault("ns3::WifiMac::RobustAVStreamingSupported", StringValue("true"));
    }
}

void
PlaceAroundLast(const NodeContainer& nodes)
{
    const auto positions = CreateObject<ListPositionAllocator>();
    for (uint32_t i = 1; i < nodes.GetN(); ++i)
    {
        const double angle = 2 * M_PI * i / (nodes.GetN() - 1);
        positions->Add(Vector(2 * std::cos(angle), 2 * std::sin(angle), 0));
    }
    positions->Add(Vector(0, 0, 0));
    MobilityHelper mobility;
    mobility.SetPositionAllocator(positions);
    mobility.Install(nodes);
}

Ptr<WifiMac>
GetMac(Ptr<NetDevice> device)
{
    return DynamicCast<WifiNetDevice>(device)->GetMac();
}

/// Send a few bytes from \p node to the discard port of \p address, and let them arrive.
void
Greet(Ptr<Node> node, Ipv4Address address)
{
    const auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    // Wi-Fi may not set up an agreement for a single packet.
    for (int i = 0; i < 2; ++i)
    {
        socket->SendTo(Create<Packet>(16), 0, InetSocketAddress(address, 9));
    }
    Simulate(MilliSeconds(10));
    socket->Close();
}

} // namespace

bool
HasGcr()
{
    return NC_HAS_GCR;
}

Cell::Cell(const Settings& settings)
    : m_stations(settings.stations),
      m_nodes(m_stations, NodeContainer(1))
{
    PlaceAroundLast(m_nodes);
    InstallWifi(settings);
    InstallInternet();
    cell::Associate(m_devices);
    WarmUp();
    if (settings.hall)
    {
        Enter(*settings.hall);
    }
}

Cell::~Cell()
{
    Simulator::Destroy();
}

void
Cell::InstallWifi(const Settings& settings)
{
    SetWifiDefaults();
    // Broadcasts take NonUnicastMode. Unicasts and GCR take DataMode.
    const StringValue mode("HeMcs" + std::to_string(settings.mcs));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211ax);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 mode,
                                 "NonUnicastMode",
                                 mode);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    phy.Set("ChannelSettings", StringValue(cell::CHANNEL_SETTINGS));
    if (settings.hall)
    {
        cell::Hall::SetPower(phy);
    }

    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        m_devices.Add(wifi.Install(phy, cell::MakeStationMac(i), m_stations.Get(i)));
    }
    WifiMacHelper mac;
    mac.SetType("ns3::ApWifiMac");
#if NC_HAS_GCR
    if (!settings.gcrPolicy.empty())
    {
        mac.SetGcrManager("ns3::WifiDefaultGcrManager",
                          "RetransmissionPolicy",
                          StringValue(settings.gcrPolicy),
                          "UnsolicitedRetryLimit",
                          UintegerValue(settings.gcrRetries));
        // A transmission may last 5.484 ms. GCR adds its own headers after ns-3 has checked that,
        // and ns-3 then aborts. So leave 2% of the time for them.
        const uint64_t bitRate = WifiMode(mode.Get()).GetDataRate(20);
        mac.SetType("ns3::ApWifiMac",
                    "BE_MaxAmpduSize",
                    UintegerValue(bitRate / 8 * 533 / 100'000));
    }
#endif
    m_devices.Add(wifi.Install(phy, mac, GetAccessPoint()));
    wifi.AssignStreams(m_devices, 1'000);
}

void
Cell::InstallInternet()
{
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(m_nodes);
    internet.AssignStreams(m_nodes, 1'000'000);
    m_interfaces = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(m_devices);
    NeighborCacheHelper().PopulateNeighborCache(m_interfaces);
    Ipv4StaticRoutingHelper().SetDefaultMulticastRoute(GetAccessPoint(),
                                                       m_devices.Get(m_stations.GetN()));
}

void
Cell::WarmUp()
{
    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        // The station answers that the port is closed, which sets up the other direction.
        Greet(GetAccessPoint(), m_interfaces.GetAddress(i));
    }
    Greet(GetAccessPoint(), GetGroup());
    Simulate(MilliSeconds(500));
}

void
Cell::Enter(const cell::Hall& hall)
{
    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        const Vector seat = hall.GetSeat(i, m_stations.GetN());
        m_stations.Get(i)->GetObject<MobilityModel>()->SetPosition(seat);
    }
    cell::Hall::StartLosses(m_devices.Get(0), 900);
}

void
Cell::SetUnicastMcs(uint32_t mcs) const
{
    GetMac(m_devices.Get(m_stations.GetN()))
        ->GetWifiRemoteStationManager()
        ->SetAttribute("DataMode", StringValue("HeMcs" + std::to_string(mcs)));
}

void
Cell::StartErasures(double loss)
{
    CodedBroadcastErasureHelper erasures;
    erasures.SetEraseAllData(true);
    erasures.SetLossRate(loss);
    erasures.Install(m_devices);
    erasures.AssignStreams(100);
}

Ptr<Node>
Cell::GetAccessPoint() const
{
    return m_nodes.Get(m_stations.GetN());
}

const NodeContainer&
Cell::GetStations() const
{
    return m_stations;
}

std::vector<Ipv4Address>
Cell::GetStationAddresses() const
{
    std::vector<Ipv4Address> addresses(m_stations.GetN());
    for (uint32_t i = 0; i < addresses.size(); ++i)
    {
        addresses[i] = m_interfaces.GetAddress(i);
    }
    return addresses;
}

Ipv4Address
Cell::GetGroup()
{
    return {"239.1.1.1"};
}

uint32_t
Cell::GetBacklog() const
{
    return GetMac(m_devices.Get(m_stations.GetN()))->GetTxopQueue(AC_BE)->GetNPackets();
}

} // namespace ns3::nc::compare

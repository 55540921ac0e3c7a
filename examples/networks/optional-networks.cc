/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "optional-networks.h"

#include "cell.h"

#ifdef NC_HAS_AODV
#include "ns3/aodv-helper.h"
#endif
#ifdef NC_HAS_OLSR
#include "ns3/olsr-helper.h"
#endif
#ifdef NC_HAS_MESH
#include "ns3/mesh-helper.h"
#include "ns3/mesh-point-device.h"
#include "ns3/yans-wifi-helper.h"
#endif
#ifdef NC_HAS_UAN
#include "ns3/uan-channel.h"
#include "ns3/uan-helper.h"
#include "ns3/uan-tx-mode.h"
#endif
#ifdef NC_HAS_SIXLOWPAN
#include "ns3/ipv6-address-helper.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/sixlowpan-helper.h"
#endif

#include <cmath>

namespace ns3::nc::networks
{
namespace
{

template <typename Routing>
void
BuildRoutedCell(Network& network)
{
    Routing routing;
    network.stack.SetRoutingHelper(routing);
    AddCell(network, network.source, {});
    routing.AssignStreams(NodeContainer::GetGlobal(), network.TakeStreams());
}

/// Whether ns-3 has the newer name of the method that puts lr-wpan devices into one network.
template <typename Helper, typename = void>
constexpr bool CREATES_PAN = false;

template <typename Helper>
constexpr bool CREATES_PAN<Helper, std::void_t<decltype(&Helper::CreateAssociatedPan)>> = true;

template <typename Helper>
void
Associate(Helper& helper, const NetDeviceContainer& radios)
{
    if constexpr (CREATES_PAN<Helper>)
    {
        helper.CreateAssociatedPan(radios, 0);
    }
    else
    {
        helper.AssociateToPan(radios, 0);
    }
}

} // namespace

Builder
GetAodvBuilder()
{
#ifdef NC_HAS_AODV
    return BuildRoutedCell<AodvHelper>;
#else
    return {};
#endif
}

Builder
GetOlsrBuilder()
{
#ifdef NC_HAS_OLSR
    return BuildRoutedCell<OlsrHelper>;
#else
    return {};
#endif
}

Builder
GetMeshBuilder()
{
#ifdef NC_HAS_MESH
    return [](Network& network) {
        const NodeContainer nodes(network.source, network.users);
        for (uint32_t i = 0; i < nodes.GetN(); ++i)
        {
            Place(nodes.Get(i), 50 * (i % 3), 50 * std::floor(i / 3.0));
        }
        YansWifiPhyHelper phy;
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
        MeshHelper mesh = MeshHelper::Default();
        mesh.SetStackInstaller("ns3::Dot11sStack");
        const NetDeviceContainer points = mesh.Install(phy, nodes);
        mesh.AssignStreams(points, network.TakeStreams());
        network.AddSubnet(points);

        const auto getRadio = [points](uint32_t i) {
            return DynamicCast<MeshPointDevice>(points.Get(i))->GetInterfaces().front();
        };
        for (uint32_t i = 1; i < points.GetN(); ++i)
        {
            network.userDevices.Add(getRadio(i));
        }
        network.links.emplace_back().measureFrame = [radio = getRadio(0)](uint32_t bytes) {
            return MeasureWifiFrame(radio, bytes);
        };
    };
#else
    return {};
#endif
}

Builder
GetAcousticBuilder()
{
#ifdef NC_HAS_UAN
    return [](Network& network) {
        constexpr uint32_t BIT_RATE = 1000;
        const NodeContainer nodes(network.source, network.users);
        for (uint32_t i = 0; i < nodes.GetN(); ++i)
        {
            Place(nodes.Get(i), 1500.0 * i / network.users.GetN(), 0);
        }
        UanModesList modes;
        modes.AppendMode(UanTxModeFactory::CreateMode(UanTxMode::FSK,
                                                      BIT_RATE,
                                                      BIT_RATE,
                                                      12000,
                                                      4000,
                                                      2,
                                                      "fsk"));
        UanHelper uan;
        uan.SetPhy("ns3::UanPhyGen", "SupportedModes", UanModesListValue(modes));
        uan.SetMac("ns3::UanMacAloha");
        const NetDeviceContainer modems = uan.Install(nodes, CreateObject<UanChannel>());
        uan.AssignStreams(modems, network.TakeStreams());
        network.AddSubnet(modems);
        for (uint32_t i = 1; i < modems.GetN(); ++i)
        {
            network.userDevices.Add(modems.Get(i));
        }
        network.links.emplace_back().measureFrame = [](uint32_t bytes) {
            return (bytes + 3) * 8.0 / BIT_RATE;
        };
    };
#else
    return {};
#endif
}

Builder
GetSixLowPanBuilder()
{
#ifdef NC_HAS_SIXLOWPAN
    return [](Network& network) {
        const NodeContainer nodes(network.source, network.users);
        for (uint32_t i = 0; i < nodes.GetN(); ++i)
        {
            Place(nodes.Get(i), i, 0);
            network.AddStack(nodes.Get(i));
        }
        const auto wpan = std::make_shared<LrWpanHelper>();
        network.longLivedHelper = wpan; // Its destructor disposes of the channel.
        const NetDeviceContainer radios = wpan->Install(nodes);
        wpan->AssignStreams(radios, network.TakeStreams());
        Associate(*wpan, radios);
        SixLowPanHelper adaptation;
        const NetDeviceContainer devices = adaptation.Install(radios);
        adaptation.AssignStreams(devices, network.TakeStreams());
        Ipv6AddressHelper().AssignWithoutAddress(devices);
        network.group = Ipv6Address::GetAllNodesMulticast();

        // An estimate. A fragment carries about 100 bytes, adds 22, and waits for 2.08 ms.
        network.links.emplace_back().measureFrame = [](uint32_t bytes) {
            const double compressed = bytes - 16;
            const double fragments = std::ceil(compressed / 100);
            return (compressed + 22 * fragments) * 8 / 250e3 + fragments * 2.08e-3;
        };
    };
#else
    return {};
#endif
}

} // namespace ns3::nc::networks

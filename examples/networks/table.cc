/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "table.h"

#include "cell.h"
#include "muted-notices.h"
#include "optional-networks.h"
#include "transfer.h"

#include "ns3/ipv6-address-helper.h"

namespace ns3::nc::networks
{
namespace
{

Builder
InCell(const Cell& cell)
{
    return [cell](Network& network) { AddCell(network, network.source, cell); };
}

/// @return an 802.11a cell in which two other nodes use the share \p busy of the air
Builder
InBusyCell(Cell::Role role, double radius, double busy)
{
    Cell cell{WIFI_STANDARD_80211a, role, "OfdmRate6Mbps"};
    cell.constantRate = true;
    cell.radius = radius;
    cell.busy = busy;
    return InCell(cell);
}

Builder
OnLan(double bitRate)
{
    return [=](Network& network) { AddLan(network, network.source, network.users, bitRate); };
}

Builder
Behind(const Wire& wire)
{
    return [wire](Network& network) { AddRoutedPath(network, 100e6, wire); };
}

void
BuildIpv6Cell(Network& network)
{
    const LastHop air = AddCell(network, network.source, {});
    Ipv6AddressHelper().AssignWithoutAddress({air.head, network.userDevices});
    network.group = Ipv6Address::GetAllNodesMulticast();
}

void
BuildServer(Network& network)
{
    AddServerAndCell(network, {100e6, 2e-3}, {WIFI_STANDARD_80211n, Cell::ACCESS_POINT});
}

void
BuildBridge(Network& network)
{
    AddSwitch(network, 1e9, std::vector<double>(network.users.GetN(), 10e6));
}

} // namespace

std::vector<Row>
GetRows()
{
    const Cell::Role ap = Cell::ACCESS_POINT;
    Row unknown{"unknown-route",
                "The same, with a source that does not know the route",
                Behind({1e6, 5e-3})};
    unknown.withHelper = false;
    return {{"adhoc-a", "802.11a ad hoc, 6 Mb/s", InCell({})},
            {"adhoc-b", "802.11b ad hoc, 1 Mb/s", InCell({WIFI_STANDARD_80211b})},
            {"adhoc-a54",
             "802.11a ad hoc, 54 Mb/s",
             InCell({WIFI_STANDARD_80211a, Cell::AD_HOC, "OfdmRate54Mbps"})},
            {"ipv6", "802.11a ad hoc over IPv6", BuildIpv6Cell},
            {"aodv", "802.11a ad hoc under AODV", GetAodvBuilder(), "aodv"},
            {"olsr", "802.11a ad hoc under OLSR", GetOlsrBuilder(), "olsr"},
            {"ap-ac", "802.11ac access point", InCell({WIFI_STANDARD_80211ac, ap})},
            {"ap-ax",
             "802.11ax access point, 20 stations",
             InCell({WIFI_STANDARD_80211ax, ap}),
             "",
             20},
            {"ap-ax-mcs7",
             "The same at HE MCS 7, where a report takes as long as a packet",
             InCell({WIFI_STANDARD_80211ax, ap, "HeMcs7"}),
             "",
             20},
            {"server", "A server, 100 Mb/s, and an 802.11n access point at 1 Mb/s", BuildServer},
            {"hidden",
             "802.11a with hidden users; others use 40% of the air",
             InBusyCell(Cell::AD_HOC, 45, 0.4)},
            {"station",
             "A station as the source; its access point uses 50% of the air",
             InBusyCell(Cell::STATION, 5, 0.5)},
            {"mesh",
             "802.11s mesh of 3 by 3 points, each of which repeats each packet",
             GetMeshBuilder(),
             "mesh",
             8},
            {"lan-1g", "LAN, 1 Gb/s", OnLan(1e9)},
            {"lan-10g", "LAN, 10 Gb/s", OnLan(10e9)},
            {"bridge", "A bridge from 1 Gb/s to ports of 10 Mb/s", BuildBridge},
            {"bottleneck", "Routed, with a bottleneck of 1 Mb/s", Behind({1e6, 5e-3})},
            unknown,
            {"wide-area", "Routed, with a bottleneck of 10 Mb/s and 20 ms", Behind({10e6, 20e-3})},
            {"satellite",
             "Satellite, 10 Mb/s and 270 ms, which alone is 1.74 of the time",
             Behind({10e6, 0.27})},
            {"acoustic", "Acoustic (UAN), 1 kb/s over 1.5 km", GetAcousticBuilder(), "uan"},
            {"sixlowpan",
             "6LoWPAN: 30 packets to five users, with no erasures",
             GetSixLowPanBuilder(),
             "lr-wpan and sixlowpan",
             5,
             30,
             0}};
}

Means
Measure(const Row& row, uint64_t seed, uint64_t first, uint32_t runs)
{
    const MutedNotices muted;
    Transfer::Settings settings;
    settings.packets = row.packets;
    settings.withHelper = row.withHelper;
    settings.losses.assign(row.users, row.loss);

    Means means;
    double seconds = 0;
    double perfectTime = 0;
    for (uint64_t run = first; run < first + runs; ++run)
    {
        ChooseRun(seed, run);
        Network network(row.users);
        row.build(network);
        network.Settle();
        Transfer transfer(network, settings);
        means.perfectPackets = transfer.CountPerfectPackets(transfer.GetLosses());
        perfectTime = means.perfectPackets * network.GetSlowestLink().packetTime;
        transfer.StartIn(1.5); // By then IPv6 has its addresses, and a mesh has its peers.
        const CodedBroadcastResult result = transfer.Run(50 * perfectTime + 60, 0);
        means.sent += double(result.sent) / runs;
        means.notices += double(result.notices.size()) / runs;
        if (result.verified == result.users)
        {
            ++means.served;
            seconds += *result.seconds;
        }
    }
    if (means.served > 0)
    {
        means.seconds = seconds / means.served;
        means.time = *means.seconds / perfectTime;
    }
    return means;
}

} // namespace ns3::nc::networks

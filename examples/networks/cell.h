/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_CELL_H
#define NC_NETWORKS_CELL_H

#include "wires.h"

#include "ns3/wifi-standards.h"

namespace ns3::nc::networks
{

/// A Wi-Fi cell, with the sender of the data in the middle.
struct Cell
{
    /// What the node in the middle is.
    enum Role
    {
        AD_HOC,
        ACCESS_POINT,
        STATION, ///< the first of two other nodes is then the access point
    };

    WifiStandard standard{WIFI_STANDARD_80211a};
    Role role{AD_HOC};
    std::string mode{};       ///< of broadcasts; by default the slowest
    std::string channel{};    ///< the PHY's ChannelSettings; by default those of the standard
    bool constantRate{false}; ///< whether unicasts take the same mode, and do not adapt it
    double radius{5};         ///< of the users' circle; with fading, the distance of the last user
    bool fading{false};
    double busy{0}; ///< the share of the air that two other nodes use; needs constantRate
};

/// Put all users into a \p cell around \p middle.
LastHop AddCell(Network& network, Ptr<Node> middle, const Cell& cell);

/// Lead a \p wire from the source to a new access point, which has all users in its \p cell.
void AddServerAndCell(Network& network, const Wire& wire, const Cell& cell);

/// @return the seconds that a Wi-Fi \p device needs to broadcast so many \p bytes on idle air
double MeasureWifiFrame(Ptr<NetDevice> device, uint32_t bytes);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_CELL_H

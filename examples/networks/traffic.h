/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_TRAFFIC_H
#define NC_NETWORKS_TRAFFIC_H

#include "network.h"

namespace ns3::nc::networks
{

/// Datagrams as large as data packets. All times are in seconds from now.
struct UdpFlow
{
    double from{0};
    double until{0};
    double interval{0}; ///< between the starts of two bursts
    uint32_t burst{1};  ///< datagrams that are sent at once
};

/// Send a \p flow from \p sender to \p receiver, or as a \p broadcast to the subnet of that.
void StartUdp(Ptr<Node> sender, Ptr<NetDevice> receiver, bool broadcast, const UdpFlow& flow);

/// A TCP connection that always has data to send. All times are in seconds from now.
struct TcpFlow
{
    double from{0};
    double until{0};
    std::string variant; ///< such as "Cubic"
    uint32_t buffer{0};  ///< bytes, at both ends; it limits the window
};

/// Connect \p sender to \p receiver now, and send a \p flow later.
void StartTcp(Network& network, Ptr<Node> sender, Ptr<NetDevice> receiver, const TcpFlow& flow);

/// Simulate broadcasts of the radio \p link alone. @return the share that each user loses
std::vector<double> MeasureFading(Network& network, const Link& link);

/**
 * Simulate small probes from the source to the group, between two times in seconds from now.
 * @return the mean of the seconds that they take to reach \p user, or 0 if none does
 */
double MeasureDelay(const Network& network, Ptr<Node> user, double from, double until);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_TRAFFIC_H

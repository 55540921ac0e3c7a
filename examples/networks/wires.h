/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_WIRES_H
#define NC_NETWORKS_WIRES_H

#include "network.h"

namespace ns3::nc::networks
{

/// What holds the packets that wait for a wire.
enum class Queue
{
    FQ_CODEL,   ///< ns-3's default, above a device queue of 100 packets
    SHORT_FIFO, ///< 20 packets in the device, and nothing above it
    LONG_FIFO,  ///< 500 packets, likewise
    RED,
    CODEL,
};

/// A point-to-point link.
struct Wire
{
    double bitRate{0};
    double delay{0}; ///< in seconds
    Queue queue{Queue::FQ_CODEL};
};

/// Join two nodes by a \p wire, in a subnet of their own. \p from is the nearer to the source.
Link& AddWire(Network& network, Ptr<Node> from, Ptr<Node> to, const Wire& wire);

/// A link to which users are attached, and the device that sends the data into it.
struct LastHop
{
    Link& link;
    Ptr<NetDevice> head;
};

/// Put \p head, the \p users and one other node on a shared Ethernet.
LastHop AddLan(Network& network, Ptr<Node> head, const NodeContainer& users, double bitRate);

/// Join the source to a switch at \p sourceRate, and each user at its rate among the \p portRates.
void AddSwitch(Network& network, double sourceRate, const std::vector<double>& portRates);

/// Give the source a wire of \p bitRate to a new router. @return that link
Link& AddAccessWire(Network& network, double bitRate);

/// Lead a \p wire from \p from to a new router with the \p users on a fast LAN. @return the wire
Link& AddSite(Network& network, Ptr<Node> from, const Wire& wire, const NodeContainer& users);

/// Join the source by a wire of \p accessRate, or directly if that is 0, to a site with all users.
Link& AddRoutedPath(Network& network, double accessRate, const Wire& wire);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_WIRES_H

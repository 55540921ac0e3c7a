/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_CELL_CHAIN_H
#define NC_CELL_CHAIN_H

#include "cell-settings.h"

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

#include <vector>

namespace ns3::nc::cell
{

/**
 * One Wi-Fi cell for each hop, with IPv4, and each on a channel of its own. The first sender is the
 * source. Each later one is a relay with two radios, of which one is in the cell before its own.
 */
struct CellChain
{
    /**
     * Build so many \p hops, each with \p usersPerHop users. With access points, also simulate
     * until the cells are ready to carry data. Their beacons then keep the simulator busy for ever.
     */
    CellChain(const CellSettings& settings, uint32_t hops, uint32_t usersPerHop);

    NodeContainer senders;
    std::vector<NodeContainer> users;      ///< by hop
    std::vector<NetDeviceContainer> cells; ///< by hop: of the sender, its users and the next relay
};

} // namespace ns3::nc::cell

#endif // NC_CELL_CHAIN_H

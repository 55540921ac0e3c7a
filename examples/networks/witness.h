/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_WITNESS_H
#define NC_NETWORKS_WITNESS_H

#include "transfer.h"

#include <unordered_map>
#include <unordered_set>

namespace ns3::nc::networks
{

/// What happened to the packets of a transfer, as trace sources show it.
struct Evidence
{
    std::unordered_set<uint64_t> data; ///< the uids of the packets that the source gave to IP
    uint32_t largestDatagram{0};       ///< of those, in bytes
    uint32_t smallestMtu{UINT32_MAX};  ///< of all devices
    uint64_t queueDrops{0};            ///< of data packets, in any queue
    uint64_t reportsSent{0};
    uint64_t reportsErased{0}; ///< by the feedback channel, and not by the network
    uint64_t reportsArrived{0};
    std::unordered_map<uint64_t, double> reportTimes; ///< when each was sent, by its uid
    double slowestReport{0};                          ///< the most seconds that one has taken
};

/// Watch a \p transfer on its \p network. @return the evidence, which grows during the simulation
std::shared_ptr<const Evidence> Watch(const Network& network, const Transfer& transfer);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_WITNESS_H

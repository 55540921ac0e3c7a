/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_WORKLOAD_H
#define NC_WORKLOAD_H

#include "peers.h"

#include "ns3/nc-decoding.h"

#include <string>

namespace ns3::nc::benchmark
{

constexpr size_t PACKET_SIZE = 1024;

/// What the users of one real slotted run receive, at 30% loss with perfect feedback.
struct Workload
{
    /// @param reportEvery see SlottedExperiment @param run selects the erasures
    Workload(const std::string& scheme,
             uint32_t fieldSize,
             uint32_t packets,
             uint32_t reportEvery = 1,
             uint32_t run = 0);

    /// @return before each coded packet, the sets that it had to hit
    std::vector<std::vector<PacketSet>> GetHittingSetInstances() const;

    static constexpr uint32_t USERS = 40;

    const Field& field;
    uint32_t packets;
    std::vector<uint8_t> source;                   ///< random bytes
    std::vector<CodingVector> sent;                ///< by slot
    std::vector<std::vector<uint8_t>> payloads;    ///< by slot
    std::vector<std::vector<bool>> erased;         ///< by user and slot
    std::vector<std::vector<Received>> received;   ///< by user, until it is complete
    std::vector<std::vector<Received>> innovative; ///< likewise, less the useless packets
};

} // namespace ns3::nc::benchmark

#endif // NC_WORKLOAD_H

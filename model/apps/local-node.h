/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOCAL_NODE_H
#define NC_LOCAL_NODE_H

#include "../link/switchboard.h"

#include "ns3/global-value.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::nc
{

/// @return whether this process simulates \p node. Under MPI, each rank has only some of the nodes.
inline bool
IsLocal(Ptr<const Node> node)
{
    if (node->GetSystemId() == Simulator::GetSystemId())
    {
        return true;
    }
    StringValue simulator;
    GlobalValue::GetValueByName("SimulatorImplementationType", simulator);
    return simulator.Get() != "ns3::DistributedSimulatorImpl" &&
           simulator.Get() != "ns3::NullMessageSimulatorImpl";
}

/// @throws std::invalid_argument if the reports of the \p sinks cannot reach this \p switchboard
inline void
RequireLocalSinks(const Switchboard& switchboard, const std::vector<uint32_t>& sinks)
{
    // Where the sinks are not named, any node may be one.
    const auto isRemote = [](uint32_t id) { return !IsLocal(NodeList::GetNode(id)); };
    if (!switchboard.IsInBand() &&
        (sinks.empty() ? !std::all_of(NodeList::Begin(), NodeList::End(), IsLocal)
                       : std::any_of(sinks.begin(), sinks.end(), isRemote)))
    {
        throw std::invalid_argument(
            "reports cannot go out of band to another MPI rank: set InBand");
    }
}

} // namespace ns3::nc

#endif // NC_LOCAL_NODE_H

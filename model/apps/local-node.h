/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOCAL_NODE_H
#define NC_LOCAL_NODE_H

#include "ns3/global-value.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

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

} // namespace ns3::nc

#endif // NC_LOCAL_NODE_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_START_COUNT_H
#define NC_START_COUNT_H

#include "ns3/node.h"

namespace ns3::nc
{

/**
 * Counts the starts of one kind of part on a node, as a real host would on its disk. Messages
 * carry the count, so that the other side can tell a restart from a late message.
 */
struct StartCount : Object
{
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::nc::StartCount").SetParent<Object>().SetGroupName("CodedBroadcast");
        return tid;
    }

    /// @return the counts of \p node
    static StartCount& Of(Ptr<Node> node)
    {
        if (!node->GetObject<StartCount>())
        {
            node->AggregateObject(CreateObject<StartCount>());
        }
        return *node->GetObject<StartCount>();
    }

    uint32_t senders{0};
    uint32_t receivers{0};
};

} // namespace ns3::nc

#endif // NC_START_COUNT_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrival.h"

#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::nc
{
namespace
{

/// Holds the error model of the device to which it is aggregated.
class ArrivalErasures : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::nc::ArrivalErasures").SetParent<Object>().SetGroupName("CodedBroadcast");
        return tid;
    }

    Ptr<ErrorModel> model;
};

/// @return the node whose event is running, if there is one
Ptr<Node>
GetRunningNode()
{
    const uint32_t id = Simulator::GetContext();
    return id < NodeList::GetNNodes() ? NodeList::GetNode(id) : nullptr;
}

/// @return the erasures of \p device, or else those of the device below it
Ptr<ArrivalErasures>
FindErasures(Ptr<NetDevice> device)
{
    if (const auto own = device ? device->GetObject<ArrivalErasures>() : nullptr)
    {
        return own;
    }
    const auto node = device ? device->GetNode() : GetRunningNode();
    for (uint32_t i = 0; node && i < node->GetNDevices(); ++i)
    {
        // A device that sits on another one takes its address.
        const auto below = node->GetDevice(i);
        const auto erasures = below->GetObject<ArrivalErasures>();
        if (erasures && (!device || device->GetAddress() == below->GetAddress()))
        {
            return erasures;
        }
    }
    return nullptr;
}

} // namespace

void
SetArrivalErrorModel(Ptr<NetDevice> device, Ptr<ErrorModel> model)
{
    if (!device->GetObject<ArrivalErasures>())
    {
        device->AggregateObject(CreateObject<ArrivalErasures>());
    }
    device->GetObject<ArrivalErasures>()->model = model;
}

bool
IsErasedOnArrival(Ptr<NetDevice> device, const Packet& packet)
{
    const auto erasures = FindErasures(device);
    return erasures && erasures->model->IsCorrupt(packet.Copy());
}

} // namespace ns3::nc

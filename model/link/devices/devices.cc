/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "devices.h"

#include "ns3/channel.h"
#include "ns3/loopback-net-device.h"

#include <algorithm>

namespace ns3::nc
{
namespace
{

bool
Contains(const Devices& devices, Ptr<NetDevice> device)
{
    return std::find(devices.begin(), devices.end(), device) != devices.end();
}

} // namespace

bool
IsKindOf(Ptr<const Object> object, const std::string& name)
{
    for (TypeId type = object->GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
    {
        // Some classes have moved into a namespace between releases, so only the end is compared.
        const std::string full = type.GetName();
        if (full.size() >= name.size() &&
            full.compare(full.size() - name.size(), name.size(), name) == 0)
        {
            return true;
        }
    }
    return false;
}

Devices
GetOwners(Ptr<Node> node)
{
    Devices owners;
    Devices owned;
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        const auto device = node->GetDevice(i);
        for (const auto& port : GetPorts(device))
        {
            if (port != device)
            {
                owned.push_back(port);
            }
        }
        if (!DynamicCast<LoopbackNetDevice>(device))
        {
            owners.push_back(device);
        }
    }
    const auto isOwned = [&](Ptr<NetDevice> device) { return Contains(owned, device); };
    owners.erase(std::remove_if(owners.begin(), owners.end(), isOwned), owners.end());
    return owners;
}

Devices
GetPorts(Ptr<NetDevice> device)
{
    const bool adapter = IsKindOf(device, "SixLowPanNetDevice");
    if (!adapter && !device->IsBridge() && !IsKindOf(device, "MeshPointDevice"))
    {
        return {device};
    }
    // The channel of an owner lists the devices on the channels of all its ports.
    Devices ports;
    const auto channel = device->GetChannel();
    for (size_t i = 0; channel && i < channel->GetNDevices(); ++i)
    {
        const auto port = channel->GetDevice(i);
        if (port && port->GetNode() == device->GetNode() && !Contains(ports, port) &&
            (!adapter || port->GetAddress() == device->GetAddress()))
        {
            ports.push_back(port);
        }
    }
    return ports.empty() ? std::vector{device} : ports;
}

Ptr<NetDevice>
GetOwner(Ptr<NetDevice> port)
{
    for (const auto& owner : GetOwners(port->GetNode()))
    {
        if (Contains(GetPorts(owner), port))
        {
            return owner;
        }
    }
    return port;
}

} // namespace ns3::nc

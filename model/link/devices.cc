/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "devices.h"

#include "addresses.h"

#include "ns3/channel.h"
#include "ns3/loopback-net-device.h"
#include "ns3/packet-socket-address.h"
#include "ns3/pointer.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::nc
{
namespace
{

Ptr<WifiMac>
GetMac(Ptr<NetDevice> device)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    return wifi ? wifi->GetMac() : nullptr;
}

bool
HasRole(Ptr<NetDevice> device, TypeOfStation role)
{
    const auto mac = GetMac(device);
    return mac && mac->GetTypeOfStation() == role;
}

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

std::vector<Medium>
GetMedia(Ptr<NetDevice> port)
{
    std::vector<Medium> media;
    if (const auto wifi = DynamicCast<WifiNetDevice>(port))
    {
        // The device's own GetChannel() aborts if its links are on different channels.
        for (uint8_t link = 0; link < wifi->GetNPhys(); ++link)
        {
            if (const auto phy = wifi->GetPhy(link); phy->GetChannel())
            {
                const auto& operating = phy->GetOperatingChannel();
                media.emplace_back(phy->GetChannel()->GetId(),
                                   operating.GetPrimaryChannelCenterFrequency(20));
            }
        }
    }
    else if (const auto channel = port->GetChannel())
    {
        media.emplace_back(channel->GetId(), 0);
    }
    return media;
}

std::vector<Ptr<Object>>
GetTransmitters(Ptr<NetDevice> device)
{
    std::vector<Ptr<Object>> transmitters;
    const auto add = [&](Ptr<Object> object) {
        if (object && object->GetInstanceTypeId().LookupTraceSourceByName("PhyTxEnd"))
        {
            transmitters.push_back(object);
        }
    };
    for (const auto& port : GetPorts(device))
    {
        if (const auto wifi = DynamicCast<WifiNetDevice>(port))
        {
            for (uint8_t link = 0; link < wifi->GetNPhys(); ++link)
            {
                add(wifi->GetPhy(link));
            }
        }
        else if (PointerValue phy; port->GetAttributeFailSafe("Phy", phy))
        {
            add(phy.GetObject());
        }
        else
        {
            add(port);
        }
    }
    return transmitters;
}

bool
IsAccessPoint(Ptr<NetDevice> device)
{
    return HasRole(device, AP);
}

bool
IsStation(Ptr<NetDevice> device)
{
    return HasRole(device, STA);
}

bool
IsUnassociated(Ptr<NetDevice> device)
{
    const auto station = DynamicCast<StaWifiMac>(GetMac(device));
    return station && !station->IsAssociated();
}

bool
IsMesh(Ptr<NetDevice> device)
{
    return HasRole(device, MESH) || IsKindOf(device, "MeshPointDevice");
}

bool
AreBroadcastsRepeated(Ptr<NetDevice> device)
{
    return IsStation(device) || IsMesh(device);
}

void
RequireCarriage(Ptr<NetDevice> device, const Address& remote)
{
    const auto refuse = [&](const std::string& cause) {
        throw std::runtime_error("the " + device->GetInstanceTypeId().GetName() + " of node " +
                                 std::to_string(device->GetNode()->GetId()) + " " + cause);
    };
    if (IsKindOf(device, "LteNetDevice") && IsGroup(remote))
    {
        refuse("carries no broadcast or multicast: use another kind of link, or give each user a "
               "transfer of its own, with the user's address in SetGroup()");
    }
    for (const char* kind : {"PointToPointNetDevice",
                             "LrWpanNetDevice",
                             "SixLowPanNetDevice",
                             "UanNetDevice",
                             "LteNetDevice"})
    {
        if (PacketSocketAddress::IsMatchingType(remote) && IsKindOf(device, kind))
        {
            refuse("does not carry the protocol number of a packet socket: install IP, and give "
                   "an IP address to SetGroup()");
        }
    }
}

} // namespace ns3::nc

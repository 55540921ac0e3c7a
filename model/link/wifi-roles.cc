/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wifi-roles.h"

#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-net-device.h"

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

} // namespace

bool
IsInfrastructure(Ptr<NetDevice> device)
{
    const auto mac = GetMac(device);
    return mac && (mac->GetTypeOfStation() == AP || mac->GetTypeOfStation() == STA);
}

bool
IsUnassociated(Ptr<NetDevice> device)
{
    const auto station = DynamicCast<StaWifiMac>(GetMac(device));
    return station && !station->IsAssociated();
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_WIFI_ROLES_H
#define NC_WIFI_ROLES_H

#include "ns3/net-device.h"

namespace ns3::nc
{

/// @return whether \p device, which may be null, is a Wi-Fi access point or a station of one
bool IsInfrastructure(Ptr<NetDevice> device);

/// @return whether \p device is a Wi-Fi station that has not associated, and so discards all data
bool IsUnassociated(Ptr<NetDevice> device);

} // namespace ns3::nc

#endif // NC_WIFI_ROLES_H

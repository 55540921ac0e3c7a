/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DEVICES_H
#define NC_DEVICES_H

#include "ns3/net-device.h"
#include "ns3/node.h"

#include <string>
#include <vector>

/**
 * @file
 * What kind of device a node has. A *port* is a device that sends frames itself. A bridge, a mesh
 * point and a 6LoWPAN device do not: each is the *owner* of ports, and has the IP address for them.
 * Devices of modules that this one does not link are known by the names of their classes.
 */

namespace ns3::nc
{

using Devices = std::vector<Ptr<NetDevice>>;

/// @return whether the class of \p object, or one of its base classes, has a name ending in \p name
bool IsKindOf(Ptr<const Object> object, const std::string& name);

/// @return the devices of \p node that are neither its loopback nor a port of another
Devices GetOwners(Ptr<Node> node);

/// @return the ports of \p device; a port has itself as its only one
Devices GetPorts(Ptr<NetDevice> device);

/// @return the device that has \p port among its ports, or else \p port
Ptr<NetDevice> GetOwner(Ptr<NetDevice> port);

/// A channel id and a frequency. Ports with the same medium can hear each other.
using Medium = std::pair<uint32_t, double>;

/// @return the media of \p port: none without a channel, and several for multi-link Wi-Fi
std::vector<Medium> GetMedia(Ptr<NetDevice> port);

/// @return the objects whose PhyTxEnd trace tells when a frame has left \p device
std::vector<Ptr<Object>> GetTransmitters(Ptr<NetDevice> device);

bool IsAccessPoint(Ptr<NetDevice> device);

/// @return whether \p device is a station of a Wi-Fi access point
bool IsStation(Ptr<NetDevice> device);

/// @return whether \p device is a Wi-Fi station that has not associated, and so discards all data
bool IsUnassociated(Ptr<NetDevice> device);

/// @return whether \p device is an 802.11s mesh point, or one of its radios
bool IsMesh(Ptr<NetDevice> device);

/// @return whether other nodes repeat what \p device broadcasts: its access point, or its mesh
bool AreBroadcastsRepeated(Ptr<NetDevice> device);

/// @throws std::runtime_error if \p device is known to lose all that is sent to \p remote
void RequireCarriage(Ptr<NetDevice> device, const Address& remote);

} // namespace ns3::nc

#endif // NC_DEVICES_H

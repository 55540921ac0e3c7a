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
 * The devices of a node. A *port* is a device that sends frames itself. A bridge, a mesh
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

} // namespace ns3::nc

#endif // NC_DEVICES_H

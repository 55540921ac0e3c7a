/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TOPOLOGY_H
#define NC_TOPOLOGY_H

#include "../model/link/devices/devices.h"

#include "ns3/application.h"
#include "ns3/net-device.h"
#include "ns3/node-container.h"

/**
 * @file
 * What the helper sees of the network, and the applications must not. The notices are for
 * mistakes that would otherwise end in a believable result.
 */

namespace ns3::nc
{

/**
 * @return the devices of \p sender that share a medium with some of the \p sinks; none if a sink is
 *         on several, and no other sink decides between them
 */
Devices FindDevicesFor(Ptr<Node> sender, const NodeContainer& sinks);

/// Let \p sender, which is a source or a relay, know its route to \p sinks. Calls add up.
void SurveyRoute(Ptr<Application> sender, const NodeContainer& sinks);

/// Give a notice that names the \p sinks that cannot hear a broadcast from \p source.
void NoticeOutOfReach(Ptr<Application> source, const NodeContainer& sinks);

/// Give a notice if, when \p source sends its first packet, it or a sink has yet to associate.
void NoticeEarlyStart(Ptr<Application> source, const NodeContainer& sinks);

} // namespace ns3::nc

#endif // NC_TOPOLOGY_H

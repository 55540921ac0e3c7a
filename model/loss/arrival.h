/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ARRIVAL_H
#define NC_ARRIVAL_H

#include "ns3/error-model.h"
#include "ns3/net-device.h"
#include "ns3/packet.h"

namespace ns3::nc
{

/**
 * Give an error model to a device that has no place for one, such as a mesh point or a bridge.
 * The device itself ignores the model. A sink applies it, through IsErasedOnArrival().
 * It replaces any model that this function gave to the device before.
 */
void SetArrivalErrorModel(Ptr<NetDevice> device, Ptr<ErrorModel> model);

/**
 * @param device the device from which a socket got the packet. The model may belong to a device
 *        below it, as with 6LoWPAN over lr-wpan. If it is null, any device of the node that is
 *        receiving may have the model.
 * @param packet the packet, with its tags
 * @return whether a model from SetArrivalErrorModel() erases the packet
 */
bool IsErasedOnArrival(Ptr<NetDevice> device, const Packet& packet);

} // namespace ns3::nc

#endif // NC_ARRIVAL_H

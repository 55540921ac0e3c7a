/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_CELL_ASSOCIATION_H
#define NC_CELL_ASSOCIATION_H

#include "ns3/net-device-container.h"
#include "ns3/nstime.h"
#include "ns3/wifi-mac-helper.h"

namespace ns3::nc::cell
{

/// Let the simulation run for \p duration.
void Simulate(Time duration);

/// @return the MAC for the station with the given \p number in its cell, counted from 0
WifiMacHelper MakeStationMac(uint32_t number);

/**
 * Simulate until the stations among the \p devices have associated.
 * @throws std::runtime_error if some of them cannot
 */
void Associate(const NetDeviceContainer& devices);

/// Let the Wi-Fi devices that are made from now on agree on block acknowledgements in a crowd.
void AllowSlowAgreements();

} // namespace ns3::nc::cell

#endif // NC_CELL_ASSOCIATION_H

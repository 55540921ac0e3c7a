/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_COMPARE_METHODS_H
#define NC_COMPARE_METHODS_H

#include "cell.h"
#include "deliveries.h"

namespace ns3::nc::compare
{

/// Bytes of data in a packet, for every method. Four fill one aggregate at the slowest rate.
constexpr uint32_t PACKET_SIZE = 1300;

/**
 * Send the data once to each of the \p destinations in turn, in plain UDP datagrams, as fast as
 * the access point takes them. Wi-Fi alone repairs the losses, if it does.
 * Simulate until the transfer has ended. If there are \p rates, they give each destination its MCS.
 */
void SendPlain(const Cell& cell,
               const std::vector<Ipv4Address>& destinations,
               const std::vector<uint32_t>& rates,
               Deliveries& deliveries);

/**
 * Send the data by coded broadcast, from a source that \p adaptsRate or keeps that of the cell.
 * Simulate until the transfer has ended.
 */
void SendCoded(const Cell& cell, bool adaptsRate, Deliveries& deliveries);

} // namespace ns3::nc::compare

#endif // NC_COMPARE_METHODS_H

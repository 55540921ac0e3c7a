/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_RANDOM_NETWORKS_H
#define NC_NETWORKS_RANDOM_NETWORKS_H

#include "dice.h"
#include "transfer.h"

namespace ns3::nc::networks
{

/// Draw the links of \p network, which has only its nodes so far. @return them in words
std::string DrawLinks(Dice& dice, Network& network);

/// Draw what is sent over \p network, and what is erased. Add that to the \p words.
Transfer::Settings DrawTransfer(Dice& dice, const Network& network, std::string& words);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_RANDOM_NETWORKS_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_VERTEX_SEARCH_H
#define NC_VERTEX_SEARCH_H

#include "set-cover.h"

namespace ns3::nc
{

/**
 * The maximum weight vertex search of Sorour and Valaee, as the paper states it.
 *
 * The IDNC graph has a vertex (i, j) for each packet j that user i wants. Two vertices of
 * different users are adjacent if they want the same packet, or each holds what the other wants.
 * A vertex weighs its user's urgency times the sum of its neighbours'. The search takes the
 * heaviest vertex (on a tie, that of the first user and lowest packet), keeps only its
 * neighbours, weighs them again, and so on.
 *
 * @param wants by user, the packets it lacks; there is at least one user
 * @param urgencies by user; whole numbers, so that sums are exact and ties are true ties
 * @return the packets of the clique found
 */
PacketSet SearchVertices(const SetFamily& wants, const std::vector<int64_t>& urgencies);

} // namespace ns3::nc

#endif // NC_VERTEX_SEARCH_H

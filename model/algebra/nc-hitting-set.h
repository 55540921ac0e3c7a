/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_HITTING_SET_H
#define NC_HITTING_SET_H

#include "nc-null-space.h"

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * Null spaces, none of them empty and all of one generation, that a vector should be innovative to.
 */
using NullSpaces = std::vector<const NullSpace*>;

/**
 * @ingroup coded-broadcast
 * Find a small set of packets that meets the support of every null space. Repeatedly takes the
 * packet in the most supports not yet met, the lowest on a tie. For K null spaces the result is
 * at most 1 + 1/2 + ... + 1/K times the minimum.
 *
 * @param spaces at least one null space
 * @return the packets
 */
PacketSet GreedyHittingSet(const NullSpaces& spaces);

/**
 * @ingroup coded-broadcast
 * The paper's Sequential Assignment: choose coefficients one at a time, each the smallest
 * non-zero value (else zero) that keeps the vector innovative to all whom it has reached.
 *
 * @param field the field, with at least as many elements as there are null spaces
 * @param spaces the null spaces
 * @param support a set of packets that meets the support of each
 * @return a vector within \p support that is innovative to all
 */
CodingVector AssignSequentially(const Field& field,
                                const NullSpaces& spaces,
                                const PacketSet& support);

/**
 * @ingroup coded-broadcast
 * The paper's SBES, for a field too small for AssignSequentially(): take a row b of each null
 * space that meets the support, and solve the equations b x = 1 in turn, dropping those that
 * contradict earlier ones.
 *
 * @param field any field
 * @param spaces the null spaces
 * @param support the packets that may be used
 * @return a vector innovative to at least as many null spaces as the rank of the equations
 */
CodingVector SolveEquations(const Field& field, const NullSpaces& spaces, const PacketSet& support);

} // namespace ns3::nc

#endif // NC_HITTING_SET_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_HITTING_SET_H
#define NC_HITTING_SET_H

#include "nc-null-space.h"

#include <functional>

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * Null spaces, none of them empty and all of one generation, that a vector should be innovative to.
 */
using NullSpaces = std::vector<const NullSpace*>;

/// Sets of packets, none of them empty and all of one generation.
using SetFamily = std::vector<const PacketSet*>;

/// A source of randomness: returns a uniform whole number below its argument.
using Draw = std::function<uint32_t(uint32_t)>;

/// @return the members of \p set in ascending order; several times faster than find_next()
std::vector<uint32_t> ListPackets(const PacketSet& set);

/// @return the supports of the \p spaces
SetFamily Supports(const NullSpaces& spaces);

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

/// @return as GreedyHittingSet(), for any \p sets, of which there is at least one
PacketSet HitGreedily(const SetFamily& sets);

/// The outcome of an exact search that may have been cut short.
struct HittingSetSearch
{
    PacketSet best; ///< the smallest hitting set found
    bool exact;     ///< whether there is surely no smaller one
};

/// @return a minimum hitting set of the \p sets, as far as a search of \p budget nodes finds it
HittingSetSearch MinimumHittingSet(const SetFamily& sets, uint64_t budget);

/**
 * @ingroup coded-broadcast
 * The paper's Sequential Assignment: choose coefficients one at a time, each the smallest
 * non-zero value (else zero) that keeps the vector innovative to all whom it has reached.
 *
 * @param field the field, with at least as many elements as there are null spaces
 * @param spaces the null spaces
 * @param support a set of packets that meets the support of each
 * @param draw if given, picks among the non-zero values allowed, in place of the smallest
 * @return a vector within \p support that is innovative to all
 */
CodingVector AssignSequentially(const Field& field,
                                const NullSpaces& spaces,
                                const PacketSet& support,
                                const Draw& draw = {});

/**
 * @ingroup coded-broadcast
 * The paper's SBES, for a field too small for AssignSequentially(): take a row b of each null
 * space that meets the support, and solve the equations b x = 1 in turn, dropping those that
 * contradict earlier ones.
 *
 * @param field any field
 * @param spaces the null spaces
 * @param support the packets that may be used
 * @param draw if given, picks the coefficients that the equations leave free, in place of zero
 * @return a vector innovative to at least as many null spaces as the rank of the equations
 */
CodingVector SolveEquations(const Field& field,
                            const NullSpaces& spaces,
                            const PacketSet& support,
                            const Draw& draw = {});

/**
 * @ingroup coded-broadcast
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

#endif // NC_HITTING_SET_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DECODING_H
#define NC_DECODING_H

#include <cstdint>

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * How the sinks decode a scheme's packets.
 */
enum class Decoding : uint8_t
{
    ELIMINATION,  ///< sparse Gaussian elimination: complete at rank N
    PEELING,      ///< belief propagation: keeps a packet until only one of its terms is unknown
    INSTANT,      ///< uses a packet if only one of its terms is unknown, else discards it
    INACTIVATION, ///< as ELIMINATION, but it peels first, which saves much work in a large N
};

/**
 * @ingroup coded-broadcast
 * @return whether a decoder of this \p kind is complete as soon as it has reached rank N
 */
constexpr bool
Eliminates(Decoding kind)
{
    return kind == Decoding::ELIMINATION || kind == Decoding::INACTIVATION;
}

} // namespace ns3::nc

#endif // NC_DECODING_H

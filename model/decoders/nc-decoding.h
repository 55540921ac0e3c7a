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
    ELIMINATION, ///< sparse Gaussian elimination: complete at rank N
    PEELING,     ///< belief propagation: keeps a packet until only one of its terms is unknown
    INSTANT,     ///< uses a packet if only one of its terms is unknown, else discards it
};

} // namespace ns3::nc

#endif // NC_DECODING_H

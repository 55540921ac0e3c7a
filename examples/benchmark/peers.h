/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PEERS_H
#define NC_PEERS_H

#include "ns3/nc-coding-vector.h"

#include <cstdint>
#include <vector>

/**
 * @file
 * The other libraries that the benchmark races, each used as its documentation recommends.
 * They exist only where NC_HAVE_ISAL is defined.
 */

namespace ns3::nc::benchmark
{

/// A packet as a sink receives it.
struct Received
{
    CodingVector vector;
    const uint8_t* payload;
};

/**
 * Decodes systematic RLNC over GF(256) with ISA-L, in one batch and with no test of innovation:
 * subtracts the known packets, inverts the rest of the matrix, and applies the inverse.
 */
class IsalDecoder
{
  public:
    IsalDecoder(uint32_t packets, size_t size);

    /// Decode from N independent \p packets.
    void Decode(const std::vector<Received>& packets);

    const uint8_t* GetPacket(uint32_t packet) const
    {
        return &m_output[packet * m_size];
    }

  private:
    uint32_t m_packets;
    size_t m_size;
    std::vector<uint8_t> m_output;
    std::vector<uint8_t> m_reduced;
    std::vector<uint8_t> m_tables;
};

/// Multiplies and adds with ISA-L's gf_vect_mad, by a factor whose table is made once.
class IsalMultiplier
{
  public:
    explicit IsalMultiplier(uint8_t factor);

    void MultiplyAdd(uint8_t* target, uint8_t* source, size_t size);

  private:
    alignas(32) uint8_t m_table[32];
};

} // namespace ns3::nc::benchmark

#endif // NC_PEERS_H

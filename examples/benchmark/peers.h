/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PEERS_H
#define NC_PEERS_H

#include "ns3/nc-coding-vector.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

struct WirehairCodec_t;

/**
 * @file
 * The other libraries that the benchmark races, each used as its documentation recommends.
 * They exist only where NC_HAVE_ISAL and NC_HAVE_WIREHAIR are defined.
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

/// Multiplies and adds with ISA-L, by a factor whose table is made once.
class IsalMultiplier
{
  public:
    explicit IsalMultiplier(uint8_t factor);

    void MultiplyAdd(uint8_t* target, uint8_t* source, size_t size);

  private:
    alignas(32) uint8_t m_table[32];
};

/// Sends one block of data with the fountain code Wirehair, and decodes it with one reused decoder.
class WirehairPeer
{
  public:
    /// For the packets of \p size bytes in \p source, which must outlive this object.
    WirehairPeer(const std::vector<uint8_t>& source, size_t size);

    /// Choose the packets that arrive: those whose number is not erased, until they suffice.
    void Transmit(const std::function<bool(uint32_t)>& isErased);

    /// Decode the packets that arrived.
    void Decode();

    const uint8_t* GetPacket(uint32_t packet) const
    {
        return &m_output[packet * m_size];
    }

  private:
    using Codec = std::unique_ptr<WirehairCodec_t, void (*)(WirehairCodec_t*)>;

    /// Empty the decoder, which keeps its memory.
    void Restart();

    /// Give the decoder packet \p number. @return whether it needs more
    bool Feed(uint32_t number);

    size_t m_size;
    Codec m_encoder;
    Codec m_decoder;
    std::vector<std::vector<uint8_t>> m_sent; ///< by number
    std::vector<uint32_t> m_arrived;
    std::vector<uint8_t> m_output;
};

} // namespace ns3::nc::benchmark

#endif // NC_PEERS_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_WORKLOAD_H
#define NC_WORKLOAD_H

#include "peers.h"

#include "ns3/nc-slotted-experiment.h"

#include <cstring>
#include <string>

namespace ns3::nc::benchmark
{

constexpr size_t PACKET_SIZE = 1024;
constexpr uint32_t USERS = 40;

/// A slotted run for USERS users who each lose 30% of the packets.
struct Setting
{
    std::string scheme;
    uint32_t packets;
    uint32_t fieldSize{256};
    uint32_t reportEvery{1};
    double feedbackLoss{0};
    uint32_t run{0}; ///< selects the erasures

    /// @return whether a generation takes so long that a few users and rounds give a steady time
    bool IsLarge() const
    {
        return packets > 100;
    }
};

/// @return the result of \p setting with payloads, once these have been verified
CodedBroadcastResult RunWithPayloads(const Setting& setting);

/// What the users of one real slotted run receive.
struct Workload
{
    explicit Workload(const Setting& setting);

    /// @return whether \p user loses the packet in \p slot, which may lie past the end of the run
    bool IsErased(uint32_t user, uint32_t slot) const
    {
        return erasures->IsErased(user, slot, 0);
    }

    /// @return whether \p decoder has the bytes of the source
    template <typename AnyDecoder>
    bool IsHeldBy(const AnyDecoder& decoder) const
    {
        for (uint32_t packet = 0; packet < packets; ++packet)
        {
            if (std::memcmp(decoder.GetPacket(packet),
                            &source[packet * PACKET_SIZE],
                            PACKET_SIZE) != 0)
            {
                return false;
            }
        }
        return true;
    }

    /**
     * Decode for \p user as a sink does: with a new decoder, and packet by packet.
     * @param[out] work gets what the decoder has counted, unless it is null
     * @return the microseconds that this took
     */
    double Decode(size_t user, Work* work = nullptr) const;

    /// @return before each coded packet, the sets that it had to hit
    std::vector<std::vector<PacketSet>> GetHittingSetInstances() const;

    const Field& field;
    uint32_t packets;
    Decoding decoding; ///< the scheme's own
    Ptr<ErasureProcess> erasures;
    std::vector<uint8_t> source;                   ///< random bytes
    std::vector<CodingVector> sent;                ///< by slot
    std::vector<std::vector<uint8_t>> payloads;    ///< by slot
    std::vector<std::vector<Received>> received;   ///< by user, until it is complete
    std::vector<std::vector<Received>> innovative; ///< likewise, less the useless packets
};

} // namespace ns3::nc::benchmark

#endif // NC_WORKLOAD_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ENDPOINT_H
#define NC_ENDPOINT_H

#include "../wire/rules.h"

#include "ns3/address.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"

namespace ns3::nc
{

/// A packet, and the socket address of its sender.
struct Datagram
{
    Ptr<const Packet> packet;
    Address from{};
};

/// @return a packet with these \p bytes, which may be none
inline Ptr<Packet>
MakePacket(const std::vector<uint8_t>& bytes)
{
    return bytes.empty() ? Create<Packet>() : Create<Packet>(bytes.data(), bytes.size());
}

/// Read the \p header of a report. @return whether \p packet holds that and, at most, padding
inline bool
ReadReport(const Packet& packet, Header& header)
{
    const uint32_t size = packet.PeekHeader(header);
    return size > 0 && (size == packet.GetSize() || packet.GetSize() == PADDED_SIZE);
}

/// One end of a transfer. It is told the time, and has no socket and no timer.
class Endpoint
{
  public:
    virtual ~Endpoint() = default;

    /// Take in a \p datagram that has arrived by \p now.
    virtual void Receive(const Datagram& datagram, Time now) = 0;

    /// @return the packet to send \p now, or null. It may be asked at any time, and again.
    virtual Ptr<const Packet> Transmit(Time now) = 0;

    /// @return after a Transmit() that gave null: when to ask again, or Time::Max()
    virtual Time GetWakeTime() const = 0;
};

} // namespace ns3::nc

#endif // NC_ENDPOINT_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_HEX_H
#define NC_HEX_H

#include "ns3/packet.h"

#include <string>
#include <vector>

namespace ns3::nc
{

using Bytes = std::vector<uint8_t>;

/// @return two hexadecimal digits for each of the \p bytes
inline std::string
ToHex(const Bytes& bytes)
{
    std::string digits;
    for (const uint8_t byte : bytes)
    {
        digits += {"0123456789abcdef"[byte / 16], "0123456789abcdef"[byte % 16]};
    }
    return digits;
}

/// @return two hexadecimal digits for each byte of \p packet
inline std::string
ToHex(const Packet& packet)
{
    Bytes bytes(packet.GetSize());
    packet.CopyData(bytes.data(), bytes.size());
    return ToHex(bytes);
}

} // namespace ns3::nc

#endif // NC_HEX_H

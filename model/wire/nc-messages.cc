/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-messages.h"

#include "../algebra/split-mix.h"

#include <algorithm>
#include <string>
#include <tuple>

namespace ns3::nc
{

uint64_t
Layout::CountPackets() const
{
    return length == 0 ? 1 : (length - 1) / std::max(packetSize, 1U) + 1;
}

std::optional<std::string>
Layout::FindFault() const
{
    using std::to_string;
    if (packets < 1 || packets > MAX_PACKETS)
    {
        return "a generation has 1 to " + to_string(MAX_PACKETS) + " packets";
    }
    if (packetSize > MAX_PACKET_SIZE || packets * packetSize > MAX_GENERATION_BYTES)
    {
        return "the packet size is at most " + to_string(MAX_PACKET_SIZE) +
               " bytes, and times the packets per generation at most " +
               to_string(MAX_GENERATION_BYTES);
    }
    if (!Field::Exists(fieldOrder))
    {
        return "the field size is a prime power up to 256, or 65536, not " + to_string(fieldOrder);
    }
    if (packetSize > 0 && !Field::Get(fieldOrder).CarriesPayloads())
    {
        return "the field GF(" + to_string(fieldOrder) +
               ") needs a packet size of 0; payloads need 2, 4, 16, 256 or 65536 elements";
    }
    if (GetGenerations() > UINT32_MAX)
    {
        return "a transfer has at most " + to_string(UINT32_MAX) + " generations";
    }
    return std::nullopt;
}

uint64_t
Layout::GetGenerations() const
{
    return (CountPackets() - 1) / packets + 1;
}

uint32_t
Layout::GetPackets(uint32_t generation) const
{
    return std::min<uint64_t>(packets, CountPackets() - uint64_t{generation} * packets);
}

uint64_t
Layout::GetOffset(uint32_t generation) const
{
    return uint64_t{generation} * packets * packetSize;
}

uint32_t
Layout::GetBytes(uint32_t generation) const
{
    return std::min<uint64_t>(packets * packetSize, length - GetOffset(generation));
}

uint32_t
Layout::GetPayloadSize() const
{
    return packetSize + (fieldOrder > 256 ? packetSize % 2 : 0);
}

uint32_t
Data::GetContent() const
{
    return seal ^ SplitMix(checksum).At(generation) >> 32;
}

void
Data::SetContent(uint32_t content)
{
    seal = content;
    seal = GetContent(); // The mask is its own inverse.
}

bool
operator==(const Layout& a, const Layout& b)
{
    return std::tie(a.length, a.packetSize, a.packets, a.fieldOrder) ==
               std::tie(b.length, b.packetSize, b.packets, b.fieldOrder) &&
           (a.decoding == b.decoding || (Eliminates(a.decoding) && Eliminates(b.decoding)));
}

} // namespace ns3::nc

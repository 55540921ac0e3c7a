/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "data-tag.h"

#include "../wire/rules.h"

namespace ns3::nc
{

NS_OBJECT_ENSURE_REGISTERED(DataTag);

TypeId
DataTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::nc::DataTag")
                            .SetParent<Tag>()
                            .SetGroupName("CodedBroadcast")
                            .AddConstructor<DataTag>();
    return tid;
}

std::optional<DataTag>
DataTag::Find(const Packet& frame)
{
    DataTag tag;
    return frame.FindFirstMatchingByteTag(tag) ? std::optional(tag) : std::nullopt;
}

DataTag
DataTag::For(uint16_t transfer, const Stamp& stamp, bool probe, uint64_t probes)
{
    DataTag tag;
    tag.transfer = probe ? ProbeFlow(transfer) : transfer;
    tag.sequence = probe ? probes : stamp.count - 1;
    return tag;
}

TypeId
DataTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
DataTag::GetSerializedSize() const
{
    return sizeof(transfer) + sizeof(sequence);
}

void
DataTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU16(transfer);
    buffer.WriteU64(sequence);
}

void
DataTag::Deserialize(TagBuffer buffer)
{
    transfer = buffer.ReadU16();
    sequence = buffer.ReadU64();
}

void
DataTag::Print(std::ostream& os) const
{
    os << "transfer=" << transfer << " sequence=" << sequence;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_END_TAG_H
#define NC_END_TAG_H

#include "ns3/tag.h"

#include <ostream>

namespace ns3::nc
{

/// Marks the last byte of a packet, so that only the last of its fragments has the tag.
class EndTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::EndTag")
                                .SetParent<Tag>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<EndTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(packet);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(packet);
    }

    void Deserialize(TagBuffer buffer) override
    {
        packet = buffer.ReadU64();
    }

    void Print(std::ostream& os) const override
    {
        os << "packet=" << packet;
    }

    uint64_t packet{0}; ///< its Packet::GetUid(), which fragments and aggregates do not keep
};

} // namespace ns3::nc

#endif // NC_END_TAG_H

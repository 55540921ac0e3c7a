/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DATA_TAG_H
#define NC_DATA_TAG_H

#include "ns3/nc-messages.h"
#include "ns3/packet.h"
#include "ns3/tag.h"

#include <optional>

namespace ns3::nc
{

/**
 * Marks a data packet for the layers below, whose framing differs between devices and releases.
 * It is a byte tag because Wi-Fi drops packet tags when it aggregates frames.
 */
class DataTag : public Tag
{
  public:
    static TypeId GetTypeId();

    /// @return the tag of \p frame, if it carries a data packet
    static std::optional<DataTag> Find(const Packet& frame);

    /// @return the tag of a packet of \p transfer with this \p stamp, or if it is a \p probe, of
    /// probe number \p probes
    static DataTag For(uint16_t transfer, const Stamp& stamp, bool probe, uint64_t probes);

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& os) const override;

    uint16_t transfer{0};
    uint64_t sequence{0}; ///< how many data packets of the transfer were sent before
};

} // namespace ns3::nc

#endif // NC_DATA_TAG_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_HEADERS_H
#define NC_STREAM_HEADERS_H

#include "stream-messages.h"

#include "ns3/header.h"

namespace ns3::nc
{

/**
 * The header that holds a StreamData or a StreamReport. The manual gives the formats.
 * Packet::PeekHeader() returns 0 if a packet has no sound one.
 */
template <typename Message>
class StreamHeader : public Header
{
  public:
    static TypeId GetTypeId();

    StreamHeader() = default;

    explicit StreamHeader(Message contents)
        : message(std::move(contents))
    {
    }

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    Message message;
};

extern template class StreamHeader<StreamData>;
extern template class StreamHeader<StreamReport>;

using StreamDataHeader = StreamHeader<StreamData>;
using StreamReportHeader = StreamHeader<StreamReport>;

} // namespace ns3::nc

#endif // NC_STREAM_HEADERS_H

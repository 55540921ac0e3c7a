/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_HEADERS_H
#define NC_HEADERS_H

#include "ns3/header.h"
#include "ns3/nc-messages.h"

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * The header of a data packet. The manual gives its format.
 *
 * Deserialize() accepts any bytes. It returns 0, so Packet::PeekHeader() does too, unless they
 * start with a header whose values are all in range.
 */
class DataHeader : public Header
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    DataHeader() = default;

    /// @param data the contents, with all values in range
    explicit DataHeader(Data data);

    /// @return the contents
    const Data& Get() const;

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

  private:
    Data m_data; ///< the contents
};

/**
 * @ingroup coded-broadcast
 * A report; it has no payload. The manual gives its format. Deserialize() is as DataHeader's.
 */
class ReportHeader : public Header
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    ReportHeader() = default;

    /// @param report the contents, with all values in range
    explicit ReportHeader(Report report);

    /// @return the contents
    const Report& Get() const;

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

  private:
    Report m_report; ///< the contents
};

} // namespace ns3::nc

#endif // NC_HEADERS_H

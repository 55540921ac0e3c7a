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
 * It is safe to peek for one in any packet: Packet::PeekHeader() returns 0 if there is none.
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

    /// @return GetTypeId()
    TypeId GetInstanceTypeId() const override;

    /// @return the size, which depends on the contents
    uint32_t GetSerializedSize() const override;

    /// Write the contents from \p start on.
    void Serialize(Buffer::Iterator start) const override;

    /// Read from \p start on. @return the size, or 0 with the contents unchanged if it is unsound
    uint32_t Deserialize(Buffer::Iterator start) override;

    /// Print the main fields to \p os, in one line.
    void Print(std::ostream& os) const override;

  private:
    Data m_data; ///< the contents
};

/**
 * @ingroup coded-broadcast
 * A report; it has no payload. The manual gives its format.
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

    /// @return GetTypeId()
    TypeId GetInstanceTypeId() const override;

    /// @return the size, which depends on the contents
    uint32_t GetSerializedSize() const override;

    /// Write the contents from \p start on.
    void Serialize(Buffer::Iterator start) const override;

    /// Read from \p start on. @return the size, or 0 with the contents unchanged if it is unsound
    uint32_t Deserialize(Buffer::Iterator start) override;

    /// Print the main fields to \p os, in one line.
    void Print(std::ostream& os) const override;

  private:
    Report m_report; ///< the contents
};

} // namespace ns3::nc

#endif // NC_HEADERS_H

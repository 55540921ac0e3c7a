/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_WIRE_H
#define NC_WIRE_H

#include "ns3/buffer.h"

namespace ns3::nc
{

/// Writes the fields of a header, or only measures them, so that one function describes both.
class WireWriter
{
  public:
    /// A writer that only measures.
    WireWriter() = default;

    explicit WireWriter(Buffer::Iterator start)
        : m_at(start),
          m_writing(true)
    {
    }

    /// Write the low \p bytes bytes of \p value, the most significant first.
    void Fixed(uint32_t value, uint32_t bytes)
    {
        m_size += bytes;
        while (m_writing && bytes-- > 0)
        {
            m_at.WriteU8(value >> 8 * bytes & 255);
        }
    }

    /// Write \p value as LEB128: seven bits a byte, the lowest first, the top bit set to go on.
    void Varint(uint64_t value)
    {
        for (; value > 127; value >>= 7)
        {
            Fixed((value & 127) | 128, 1);
        }
        Fixed(value, 1);
    }

    uint32_t GetSize() const
    {
        return m_size;
    }

  private:
    Buffer::Iterator m_at;
    bool m_writing{false};
    uint32_t m_size{0};
};

/// Reads the fields of a header from any bytes. After the first fault every field reads as 0.
class WireReader
{
  public:
    explicit WireReader(Buffer::Iterator start)
        : m_at(start),
          m_available(start.GetRemainingSize())
    {
    }

    /// Note a fault unless \p condition holds. @return whether there has been none
    bool Require(bool condition)
    {
        m_sound = m_sound && condition;
        return m_sound;
    }

    uint32_t Fixed(uint32_t bytes)
    {
        uint32_t value = 0;
        for (Require(m_available - m_size >= bytes); m_sound && bytes > 0; --bytes, ++m_size)
        {
            value = value << 8 | m_at.ReadU8();
        }
        return value;
    }

    /// @return a LEB128 number, which must be in its shortest form and at most \p most
    uint64_t Varint(uint64_t most)
    {
        uint64_t value = 0;
        for (unsigned shift = 0; Require(shift < 63); shift += 7)
        {
            const uint64_t byte = Fixed(1);
            value |= (byte & 127) << shift;
            if (byte < 128)
            {
                return Require(value <= most && (byte > 0 || shift == 0)) ? value : 0;
            }
        }
        return 0;
    }

    /// @return the bytes read, or 0 after a fault
    uint32_t GetSize() const
    {
        return m_sound ? m_size : 0;
    }

  private:
    Buffer::Iterator m_at;
    uint32_t m_available;
    uint32_t m_size{0};
    bool m_sound{true};
};

} // namespace ns3::nc

#endif // NC_WIRE_H

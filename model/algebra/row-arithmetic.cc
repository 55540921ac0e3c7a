/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "row-arithmetic.h"

#include <cstring>
#include <map>
#include <mutex>

namespace ns3::nc
{

const RowArithmetic&
RowArithmetic::Get(const Field& field)
{
    static std::mutex mutex;
    static std::map<uint32_t, RowArithmetic> all;
    const std::lock_guard<std::mutex> lock(mutex);
    return all.try_emplace(field.GetOrder(), field, ActiveKernel()).first->second;
}

RowArithmetic::RowArithmetic(const Field& field, const Kernel& kernel)
    : m_field(field),
      m_byteField(field.GetOrder() > 256 ? Field::Get(256) : field),
      m_kernel(kernel),
      m_wide(field.GetOrder() > 256),
      m_direct(!m_wide && field.GetOrder() % 2 == 0)
{
    const uint32_t q = m_byteField.GetOrder();
    if (q % 2 != 0)
    {
        return;
    }
    const unsigned width = __builtin_ctz(q);
    for (uint32_t factor = 0; factor < q; ++factor)
    {
        uint8_t images[8] = {};
        for (unsigned bit = 0; bit < 8 / width * width; ++bit)
        {
            images[bit] = m_byteField.Multiply(factor, 1 << bit % width) << (bit - bit % width);
        }
        m_maps.push_back(ByteMap::FromBitImages(images));
    }
}

inline uint64_t
RowArithmetic::Gather(const uint8_t* row, size_t size, size_t at) const
{
    uint64_t lows = 0;
    uint64_t highs = 0;
    std::memcpy(&lows, row + at, sizeof(lows));
    std::memcpy(&highs, row + (m_wide ? size / 2 : 0) + at, sizeof(highs));
    return lows | highs;
}

size_t
RowArithmetic::CountNonZero(const uint8_t* row, size_t size) const
{
    constexpr uint64_t ONES = 0x0101010101010101;
    constexpr uint64_t LOW_BITS = 0x7f * ONES;
    size_t count = 0;
    for (size_t at = 0; at < (m_wide ? size / 2 : size); at += sizeof(uint64_t))
    {
        // Carry any set bit of a byte into its top bit, then add up the top bits.
        const uint64_t word = Gather(row, size, at);
        count += ((((word & LOW_BITS) + LOW_BITS) | word) >> 7 & ONES) * ONES >> 56;
    }
    return count;
}

size_t
RowArithmetic::FindNonZero(const uint8_t* row, size_t size) const
{
    for (size_t at = 0; at < (m_wide ? size / 2 : size); at += sizeof(uint64_t))
    {
        if (const uint64_t word = Gather(row, size, at))
        {
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
            return at + __builtin_ctzll(word) / 8;
#else
            return at + __builtin_clzll(word) / 8;
#endif
        }
    }
    return NONE;
}

RowArithmetic::WideMaps
RowArithmetic::GetWideMaps(Element factor) const
{
    // (a + b y)(c + d y) = (a c + b d k) + (a d + b (c + d)) y, since y^2 = y + k.
    const Element c = factor & 255;
    const Element d = factor >> 8;
    return {m_maps[c], m_maps[m_byteField.Multiply(d, TOWER_CONSTANT)], m_maps[d], m_maps[c ^ d]};
}

void
RowArithmetic::MultiplyAddIndirectly(uint8_t* target,
                                     const uint8_t* source,
                                     Element factor,
                                     size_t size) const
{
    if (m_wide)
    {
        const size_t half = size / 2;
        const WideMaps maps = GetWideMaps(factor);
        m_kernel.multiplyAdd(target, source, maps.lowToLow, half);
        m_kernel.multiplyAdd(target + half, source, maps.lowToHigh, half);
        m_kernel.multiplyAdd(target, source + half, maps.highToLow, half);
        m_kernel.multiplyAdd(target + half, source + half, maps.highToHigh, half);
        return;
    }
    for (size_t i = 0; i < size; ++i)
    {
        target[i] = m_field.Add(target[i], m_field.Multiply(factor, source[i]));
    }
}

} // namespace ns3::nc

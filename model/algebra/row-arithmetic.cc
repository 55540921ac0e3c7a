/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "row-arithmetic.h"

#include "packet-sets.h"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <boost/endian/conversion.hpp>
#include <map>
#include <mutex>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace ns3::nc
{

const RowArithmetic&
RowArithmetic::Get(const Field& field)
{
    // Every decoder and null space asks, and nearly always for the same field as the last one.
    thread_local const RowArithmetic* last = nullptr;
    if (!last || &last->m_field != &field)
    {
        static std::mutex mutex;
        static std::map<uint32_t, RowArithmetic> all;
        const std::lock_guard<std::mutex> lock(mutex);
        last = &all.try_emplace(field.GetOrder(), field, ActiveKernel()).first->second;
    }
    return *last;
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

inline uint32_t
RowArithmetic::MarkNonZero(const uint8_t* row, size_t size, size_t at) const
{
    const uint8_t* highs = m_wide ? row + size / 2 : row;
    uint32_t marks = 0;
#ifdef __SSE2__
    for (size_t i = 0; i < ROW_BLOCK; i += 16)
    {
        const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(row + at + i)) |
                              _mm_loadu_si128(reinterpret_cast<const __m128i*>(highs + at + i));
        marks |= static_cast<uint32_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, __m128i{}))) << i;
    }
    return ~marks;
#else
    for (size_t i = 0; i < ROW_BLOCK; i += 8)
    {
        // Carry any set bit of a byte into its top bit, then gather the eight top bits.
        constexpr uint64_t LOW_BITS = 0x7f7f7f7f7f7f7f7f;
        const uint64_t word = boost::endian::load_little_u64(row + at + i) |
                              boost::endian::load_little_u64(highs + at + i);
        const uint64_t tops = (((word & LOW_BITS) + LOW_BITS) | word) & ~LOW_BITS;
        marks |= tops * 0x0002040810204081 >> 56 << i;
    }
    return marks;
#endif
}

size_t
RowArithmetic::CountNonZero(const uint8_t* row, size_t size) const
{
    size_t count = 0;
    for (size_t at = 0; at < (m_wide ? size / 2 : size); at += ROW_BLOCK)
    {
        count += __builtin_popcount(MarkNonZero(row, size, at));
    }
    return count;
}

size_t
RowArithmetic::FindNonZero(const uint8_t* row, size_t size) const
{
    for (size_t at = 0; at < (m_wide ? size / 2 : size); at += ROW_BLOCK)
    {
        if (const uint32_t marks = MarkNonZero(row, size, at))
        {
            return at + __builtin_ctz(marks);
        }
    }
    return NONE;
}

uint16_t*
RowArithmetic::ListNonZero(const uint8_t* row, size_t size, uint16_t* places) const
{
    for (size_t at = 0; at < (m_wide ? size / 2 : size); at += ROW_BLOCK)
    {
        ForEachBit(MarkNonZero(row, size, at), at, [&](uint32_t place) { *places++ = place; });
    }
    return places;
}

RowUpdate*
RowArithmetic::ClearColumn(uint8_t* rows,
                           size_t count,
                           size_t size,
                           const uint8_t* pivot,
                           size_t column,
                           size_t from,
                           RowUpdate* updates) const
{
    // No processor can predict which entries are zero, so this loop does not branch on them.
    RowUpdate* end = updates;
    for (size_t row = 0; row < count; ++row)
    {
        end->row = row;
        end->factor = At(rows + row * size, size, column);
        end += end->factor != 0;
    }
    if (m_direct)
    {
        const size_t skip = from / ROW_BLOCK * ROW_BLOCK;
        m_kernel.updateRows(rows + skip,
                            size,
                            pivot + skip,
                            m_maps.data(),
                            updates,
                            end - updates,
                            size - skip);
    }
    else if (end != updates)
    {
        UpdateRowsIndirectly(rows, pivot, updates, end, size);
    }
    return end;
}

void
RowArithmetic::UpdateRowsIndirectly(uint8_t* rows,
                                    const uint8_t* source,
                                    RowUpdate* first,
                                    RowUpdate* end,
                                    size_t size) const
{
    if (m_wide)
    {
        // (c + d y) source = c source + d (y source), and c and d act on both halves alike.
        m_kernel.updateRows(rows, size, source, m_maps.data(), first, end - first, size);
    }
    if (std::any_of(first, end, [](const RowUpdate& update) { return update.factor > 255; }))
    {
        const auto swapBytes = [](RowUpdate& update) {
            boost::endian::endian_reverse_inplace(update.factor);
        };
        boost::container::small_vector<uint8_t, 256> timesY(size);
        MultiplyAddIndirectly(timesY.data(), source, 0x100, size);
        std::for_each(first, end, swapBytes);
        m_kernel.updateRows(rows, size, timesY.data(), m_maps.data(), first, end - first, size);
        std::for_each(first, end, swapBytes);
    }
    for (; first != end; ++first)
    {
        if (!m_wide)
        {
            MultiplyAddIndirectly(rows + first->row * size, source, first->factor, size);
        }
        first->weight = CountNonZero(rows + first->row * size, size);
    }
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
    if (m_wide && factor < 256) // Most are, since GH takes the lowest value that will do.
    {
        m_kernel.multiplyAdd(target, source, m_maps[factor], size);
        return;
    }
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

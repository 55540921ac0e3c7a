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

#ifdef __SSE2__
/// @return for each of 16 elements, a byte that is 255 if the element is zero, and else 0
static __m128i
MarkZero(const uint8_t* lows, const uint8_t* highs)
{
    return _mm_cmpeq_epi8(_mm_loadu_si128(reinterpret_cast<const __m128i*>(lows)) |
                              _mm_loadu_si128(reinterpret_cast<const __m128i*>(highs)),
                          __m128i{});
}
#endif

inline uint32_t
RowArithmetic::MarkNonZero(const uint8_t* row, size_t size, size_t at) const
{
    const uint8_t* highs = m_wide ? row + size / 2 : row;
    uint32_t marks = 0;
#ifdef __SSE2__
    for (size_t i = 0; i < ROW_BLOCK; i += 16)
    {
        marks |= static_cast<uint32_t>(_mm_movemask_epi8(MarkZero(row + at + i, highs + at + i)))
                 << i;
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
    const uint8_t* highs = m_wide ? row + size / 2 : row;
    const size_t width = m_wide ? size / 2 : size;
#ifdef __SSE2__
    // A count of the bits of MarkNonZero() would need a library call. Each lane counts up to 255.
    __m128i zeros[2] = {};
    for (size_t at = 0; at < width; at += ROW_BLOCK)
    {
        zeros[0] = _mm_sub_epi8(zeros[0], MarkZero(row + at, highs + at));
        zeros[1] = _mm_sub_epi8(zeros[1], MarkZero(row + at + 16, highs + at + 16));
    }
    const __m128i sums = _mm_sad_epu8(zeros[0], __m128i{}) + _mm_sad_epu8(zeros[1], __m128i{});
    return width - sums[0] - sums[1];
#else
    size_t count = 0;
    for (size_t i = 0; i < width; ++i)
    {
        count += (row[i] | highs[i]) != 0;
    }
    return count;
#endif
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

RowArithmetic::Cleared
RowArithmetic::ClearColumn(uint8_t* rows,
                           size_t count,
                           size_t size,
                           const uint8_t* pivot,
                           size_t column,
                           RowUpdate* updates,
                           Work& work) const
{
    // No processor can predict which entries are zero, so this loop does not branch on them.
    RowUpdate* end = updates;
    const auto listRows = [&](auto read) {
        const uint8_t* entry = rows + column;
        for (uint32_t row = 0; row < count; ++row, entry += size)
        {
            const Element factor = read(entry);
            *end = {static_cast<uint16_t>(row), factor};
            end += factor != 0;
        }
    };
    if (m_wide)
    {
        listRows([=](const uint8_t* entry) { return entry[0] | entry[size / 2] << 8; });
    }
    else
    {
        listRows([](const uint8_t* entry) { return *entry; });
    }

    const size_t first = FindNonZero(pivot, size);
    size_t last = (m_wide ? size / 2 : size) - ROW_BLOCK;
    while (MarkNonZero(pivot, size, last) == 0)
    {
        last -= ROW_BLOCK;
    }
    const size_t skip = m_direct ? first / ROW_BLOCK * ROW_BLOCK : 0;
    const size_t span = m_direct ? last + ROW_BLOCK - skip : size;
    last += ROW_BLOCK - 1 - __builtin_clz(MarkNonZero(pivot, size, last));

    work.steps += 40 + count + 3 * (end - updates);
    work.coefficientBytes += Weigh(span) * (end - updates);
    if (m_direct)
    {
        const size_t changed = end - updates;
        m_kernel.updateRows(rows + skip, size, pivot + skip, m_maps.data(), updates, changed, span);
    }
    else if (end != updates)
    {
        UpdateRowsIndirectly(rows, pivot, updates, end, size);
    }
    return {end, last == column ? first : last};
}

void
RowArithmetic::AddRows(uint8_t* target,
                       const uint8_t* rows,
                       size_t size,
                       const Term* first,
                       const Term* end) const
{
    if (!m_direct || end - first < 3)
    {
        std::for_each(first, end, [&](Term term) {
            MultiplyAdd(target, rows + term.packet * size, term.coefficient, size);
        });
        return;
    }
    boost::container::small_vector<Summand, 128> summands(end - first + 1,
                                                          boost::container::default_init);
    const ByteMap* maps = m_maps.data();
    *std::transform(first, end, summands.data(), [=](Term term) {
        return Summand{rows + term.packet * size, maps + term.coefficient};
    }) = {target, maps + 1};
    m_kernel.combine(target, summands.data(), summands.size(), size);
}

void
RowArithmetic::UpdateRowsIndirectly(uint8_t* rows,
                                    const uint8_t* source,
                                    RowUpdate* first,
                                    RowUpdate* end,
                                    size_t size) const
{
    if (!m_wide)
    {
        std::for_each(first, end, [&](RowUpdate update) {
            MultiplyAddIndirectly(rows + update.row * size, source, update.factor, size);
        });
        return;
    }
    // (c + d y) source = c source + d (y source), and c and d act on both halves alike.
    m_kernel.updateRows(rows, size, source, m_maps.data(), first, end - first, size);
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

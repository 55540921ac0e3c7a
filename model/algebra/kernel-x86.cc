/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "kernel.h"

#if defined(__x86_64__) && defined(__GNUC__)

#include <immintrin.h>

// Each function enables its own instructions by an attribute. Compiler flags would leak into
// the user's build and clash with ns-3's precompiled headers.
#define NC_INLINE NC_TARGET __attribute__((always_inline)) inline

namespace ns3::nc
{
namespace
{

/// Two table look-ups, one per nibble, on 32 bytes.
namespace avx2
{
#define NC_TARGET __attribute__((target("avx2")))

using Vector = __m256i;

struct Table
{
    Vector low;
    Vector high;
};

NC_INLINE Vector
Load(const uint8_t* bytes)
{
    return _mm256_loadu_si256(reinterpret_cast<const Vector*>(bytes));
}

NC_INLINE void
Store(uint8_t* bytes, Vector value)
{
    _mm256_storeu_si256(reinterpret_cast<Vector*>(bytes), value);
}

NC_INLINE Table
Prepare(const ByteMap& map)
{
    return {
        _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(map.low))),
        _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(map.high)))};
}

NC_INLINE Vector
AddImage(Vector sum, const Table& table, Vector bytes)
{
    // Masks come before the shift, so both can take the bytes from memory. That saves a load.
    const Vector nibble = _mm256_set1_epi8(15);
    return sum ^ _mm256_shuffle_epi8(table.low, bytes & nibble) ^
           _mm256_shuffle_epi8(table.high, _mm256_srli_epi16(bytes & ~nibble, 4));
}

constexpr auto FinishMultiplyAdd = MultiplyAddTail;
constexpr auto FinishCombine = CombineTail;

#include "kernel-loops.inc"
#include "kernel-rows.inc"
#undef NC_TARGET
} // namespace avx2

/// One affine transform on 32 bytes.
namespace gfni
{
#define NC_TARGET __attribute__((target("avx2,gfni")))

using avx2::FinishCombine;
using avx2::FinishMultiplyAdd;
using avx2::Load;
using avx2::Store;
using avx2::Vector;
using Table = Vector;

NC_INLINE Table
Prepare(const ByteMap& map)
{
    return _mm256_set1_epi64x(static_cast<int64_t>(map.matrix));
}

NC_INLINE Vector
AddImage(Vector sum, Table table, Vector bytes)
{
    return sum ^ _mm256_gf2p8affine_epi64_epi8(bytes, table, 0);
}

#include "kernel-loops.inc"
#include "kernel-rows.inc"
#undef NC_TARGET
} // namespace gfni

/// As AVX2, on 64 bytes, with masks for the last bytes.
namespace avx512
{
#define NC_TARGET __attribute__((target("avx512f,avx512bw")))

using Vector = __m512i;

struct Table
{
    Vector low;
    Vector high;
};

NC_INLINE Vector
Load(const uint8_t* bytes)
{
    return _mm512_loadu_si512(bytes);
}

NC_INLINE void
Store(uint8_t* bytes, Vector value)
{
    _mm512_storeu_si512(bytes, value);
}

NC_INLINE Vector
Repeat(const uint8_t* table)
{
    // The unmasked form draws a false warning about an uninitialised value from GCC 12.
    return _mm512_maskz_broadcast_i32x4(0xffff,
                                        _mm_loadu_si128(reinterpret_cast<const __m128i*>(table)));
}

NC_INLINE Table
Prepare(const ByteMap& map)
{
    return {Repeat(map.low), Repeat(map.high)};
}

NC_INLINE Vector
AddImage(Vector sum, const Table& table, Vector bytes)
{
    constexpr int XOR_OF_THREE = 0x96;
    const Vector nibble = _mm512_set1_epi8(15);
    const Vector low = _mm512_shuffle_epi8(table.low, bytes & nibble);
    const Vector high = _mm512_shuffle_epi8(table.high, _mm512_srli_epi16(bytes, 4) & nibble);
    return _mm512_ternarylogic_epi64(sum, low, high, XOR_OF_THREE);
}

NC_INLINE void
FinishMultiplyAdd(uint8_t* target,
                  const uint8_t* source,
                  const ByteMap& map,
                  size_t at,
                  size_t size)
{
    // A matrix row often ends so. It is read again at once, which stalls after a masked store.
    if (size - at == sizeof(avx2::Vector))
    {
        avx2::Store(
            target + at,
            avx2::AddImage(avx2::Load(target + at), avx2::Prepare(map), avx2::Load(source + at)));
        return;
    }
    const __mmask64 mask = (uint64_t{1} << (size - at)) - 1;
    const Vector sum = AddImage(_mm512_maskz_loadu_epi8(mask, target + at),
                                Prepare(map),
                                _mm512_maskz_loadu_epi8(mask, source + at));
    _mm512_mask_storeu_epi8(target + at, mask, sum);
}

NC_INLINE void
FinishCombine(uint8_t* target, const Summand* summands, size_t count, size_t at, size_t size)
{
    const __mmask64 mask = (uint64_t{1} << (size - at)) - 1;
    Vector sum = {};
    for (size_t s = 0; s < count; ++s)
    {
        sum = AddImage(sum,
                       Prepare(*summands[s].map),
                       _mm512_maskz_loadu_epi8(mask, summands[s].bytes + at));
    }
    _mm512_mask_storeu_epi8(target + at, mask, sum);
}

#include "kernel-loops.inc"
#undef NC_TARGET
} // namespace avx512

} // namespace

std::vector<Kernel>
X86Kernels()
{
    std::vector<Kernel> kernels;
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("gfni"))
    {
        kernels.push_back(
            {"gfni", gfni::MultiplyAdd, gfni::Combine, gfni::SpreadAll, gfni::UpdateRows});
    }
    if (__builtin_cpu_supports("avx512bw"))
    {
        kernels.push_back(
            {"avx512", avx512::MultiplyAdd, avx512::Combine, avx512::SpreadAll, avx2::UpdateRows});
    }
    if (__builtin_cpu_supports("avx2"))
    {
        kernels.push_back(
            {"avx2", avx2::MultiplyAdd, avx2::Combine, avx2::SpreadAll, avx2::UpdateRows});
    }
    return kernels;
}

} // namespace ns3::nc

#else

std::vector<ns3::nc::Kernel>
ns3::nc::X86Kernels()
{
    return {};
}

#endif

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "kernel.h"

#if defined(__aarch64__)

#include <arm_neon.h>

namespace ns3::nc
{
namespace
{

// NEON is part of every AArch64 processor, so it needs neither an attribute nor a test.
#define NC_TARGET

using Vector = uint8x16_t;

struct Table
{
    Vector low;
    Vector high;
};

inline Vector
Load(const uint8_t* bytes)
{
    return vld1q_u8(bytes);
}

inline void
Store(uint8_t* bytes, Vector value)
{
    vst1q_u8(bytes, value);
}

inline Table
Prepare(const ByteMap& map)
{
    return {Load(map.low), Load(map.high)};
}

inline Vector
AddImage(Vector sum, const Table& table, Vector bytes)
{
    const Vector low = vqtbl1q_u8(table.low, vandq_u8(bytes, vdupq_n_u8(15)));
    const Vector high = vqtbl1q_u8(table.high, vshrq_n_u8(bytes, 4));
    return veorq_u8(sum, veorq_u8(low, high));
}

constexpr auto FinishMultiplyAdd = MultiplyAddTail;
constexpr auto FinishCombine = CombineTail;

#include "kernel-loops.inc"
#include "kernel-rows.inc"

} // namespace

std::vector<Kernel>
NeonKernels()
{
    return {{"neon", MultiplyAdd, Combine, SpreadAll, UpdateRows}};
}

} // namespace ns3::nc

#else

std::vector<ns3::nc::Kernel>
ns3::nc::NeonKernels()
{
    return {};
}

#endif

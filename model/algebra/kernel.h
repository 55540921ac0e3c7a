/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_KERNEL_H
#define NC_KERNEL_H

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace ns3::nc
{

/**
 * A map of bytes that is linear over GF(2), in the two forms that processors can apply.
 * Multiplying the elements packed in a byte by a constant of GF(2^m), m <= 8, is such a map.
 */
struct ByteMap
{
    uint8_t low[16];  ///< images of 0x00 to 0x0f
    uint8_t high[16]; ///< images of 0x00, 0x10, ... 0xf0
    uint64_t matrix;  ///< for GF2P8AFFINEQB: byte 7 - i selects the input bits of output bit i

    /// @return the map that takes bit i to \p images [i]
    static ByteMap FromBitImages(const uint8_t (&images)[8]);

    bool IsIdentity() const
    {
        return matrix == 0x0102040810204080;
    }

    /// @return the image of \p byte
    uint8_t operator()(uint8_t byte) const
    {
        return low[byte & 15] ^ high[byte >> 4];
    }
};

/// One summand of a linear combination of byte strings.
struct Summand
{
    const uint8_t* bytes;
    const ByteMap* map;
};

/// A byte string that is a summand of several linear combinations.
struct Spread
{
    static constexpr size_t WAYS = 4;
    using Targets = std::array<uint8_t*, WAYS>;

    const uint8_t* bytes;
    std::array<const ByteMap*, WAYS> maps; ///< by target
};

/// The size of a matrix row, in bytes, is a multiple of this.
constexpr size_t ROW_BLOCK = 32;

/// A row of a matrix that gains a multiple of another row.
struct RowUpdate
{
    uint16_t row;
    uint16_t factor;
};

/// The bulk arithmetic, for one instruction set. Any alignment will do, and any payload size.
struct Kernel
{
    const char* name;

    /// target ^= map(source)
    void (*multiplyAdd)(uint8_t* target, const uint8_t* source, const ByteMap& map, size_t size);

    /// target = the sum of the summands, of which any may be the target itself
    void (*combine)(uint8_t* target, const Summand* summands, size_t count, size_t size);

    /// targets[i] ^= the sum of the spreads' maps[i](bytes); a target may be named more than once
    void (*spread)(const Spread::Targets& targets,
                   const Spread* spreads,
                   size_t count,
                   size_t size);

    /// For each update, add maps[factor % 256](source) to the \p size bytes at rows + row * stride.
    void (*updateRows)(uint8_t* rows,
                       size_t stride,
                       const uint8_t* source,
                       const ByteMap* maps,
                       const RowUpdate* updates,
                       size_t count,
                       size_t size);
};

/// @return the kernels that this processor can run: the fastest first, the portable one last
const std::vector<Kernel>& AvailableKernels();

/// @return the kernel called \p name; throws if this processor has none such
const Kernel& FindKernel(const std::string& name);

/// @return the kernel that CODED_BROADCAST_KERNEL in the environment names, else the fastest
const Kernel& ActiveKernel();

/// The portable Kernel::multiplyAdd from byte \p from on, for what a vector loop leaves over.
void MultiplyAddTail(uint8_t* target,
                     const uint8_t* source,
                     const ByteMap& map,
                     size_t from,
                     size_t size);

/// The portable Kernel::combine from byte \p from on.
void CombineTail(uint8_t* target, const Summand* summands, size_t count, size_t from, size_t size);

/// @return the x86-64 kernels that this processor can run, the fastest first
std::vector<Kernel> X86Kernels();

/// @return the NEON kernel on AArch64, else nothing
std::vector<Kernel> NeonKernels();

} // namespace ns3::nc

#endif // NC_KERNEL_H

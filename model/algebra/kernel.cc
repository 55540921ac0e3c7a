/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "kernel.h"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace ns3::nc
{

ByteMap
ByteMap::FromBitImages(const uint8_t (&images)[8])
{
    ByteMap map{};
    for (unsigned nibble = 0; nibble < 16; ++nibble)
    {
        for (unsigned bit = 0; bit < 4; ++bit)
        {
            if (nibble >> bit & 1)
            {
                map.low[nibble] ^= images[bit];
                map.high[nibble] ^= images[bit + 4];
            }
        }
    }
    for (unsigned in = 0; in < 8; ++in)
    {
        for (unsigned out = 0; out < 8; ++out)
        {
            map.matrix |= static_cast<uint64_t>(images[in] >> out & 1) << (8 * (7 - out) + in);
        }
    }
    return map;
}

void
MultiplyAddTail(uint8_t* target,
                const uint8_t* source,
                const ByteMap& map,
                size_t from,
                size_t size)
{
    for (size_t i = from; i < size; ++i)
    {
        target[i] ^= map(source[i]);
    }
}

void
CombineTail(uint8_t* target, const Summand* summands, size_t count, size_t from, size_t size)
{
    constexpr size_t BLOCK = 64;
    for (size_t at = from; at < size; at += BLOCK)
    {
        const size_t length = std::min(BLOCK, size - at);
        uint8_t sum[BLOCK] = {};
        for (size_t s = 0; s < count; ++s)
        {
            MultiplyAddTail(sum, summands[s].bytes + at, *summands[s].map, 0, length);
        }
        std::copy_n(sum, length, target + at);
    }
}

static void
SpreadPortably(const Spread::Targets& targets, const Spread* spreads, size_t count, size_t size)
{
    for (const Spread* spread = spreads; spread != spreads + count; ++spread)
    {
        for (size_t way = 0; way < Spread::WAYS; ++way)
        {
            MultiplyAddTail(targets[way], spread->bytes, *spread->maps[way], 0, size);
        }
    }
}

static void
UpdateRowsPortably(uint8_t* rows,
                   size_t stride,
                   const uint8_t* source,
                   const ByteMap* maps,
                   const RowUpdate* updates,
                   size_t count,
                   size_t size)
{
    for (const RowUpdate* update = updates; update != updates + count; ++update)
    {
        uint8_t* row = rows + update->row * stride;
        MultiplyAddTail(row, source, maps[update->factor % 256], 0, size);
    }
}

const std::vector<Kernel>&
AvailableKernels()
{
    static const auto kernels = [] {
        auto all = X86Kernels();
        for (const auto& kernel : NeonKernels())
        {
            all.push_back(kernel);
        }
        all.push_back({"portable",
                       [](uint8_t* target, const uint8_t* source, const ByteMap& map, size_t size) {
                           MultiplyAddTail(target, source, map, 0, size);
                       },
                       [](uint8_t* target, const Summand* summands, size_t count, size_t size) {
                           CombineTail(target, summands, count, 0, size);
                       },
                       SpreadPortably,
                       UpdateRowsPortably});
        return all;
    }();
    return kernels;
}

const Kernel&
FindKernel(const std::string& name)
{
    std::string names;
    for (const auto& kernel : AvailableKernels())
    {
        if (name == kernel.name)
        {
            return kernel;
        }
        names += std::string(" ") + kernel.name;
    }
    throw std::invalid_argument("CODED_BROADCAST_KERNEL=" + name +
                                ": the kernels of this processor are" + names);
}

const Kernel&
ActiveKernel()
{
    static const Kernel& kernel = []() -> const Kernel& {
        const char* forced = std::getenv("CODED_BROADCAST_KERNEL");
        return forced && *forced ? FindKernel(forced) : AvailableKernels().front();
    }();
    return kernel;
}

} // namespace ns3::nc

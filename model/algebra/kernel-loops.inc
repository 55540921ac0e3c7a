/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The loops of a vector kernel. A template cannot take a target attribute as a parameter,
// so this text is included once per instruction set, in a namespace that defines:
//
//   NC_TARGET                     the function attribute that enables the instructions
//   Vector, Load, Store           a register of bytes, and unaligned access to memory
//   Table, Prepare(ByteMap)       a map, held in registers
//   AddImage(sum, table, bytes)   sum ^ map(bytes)
//   FinishMultiplyAdd, FinishCombine   for the last bytes, fewer than a register

/// Combine \p Count registers' worth of bytes at offset \p at, with the sums in registers.
/// With \p Ahead, as many bytes after those are fetched into the cache meanwhile.
template <size_t Count, bool Ahead = false>
NC_TARGET __attribute__((always_inline)) inline void
CombineBlock(uint8_t* target, const Summand* summands, size_t count, size_t at)
{
    Vector sums[Count] = {};
    // A decoder's last summand is the packet that it reduces, which seldom needs a product.
    if (count > 0 && summands[count - 1].map->IsIdentity())
    {
        const uint8_t* bytes = summands[--count].bytes + at;
#pragma GCC unroll 8
        for (size_t v = 0; v < Count; ++v)
        {
            sums[v] = Load(bytes + v * sizeof(Vector));
        }
    }
    for (size_t s = 0; s < count; ++s)
    {
        const Table table = Prepare(*summands[s].map);
        const uint8_t* bytes = summands[s].bytes + at;
#pragma GCC unroll 8
        for (size_t v = 0; v < Count; ++v)
        {
            if (Ahead && v * sizeof(Vector) % 64 == 0)
            {
                __builtin_prefetch(bytes + (Count + v) * sizeof(Vector));
            }
            sums[v] = AddImage(sums[v], table, Load(bytes + v * sizeof(Vector)));
        }
    }
#pragma GCC unroll 8
    for (size_t v = 0; v < Count; ++v)
    {
        Store(target + at + v * sizeof(Vector), sums[v]);
    }
}

NC_TARGET void
Combine(uint8_t* target, const Summand* summands, size_t count, size_t size)
{
    size_t at = 0;
    for (; at + 16 * sizeof(Vector) <= size; at += 8 * sizeof(Vector))
    {
        CombineBlock<8, true>(target, summands, count, at);
    }
    for (; at + 8 * sizeof(Vector) <= size; at += 8 * sizeof(Vector))
    {
        CombineBlock<8>(target, summands, count, at);
    }
    for (; at + 2 * sizeof(Vector) <= size; at += 2 * sizeof(Vector))
    {
        CombineBlock<2>(target, summands, count, at);
    }
    for (; at + sizeof(Vector) <= size; at += sizeof(Vector))
    {
        CombineBlock<1>(target, summands, count, at);
    }
    if (at < size)
    {
        FinishCombine(target, summands, count, at, size);
    }
}

NC_TARGET void
MultiplyAdd(uint8_t* target, const uint8_t* source, const ByteMap& map, size_t size)
{
    const Table table = Prepare(map);
    size_t at = 0;
    for (; at + 4 * sizeof(Vector) <= size; at += 4 * sizeof(Vector))
    {
        Vector sums[4];
#pragma GCC unroll 4
        for (size_t v = 0; v < 4; ++v)
        {
            const size_t offset = at + v * sizeof(Vector);
            sums[v] = AddImage(Load(target + offset), table, Load(source + offset));
        }
#pragma GCC unroll 4
        for (size_t v = 0; v < 4; ++v)
        {
            Store(target + at + v * sizeof(Vector), sums[v]);
        }
    }
    for (; at + sizeof(Vector) <= size; at += sizeof(Vector))
    {
        Store(target + at, AddImage(Load(target + at), table, Load(source + at)));
    }
    if (at < size)
    {
        FinishMultiplyAdd(target, source, map, at, size);
    }
}

/// Spread \p Count registers' worth of bytes at offset \p at. Each is loaded and split only once.
template <size_t Count>
NC_TARGET inline void
SpreadBlock(const Spread::Targets& targets, const Spread* spreads, size_t count, size_t at)
{
    Vector sums[Spread::WAYS][Count] = {};
    for (const Spread* spread = spreads; spread != spreads + count; ++spread)
    {
#pragma GCC unroll 4
        for (size_t way = 0; way < Spread::WAYS; ++way)
        {
            const Table table = Prepare(*spread->maps[way]);
#pragma GCC unroll 4
            for (size_t v = 0; v < Count; ++v)
            {
                const Vector bytes = Load(spread->bytes + at + v * sizeof(Vector));
                sums[way][v] = AddImage(sums[way][v], table, bytes);
            }
        }
    }
#pragma GCC unroll 4
    for (size_t way = 0; way < Spread::WAYS; ++way)
    {
#pragma GCC unroll 4
        for (size_t v = 0; v < Count; ++v)
        {
            uint8_t* target = targets[way] + at + v * sizeof(Vector);
            Store(target, Load(target) ^ sums[way][v]);
        }
    }
}

NC_TARGET void
SpreadAll(const Spread::Targets& targets, const Spread* spreads, size_t count, size_t size)
{
    constexpr size_t COUNT = sizeof(Vector) == 32 ? 2 : 4; // AVX2 has half as many registers.
    size_t at = 0;
    for (; at + COUNT * sizeof(Vector) <= size; at += COUNT * sizeof(Vector))
    {
        SpreadBlock<COUNT>(targets, spreads, count, at);
    }
    for (; at + sizeof(Vector) <= size; at += sizeof(Vector))
    {
        SpreadBlock<1>(targets, spreads, count, at);
    }
    for (size_t s = 0; at < size && s < count; ++s)
    {
        for (size_t way = 0; way < Spread::WAYS; ++way)
        {
            FinishMultiplyAdd(targets[way], spreads[s].bytes, *spreads[s].maps[way], at, size);
        }
    }
}

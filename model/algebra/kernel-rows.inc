/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The matrix loop of a vector kernel whose registers hold at most ROW_BLOCK bytes. It is included
// as kernel-loops.inc is.

/// Update \p Count registers' worth of each row. The source is loaded and split only once.
template <size_t Count>
NC_TARGET __attribute__((always_inline)) inline void
UpdateBlock(uint8_t* rows,
            size_t stride,
            const uint8_t* source,
            const ByteMap* maps,
            const RowUpdate* updates,
            size_t count)
{
    Vector sources[Count];
#pragma GCC unroll 4
    for (size_t v = 0; v < Count; ++v)
    {
        sources[v] = Load(source + v * sizeof(Vector));
    }
    for (const RowUpdate* update = updates; update != updates + count; ++update)
    {
        const Table table = Prepare(maps[update->factor % 256]);
        uint8_t* row = rows + update->row * stride;
#pragma GCC unroll 4
        for (size_t v = 0; v < Count; ++v)
        {
            uint8_t* bytes = row + v * sizeof(Vector);
            Store(bytes, AddImage(Load(bytes), table, sources[v]));
        }
    }
}

NC_TARGET void
UpdateRows(uint8_t* rows,
           size_t stride,
           const uint8_t* source,
           const ByteMap* maps,
           const RowUpdate* updates,
           size_t count,
           size_t size)
{
    static_assert(ROW_BLOCK % sizeof(Vector) == 0);
    for (size_t at = 0; at < size; at += 4 * sizeof(Vector))
    {
        switch ((size - at) / sizeof(Vector))
        {
        case 1:
            UpdateBlock<1>(rows + at, stride, source + at, maps, updates, count);
            break;
        case 2:
            UpdateBlock<2>(rows + at, stride, source + at, maps, updates, count);
            break;
        case 3:
            UpdateBlock<3>(rows + at, stride, source + at, maps, updates, count);
            break;
        default:
            UpdateBlock<4>(rows + at, stride, source + at, maps, updates, count);
        }
    }
}

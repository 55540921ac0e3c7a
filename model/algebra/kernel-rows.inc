/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The matrix loop of a vector kernel whose registers hold at most ROW_BLOCK bytes. It is included
// as kernel-loops.inc is, and also needs:
//
//   CountZeros(bytes)   how many bytes of a register are zero

NC_TARGET void
UpdateRows(uint8_t* rows,
           size_t stride,
           const uint8_t* source,
           const ByteMap* maps,
           RowUpdate* updates,
           size_t count,
           size_t size)
{
    static_assert(ROW_BLOCK % sizeof(Vector) == 0);
    for (RowUpdate* update = updates; update != updates + count; ++update)
    {
        const Table table = Prepare(maps[update->factor % 256]);
        uint8_t* row = rows + update->row * stride;
        size_t weight = size;
        for (size_t at = 0; at < size; at += sizeof(Vector))
        {
            const Vector sum = AddImage(Load(row + at), table, Load(source + at));
            Store(row + at, sum);
            weight -= CountZeros(sum);
        }
        update->weight = weight;
    }
}

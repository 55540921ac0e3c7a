/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_KERNEL_CHECK_H
#define NC_KERNEL_CHECK_H

#include "../model/algebra/kernel.h"

#include <algorithm>
#include <random>
#include <string>

namespace ns3::nc::test
{

/**
 * Compare a kernel with the portable one: at every length to 130 and every alignment, and at some
 * lengths that reach the unrolled loops. It needs no ns-3, so it can be cross-compiled.
 * @return the first difference, or an empty string
 */
inline std::string
FindKernelFault(const Kernel& kernel)
{
    const Kernel& portable = AvailableKernels().back();
    const ByteMap identity = ByteMap::FromBitImages({1, 2, 4, 8, 16, 32, 64, 128});
    std::mt19937 random(1);
    std::vector<uint8_t> source(2048);
    std::vector<uint8_t> initial(2048);
    for (size_t i = 0; i < source.size(); ++i)
    {
        source[i] = random();
        initial[i] = random();
    }
    for (size_t size = 0; size < 1500; size += size < 130 ? 1 : 63)
    {
        for (size_t offset = 0; offset < 64; offset += size <= 130 ? 1 : 31)
        {
            uint8_t images[2][8];
            std::copy_n(&source[random() % 2000], 8, images[0]);
            std::copy_n(&source[random() % 2000], 8, images[1]);
            const ByteMap maps[] = {ByteMap::FromBitImages(images[0]),
                                    ByteMap::FromBitImages(images[1])};
            const uint8_t* other = &source[random() % 64];

            // The bytes around the target are compared too, which catches an overrun.
            const auto run = [&](const Kernel& which) {
                std::vector<uint8_t> bytes(initial.begin(), initial.begin() + size + 128);
                uint8_t* target = &bytes[offset];
                which.multiplyAdd(target, other, maps[0], size);
                const Summand summands[] = {{other + 1, &maps[0]},
                                            {target, &maps[1]},
                                            {&source[offset], &maps[1]},
                                            {target, &identity}};
                which.combine(target, summands, 3, size);
                which.combine(target, summands, 4, size);
                const Spread spreads[] = {{other, {&maps[0], &maps[1], &maps[1], &maps[0]}},
                                          {other + 9, {&maps[0], &maps[0], &maps[1], &maps[1]}}};
                bytes.resize(3 * (size + 128));
                uint8_t* first = &bytes[offset];
                which.spread({first, first + size + 1, first + 2 * size + 7, first},
                             spreads,
                             2,
                             size);
                return bytes;
            };
            if (run(kernel) != run(portable))
            {
                return std::string(kernel.name) + " differs at size " + std::to_string(size) +
                       ", offset " + std::to_string(offset);
            }
        }
    }
    for (size_t size = ROW_BLOCK; size <= 10 * ROW_BLOCK; size += ROW_BLOCK)
    {
        // The first map changes nothing. The second keeps one bit, and so leaves many bytes zero.
        const ByteMap maps[] = {{}, ByteMap::FromBitImages({1})};
        const auto run = [&](const Kernel& which) {
            std::vector<uint8_t> rows(4 * size + 1);
            std::transform(&initial[0], &initial[rows.size()], rows.begin(), [](uint8_t x) {
                return x & 0x81;
            });
            RowUpdate updates[] = {{0, 1}, {1, 0x100}, {2, 0x701}};
            which.updateRows(&rows[1], size + 5, &source[size], maps, updates, 3, size);
            return rows;
        };
        if (run(kernel) != run(portable))
        {
            return std::string(kernel.name) + " differs in rows of size " + std::to_string(size);
        }
    }
    return "";
}

} // namespace ns3::nc::test

#endif // NC_KERNEL_CHECK_H

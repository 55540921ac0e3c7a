/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/algebra/combination.h"
#include "harness.h"
#include "kernel-check.h"

#ifdef NC_HAVE_ISAL
#include <isa-l/erasure_code.h>
#endif

namespace ns3::nc::test
{
namespace
{

void
Axioms()
{
    std::mt19937 random(2);
    uint32_t fields = 0;
    for (uint32_t q = 0; q <= 65536; q = q == 300 ? 65536 : q + 1)
    {
        if (!Field::Exists(q))
        {
            NC_CHECK_THROWS(Field::Get(q), "prime power");
            continue;
        }
        ++fields;
        const Context context(Text("q=", q));
        const Field& f = Field::Get(q);
        for (int trial = 0; trial < 500; ++trial)
        {
            const Element a = random() % q;
            const Element b = random() % q;
            const Element c = 1 + random() % (q - 1);
            NC_CHECK_EQ(f.Multiply(f.Add(a, b), c), f.Add(f.Multiply(a, c), f.Multiply(b, c)));
            NC_CHECK_EQ(f.Add(f.Add(a, b), c), f.Add(a, f.Add(b, c)));
            NC_CHECK_EQ(f.Add(a, f.Negate(a)), 0);
            NC_CHECK_EQ(f.Multiply(f.Divide(a, c), c), a);
            NC_CHECK_EQ(f.Multiply(a, 1), a);
        }
    }
    NC_CHECK_EQ(fields, 54 + 16 + 1); // the primes to 256, their higher powers, and 65536
}

void
PrimeFields()
{
    for (const uint32_t p : {3, 7, 251})
    {
        for (uint32_t i = 0; i < p * p; ++i)
        {
            NC_CHECK_EQ(Field::Get(p).Multiply(i / p, i % p), i / p * (i % p) % p);
            NC_CHECK_EQ(Field::Get(p).Add(i / p, i % p), (i / p + i % p) % p);
        }
    }
}

void
Moduli()
{
    NC_CHECK_EQ(Field::Get(4).Multiply(2, 2), 3);
    NC_CHECK_EQ(Field::Get(16).Multiply(8, 2), 3);
    NC_CHECK_EQ(Field::Get(256).Multiply(128, 2), 0x1d);
    NC_CHECK_EQ(Field::Get(65536).Multiply(0x100, 0x100), 0x120);
#ifdef NC_HAVE_ISAL
    const Field& field = Field::Get(256);
    for (uint32_t i = 256; i < 65536; ++i)
    {
        NC_CHECK_EQ(field.Multiply(i / 256, i % 256), gf_mul(i / 256, i % 256));
        NC_CHECK_EQ(field.Divide(1, i / 256), gf_inv(i / 256));
    }
#endif
}

void
Kernels()
{
    for (size_t i = 0; i + 1 < AvailableKernels().size(); ++i)
    {
        NC_CHECK_EQ(FindKernelFault(AvailableKernels()[i]), "");
    }
    NC_CHECK_EQ(std::string(AvailableKernels().back().name), "portable");
    NC_CHECK_THROWS(FindKernel("mmx"), "portable");
}

/// The GFNI matrix, by the instruction's definition, for processors that lack it.
void
AffineMatrix()
{
    const ByteMap map = ByteMap::FromBitImages({0x53, 0xa6, 0x51, 0x02, 0xff, 0x80, 0x00, 0x3c});
    for (uint32_t byte = 0; byte < 256; ++byte)
    {
        uint32_t image = 0;
        for (uint32_t bit = 0; bit < 8; ++bit)
        {
            image |= __builtin_parity(map.matrix >> 8 * (7 - bit) & byte) << bit;
        }
        NC_CHECK_EQ(image, map(byte));
    }
}

void
PackedPayloads()
{
    std::mt19937 random(3);
    constexpr size_t SIZE = 70;
    for (const uint32_t bits : {1, 2, 4, 8, 16})
    {
        const Field& field = Field::Get(1 << bits);
        const auto element = [&](const std::vector<uint8_t>& row, size_t i) -> Element {
            return bits == 16 ? row[i] | row[SIZE / 2 + i] << 8
                              : row[i * bits / 8] >> i * bits % 8 & ((1 << bits) - 1);
        };
        std::vector<uint8_t> a(SIZE);
        std::vector<uint8_t> b(SIZE);
        std::generate(a.begin(), a.end(), std::ref(random));
        std::generate(b.begin(), b.end(), std::ref(random));
        const Element x = field.GetOrder() - 1;
        const Element y = 1 + random() % x;
        for (const Kernel& kernel : AvailableKernels())
        {
            const RowArithmetic rows(field, kernel);
            auto sum = a;
            Combination combination(rows, SIZE, 2);
            combination.Add(sum.data(), x);
            combination.Add(b.data(), y);
            combination.WriteTo(sum.data());
            rows.MultiplyAdd(sum.data(), a.data(), y, SIZE);
            for (size_t i = 0; i < SIZE * 8 / bits; ++i)
            {
                NC_CHECK_EQ(element(sum, i),
                            field.Multiply(x ^ y, element(a, i)) ^
                                field.Multiply(y, element(b, i)));
            }
        }
    }
}

Suite g_suite("coded-broadcast-field",
              {{"every field obeys the axioms", Axioms},
               {"prime fields are integers modulo p", PrimeFields},
               {"the moduli are as documented, and GF(256) is ISA-L's", Moduli},
               {"every kernel equals the portable one", Kernels},
               {"the affine matrix is the same map", AffineMatrix},
               {"payload arithmetic is elementwise", PackedPayloads}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/algebra/combination.h"
#include "harness.h"
#include "kernel-check.h"
#include "plain-algebra.h"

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
    NC_CHECK(ByteMap::FromBitImages({1, 2, 4, 8, 16, 32, 64, 128}).IsIdentity());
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
        const Element y =
            1 + random() % std::min<Element>(x, 255); // Such factors have a short cut.
        for (const Kernel& kernel : AvailableKernels())
        {
            const RowArithmetic rows(field, kernel);
            auto sum = a;
            Combination combination(rows, SIZE, 2);
            combination.Add(sum.data(), x);
            combination.Add(b.data(), y);
            combination.WriteTo(sum.data());
            rows.MultiplyAdd(sum.data(), a.data(), y, SIZE);
            rows.MultiplyAdd(sum.data(), b.data(), x, SIZE);
            for (size_t i = 0; i < SIZE * 8 / bits; ++i)
            {
                NC_CHECK_EQ(element(sum, i),
                            field.Multiply(x ^ y, element(a, i)) ^
                                field.Multiply(x ^ y, element(b, i)));
            }
        }
    }
}

void
MatrixRows()
{
    std::mt19937 random(4);
    constexpr size_t ROWS = 6;
    for (int trial = 0; trial < 120; ++trial)
    {
        const uint32_t q = std::array{2, 8, 9, 251, 256, 65536}[trial % 6];
        const Context context(Text("q=", q, " trial=", trial));
        const Field& field = Field::Get(q);
        const RowArithmetic rows(field, AvailableKernels()[trial / 6 % AvailableKernels().size()]);
        const size_t n = 1 + random() % 150;
        const size_t size = rows.RowSize(n);
        const size_t column = random() % n;

        // The row after the others is the pivot's. Elements of GF(65536) may have a zero byte.
        Matrix plain;
        std::vector<uint8_t> bytes((ROWS + 1) * size);
        for (size_t r = 0; r <= ROWS; ++r)
        {
            Row& row = plain.emplace_back(RandomRow(field, n, random() % 5 / 4.0, random));
            row[random() % n] = q == 65536 ? 0x8000 : q - 1;
            row[column] = r == ROWS ? field.Negate(1) : row[column];
            for (size_t i = 0; i < n; ++i)
            {
                rows.Set(&bytes[r * size], size, i, row[i]);
            }
        }
        RowUpdate updates[ROWS];
        Work work;
        const auto [end, witness] =
            rows.ClearColumn(bytes.data(), ROWS, size, &bytes[ROWS * size], column, updates, work);
        const RowUpdate* update = updates;
        for (size_t r = 0; r < ROWS; ++r)
        {
            const uint8_t* row = &bytes[r * size];
            const Element factor = plain[r][column];
            std::vector<uint16_t> places;
            for (size_t i = 0; i < n; ++i)
            {
                const Element sum = field.Add(plain[r][i], field.Multiply(factor, plain[ROWS][i]));
                NC_CHECK_EQ(rows.At(row, size, i), sum);
                places.insert(places.end(), sum != 0, i);
            }
            std::vector<uint16_t> listed(n);
            listed.resize(rows.ListNonZero(row, size, listed.data()) - listed.data());
            NC_CHECK(listed == places);
            NC_CHECK_EQ(rows.FindNonZero(row, size),
                        places.empty() ? RowArithmetic::NONE : places[0]);
            NC_CHECK_EQ(rows.CountNonZero(row, size), places.size());
            NC_CHECK_EQ(rows.IsZero(row, size, witness), places.empty());
            if (factor != 0)
            {
                NC_CHECK(update->row == r && update->factor == factor);
                ++update;
            }
        }
        NC_CHECK(update == end);
    }
}

Suite g_suite("coded-broadcast-field",
              {{"every field obeys the axioms", Axioms},
               {"prime fields are integers modulo p", PrimeFields},
               {"the moduli are as documented, and GF(256) is ISA-L's", Moduli},
               {"every kernel equals the portable one", Kernels},
               {"the affine matrix is the same map", AffineMatrix},
               {"payload arithmetic is elementwise", PackedPayloads},
               {"a step of elimination is elementwise", MatrixRows}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/decoders/decoder.h"
#include "harness.h"
#include "plain-algebra.h"

#include <cstring>

namespace ns3::nc::test
{
namespace
{

constexpr Decoding KINDS[] = {Decoding::ELIMINATION,
                              Decoding::INACTIVATION,
                              Decoding::PEELING,
                              Decoding::INSTANT};

/// Random source packets, and a decoder to feed combinations of them to.
struct Bench
{
    Bench(Decoding kind, uint32_t q, uint32_t n, size_t size)
        : field(Field::Get(q)),
          size(size),
          source(n * size),
          decoder(Decoder::Create(kind, field, n, size))
    {
        std::generate(source.begin(), source.end(), std::mt19937(n));
    }

    Reception Feed(const Row& row)
    {
        std::vector<uint8_t> payload(size);
        for (size_t i = 0; i < row.size(); ++i)
        {
            if (row[i] != 0)
            {
                AddMultiple(field, payload, &source[i * size], row[i]);
            }
        }
        return decoder->Add(ToVector(row), payload.data());
    }

    /// @return whether CopyPacket() gives the source's bytes of \p packet
    bool CopiesRightly(uint32_t packet) const
    {
        std::vector<uint8_t> copy(size);
        decoder->CopyPacket(packet, copy.data());
        return std::equal(copy.begin(), copy.end(), &source[packet * size]);
    }

    bool IsRight() const
    {
        bool right = decoder->IsComplete();
        for (size_t at = 0; right && at < source.size(); at += size)
        {
            right = std::memcmp(decoder->GetPacket(at / size), &source[at], size) == 0;
        }
        return right;
    }

    const Field& field;
    size_t size;
    std::vector<uint8_t> source;
    std::unique_ptr<Decoder> decoder;
};

void
RandomStreams()
{
    std::mt19937 random(12);
    for (const Decoding kind : KINDS)
    {
        for (int trial = 0; trial < 60; ++trial)
        {
            const Context context(Text("kind=", int(kind), " trial=", trial));
            const uint32_t n = trial < 55 ? 1 + random() % 12 : 40;
            Bench bench(kind, 1 << (1 << trial % 5), n, 2 + 2 * (random() % 50));
            Matrix held;
            const auto counting = Decoder::Create(kind, bench.field, n, 0);
            while (!bench.decoder->IsComplete())
            {
                const Row row = RandomRow(bench.field, n, (1 + random() % 4) / (n + 3.0), random);
                const Reception reception = bench.Feed(row);
                if (Eliminates(kind))
                {
                    const size_t before = held.size();
                    held.push_back(row);
                    held.resize(Reduce(bench.field, held).size());
                    NC_CHECK_EQ(reception == Reception::INNOVATIVE, held.size() > before);
                    NC_CHECK_EQ(bench.decoder->GetRank(), held.size());
                }
                NC_CHECK(counting->Add(ToVector(row), nullptr) == reception);
            }
            NC_CHECK(bench.IsRight());
            NC_CHECK_EQ(counting->GetRowOperations(), bench.decoder->GetRowOperations());
        }
    }
}

void
LargeSparseSystems()
{
    // Enough unknowns for several blocks of free and of inactive packets. The reference is a
    // NullSpace, which the algebra's tests compare with plain elimination.
    std::mt19937 random(16);
    for (int trial = 0; trial < 28; ++trial)
    {
        const uint32_t q = std::array{2, 4, 16, 256, 65536, 3, 251}[trial % 7];
        const Context context(Text("q=", q, " trial=", trial));
        const uint32_t n = 100 + random() % 150;
        const uint32_t weight = std::array{4, 7, 14, 60}[trial / 7];
        const double density = double(weight) / n;
        Bench bench(Decoding::INACTIVATION, q, n, q % 2 == 0 ? 6 : 0);
        NullSpace lacking(bench.field, n);
        while (!bench.decoder->IsComplete())
        {
            const Row row = random() % 5 == 0 ? ToRow(CodingVector::Unit(random() % n), n)
                                              : RandomRow(bench.field, n, density, random);
            const Reception reception =
                q % 2 == 0 ? bench.Feed(row) : bench.decoder->Add(ToVector(row), nullptr);
            NC_CHECK_EQ(reception == Reception::INNOVATIVE, lacking.Add(ToVector(row)));
            PacketSet unknown(n);
            for (uint32_t packet = 0; packet < n; ++packet)
            {
                unknown[packet] = !bench.decoder->IsKnown(packet);
            }
            NC_CHECK(unknown == lacking.GetSupport());
        }
        NC_CHECK(bench.IsRight());
    }
}

void
InactivationSavesWork()
{
    // As with sparse at N = 1,024 and 30% loss: 300 unknowns, of which a packet has about seven.
    constexpr uint32_t N = 300;
    std::mt19937 random(17);
    const Field& field = Field::Get(256);
    const auto plain = Decoder::Create(Decoding::ELIMINATION, field, N, 0);
    const auto peeling = Decoder::Create(Decoding::INACTIVATION, field, N, 0);
    while (!plain->IsComplete())
    {
        const CodingVector vector = ToVector(RandomRow(field, N, 7.0 / N, random));
        NC_CHECK(plain->Add(vector, nullptr) == peeling->Add(vector, nullptr));
    }
    NC_CHECK_RANGE(peeling->GetRowOperations(), 7 * N, plain->GetRowOperations() / 2.0);
}

void
DenseAmongUncoded()
{
    // One to nine dense packets, which fill batches wholly and partly, with uncoded ones before,
    // between and after them.
    constexpr uint32_t N = 40;
    std::mt19937 random(13);
    for (int trial = 0; trial < 90; ++trial)
    {
        const Context context(Text("trial=", trial));
        Bench bench(Decoding::ELIMINATION, 1 << (1 << trial % 5), N, 2 + 2 * (random() % 150));
        const uint32_t dense = 1 + trial % 9;
        const uint32_t early = N - dense - (trial < 45 ? 0 : 6);
        for (uint32_t sent = 0, packet = 0; !bench.decoder->IsComplete(); ++sent)
        {
            if (sent < early || (packet < N - dense && random() % 2 == 0))
            {
                Row row(N);
                row[7 * packet++ % N] = 1;
                bench.Feed(row);
            }
            else
            {
                bench.Feed(RandomRow(bench.field, N, 0.95, random));
            }
        }
        NC_CHECK(bench.IsRight());
    }
}

void
KnownBeforeFullRank()
{
    std::mt19937 random(14);
    for (int trial = 0; trial < 150; ++trial)
    {
        const Context context(Text("trial=", trial));
        const Decoding kind = KINDS[trial / 3 % 2 + (trial < 130 ? 0 : 2)];
        const uint32_t n = trial % 29 == 0 ? 34 : 2 + random() % 14;
        Bench bench(kind, 1 << (1 << trial % 5), n, 2 + 2 * (random() % 20));
        const auto unobserved = Decoder::Create(kind, bench.field, n, 0);
        for (Matrix held; !bench.decoder->IsComplete();)
        {
            held.push_back(RandomRow(bench.field, n, (1 + random() % 3) / (n + 1.0), random));
            bench.Feed(held.back());
            unobserved->Add(ToVector(held.back()), nullptr);
            held.resize(Reduce(bench.field, held).size());
            const PacketSet open = Support(Complement(bench.field, held, n), n);
            // In every other trial the reader comes seldom, and so finds many packets at once.
            const bool reads = trial % 2 == 0 || random() % 4 == 0;
            uint32_t known = 0;
            for (uint32_t packet = 0; packet < n; ++packet)
            {
                const bool isKnown = bench.decoder->IsKnown(packet);
                known += isKnown;
                NC_CHECK_EQ(unobserved->IsKnown(packet), isKnown);
                NC_CHECK(!isKnown || (!open[packet] && (!reads || bench.CopiesRightly(packet))));
            }
            NC_CHECK_EQ(known, Eliminates(kind) ? n - open.count() : unobserved->GetRank());
            NC_CHECK_EQ(bench.decoder->GetRowOperations(), unobserved->GetRowOperations());
        }
        NC_CHECK(bench.IsRight());
    }
}

void
KnownFromDensePackets()
{
    // The two dense packets wait in a batch that is not full. They determine packets 30 and 31.
    constexpr uint32_t N = 34;
    std::mt19937 random(15);
    Bench bench(Decoding::ELIMINATION, 256, N, 100);
    for (uint32_t packet = 0; packet < 30; ++packet)
    {
        bench.Feed(ToRow(CodingVector::Unit(packet), N));
    }
    for (const Element last : {1, 2})
    {
        NC_CHECK(!bench.decoder->IsKnown(30));
        NC_CHECK_THROWS(bench.CopiesRightly(30), "does not know");
        Row row = RandomRow(bench.field, 30, 1, random);
        row.insert(row.end(), {1, last, 0, 0});
        bench.Feed(row);
    }
    NC_CHECK(bench.CopiesRightly(30) && bench.CopiesRightly(31) && !bench.decoder->IsKnown(32));
    while (!bench.decoder->IsComplete())
    {
        bench.Feed(RandomRow(bench.field, N, 1, random));
    }
    NC_CHECK(bench.IsRight());
}

void
ShortOfRank()
{
    for (const Decoding kind : KINDS)
    {
        Bench bench(kind, 256, 3, 10);
        for (const Row& row : Matrix{{1, 1, 0}, {0, 1, 1}, {1, 0, 1}, {0, 0, 0}, {7, 7, 0}})
        {
            bench.Feed(row);
        }
        NC_CHECK(!bench.decoder->IsComplete());
        NC_CHECK_EQ(bench.decoder->GetRowOperations(), 0);
        bench.Feed({0, 0, 5});
        NC_CHECK_EQ(bench.IsRight(), kind != Decoding::INSTANT);
    }
}

void
PeelingDoesNotEliminate()
{
    Bench bench(Decoding::PEELING, 2, 3, 10);
    for (const Row& row : Matrix{{1, 1, 0}, {0, 1, 1}, {1, 1, 1}})
    {
        bench.Feed(row);
    }
    NC_CHECK_EQ(bench.decoder->GetRank(), 0);
}

void
NoFillIn()
{
    // An arrow matrix fills in entirely if its first row and column are taken first.
    constexpr uint32_t N = 20;
    Bench bench(Decoding::ELIMINATION, 256, N, 16);
    bench.Feed(Row(N, 1));
    for (uint32_t i = 1; i < N; ++i)
    {
        Row row(N);
        row[0] = 2;
        row[i] = 1;
        bench.Feed(row);
    }
    NC_CHECK(bench.IsRight());
    NC_CHECK_RANGE(bench.decoder->GetRowOperations(), 2 * (N - 1), 3 * N - 2);
}

Suite g_suite("coded-broadcast-decoder",
              {{"random streams decode to the source's bytes", RandomStreams},
               {"large sparse systems agree with a null space", LargeSparseSystems},
               {"inactivation halves the work of a large sparse system", InactivationSavesWork},
               {"dense packets among uncoded ones", DenseAmongUncoded},
               {"known packets are those that plain algebra determines", KnownBeforeFullRank},
               {"packets are known from dense ones that still wait", KnownFromDensePackets},
               {"N packets of rank N - 1 are not enough, and cost no payload work", ShortOfRank},
               {"peeling does not eliminate", PeelingDoesNotEliminate},
               {"pivots avoid fill-in", NoFillIn}});

} // namespace
} // namespace ns3::nc::test

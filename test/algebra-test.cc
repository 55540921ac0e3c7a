/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/algebra/packet-sets.h"
#include "glpk-check.h"
#include "harness.h"
#include "plain-algebra.h"

namespace ns3::nc::test
{
namespace
{

/// @return \p k unfinished users who hold uncoded and sparse packets
Users
RandomUsers(uint32_t q, size_t n, size_t k, std::mt19937& random)
{
    Users users(q, n);
    while (users.held.size() < k)
    {
        Matrix rows(random() % 3 == 0 ? random() % n : n - 1);
        for (Row& row : rows)
        {
            row = RandomRow(users.field, n, 1.5 / n, random);
            row[random() % n] = 1;
        }
        users.AddHolding(rows);
    }
    return users;
}

std::vector<PacketSet>
RandomSets(size_t n, size_t k, double density, std::mt19937& random)
{
    std::vector<PacketSet> sets(k, PacketSet(n));
    for (PacketSet& set : sets)
    {
        set.set(random() % n);
        for (const Term& term : ToVector(RandomRow(Field::Get(2), n, density, random)))
        {
            set.set(term.packet);
        }
    }
    return sets;
}

SetFamily
Family(const std::vector<PacketSet>& sets)
{
    SetFamily family(sets.size());
    std::transform(sets.begin(), sets.end(), family.begin(), [](const auto& set) { return &set; });
    return family;
}

bool
Hits(const PacketSet& chosen, const std::vector<PacketSet>& sets)
{
    return std::all_of(sets.begin(), sets.end(), [&](const auto& set) {
        return set.intersects(chosen);
    });
}

void
CodingVectors()
{
    CodingVector vector;
    vector.Set(5, 7);
    vector.Set(2, 1);
    vector.Set(9, 3);
    vector.Set(5, 4);
    vector.Set(9, 0);
    NC_CHECK_EQ(Text(vector), "p2+4*p5");
    NC_CHECK_EQ(vector.Get(3), 0);
    // The top bytes of SplitMix64's published first outputs for seed 1234567.
    vector = CodingVector::Random(Field::Get(256), 3, 1234567);
    NC_CHECK_EQ(
        vector,
        ToVector(
            {6457827717110365317U >> 56, 3203168211198807973U >> 56, 9817491932198370423U >> 56}));
    vector.Set(0, 1);
    NC_CHECK(!vector.GetSeed());
}

void
NullSpaceTracking()
{
    std::mt19937 random(6);
    for (const uint32_t q : {2, 3, 9, 16, 256, 65536})
    {
        for (const size_t n : {1, 2, 7, 12, 35})
        {
            const Context context(Text("q=", q, " n=", n));
            const Field& field = Field::Get(q);
            NullSpace space(field, n);
            for (Matrix held; space.GetDimension() > 0;)
            {
                Row row = RandomRow(field, n, (random() % 4) / (n + 2.0), random);
                row[random() % n] = 1;
                const bool innovative = RaisesRank(field, held, row);
                NC_CHECK_EQ(space.IsInnovative(ToVector(row)), innovative);
                NC_CHECK_EQ(space.Add(ToVector(row)), innovative);
                if (innovative)
                {
                    held.push_back(row);
                }
                const Matrix basis = Complement(field, held, n);
                NC_CHECK_EQ(space.GetDimension(), basis.size());
                NC_CHECK_EQ(space.GetFreePackets().count(), basis.size());
                NC_CHECK_EQ(space.GetSupport(), Support(basis, n));
                Row first(n);
                space.GetRowMeeting(ListPackets(~PacketSet(n)), first.data());
                NC_CHECK(first == (basis.empty() ? Row(n) : basis[0]));

                // On a few packets, in any order, the first row may be zero and a later one not.
                std::vector<uint32_t> some = ListPackets(~PacketSet(n));
                std::shuffle(some.begin(), some.end(), random);
                some.resize(std::min<size_t>(n, 4));
                Row expected(some.size());
                for (auto b = basis.begin(); b != basis.end() && expected == Row(some.size()); ++b)
                {
                    std::transform(some.begin(), some.end(), expected.begin(), [&](uint32_t p) {
                        return (*b)[p];
                    });
                }
                Row entries(some.size(), 1);
                space.GetRowMeeting(some, entries.data());
                NC_CHECK(entries == expected);
            }
        }
    }
}

void
InnovativeToAll()
{
    std::mt19937 random(7);
    for (const auto& [q, k] :
         {std::pair{2, 2}, {3, 3}, {4, 4}, {5, 5}, {16, 16}, {256, 12}, {65536, 5}})
    {
        for (int trial = 0; trial < 40; ++trial)
        {
            const Context context(Text("q=", q, " trial=", trial));
            const Users users = RandomUsers(q, 2 + trial % 5, k, random);
            const auto spaces = users.Spaces();
            const auto greedy = AssignSequentially(users.field, spaces, GreedyHittingSet(spaces));
            const auto optimal =
                AssignSequentially(users.field,
                                   spaces,
                                   MinimumHittingSet(Supports(spaces), UINT64_MAX).best);
            NC_CHECK_EQ(users.CountServed(greedy), k);
            NC_CHECK_EQ(users.CountServed(optimal), k);
            NC_CHECK_EQ(
                users.CountServed(AssignSequentially(users.field, spaces, ~PacketSet(users.n))),
                k);
            NC_CHECK_RANGE(greedy.GetWeight(), optimal.GetWeight(), k);
            if (q <= 4)
            {
                NC_CHECK_EQ(optimal.GetWeight(), users.FindSparsest());
            }
        }
    }
}

void
MinimumByBruteForce()
{
    std::mt19937 random(8);
    uint32_t improved = 0;
    for (int trial = 0; trial < 150; ++trial)
    {
        const size_t n = 1 + trial % 10;
        const auto sets = RandomSets(n, 1 + random() % 80, 0.25, random);
        size_t optimum = n;
        for (uint32_t bits = 0; bits < 1U << n; ++bits)
        {
            optimum = Hits(PacketSet(n, bits), sets) ? std::min(optimum, PacketSet(n, bits).count())
                                                     : optimum;
        }
        double harmonic = 0;
        for (size_t k = 1; k <= sets.size(); ++k)
        {
            harmonic += 1.0 / k;
        }
        const auto search = MinimumHittingSet(Family(sets), UINT64_MAX);
        const PacketSet greedy = HitGreedily(Family(sets));
        NC_CHECK(search.exact && Hits(search.best, sets) && Hits(greedy, sets));
        NC_CHECK_EQ(search.best.count(), optimum);
        NC_CHECK_RANGE(greedy.count(), optimum, harmonic * optimum);
        improved += greedy.count() > optimum;
    }
    NC_CHECK(improved > 5);
}

void
LargeHittingSets()
{
    std::mt19937 random(9);
    for (const auto& [n, k] : {std::pair{96, 40}, {70, 30}, {32, 100}, {130, 25}, {24, 140}})
    {
        const auto sets = RandomSets(n, k, 0.2, random);
        const auto search = MinimumHittingSet(Family(sets), UINT64_MAX);
        NC_CHECK(search.exact && Hits(search.best, sets));
#ifdef NC_HAVE_GLPK
        NC_CHECK_EQ(search.best.count(), GlpkHittingSetSize(Family(sets)));
#endif
        const auto hurried = MinimumHittingSet(Family(sets), 1);
        NC_CHECK(!hurried.exact && Hits(hurried.best, sets));
    }
}

void
SbesReachesRank()
{
    std::mt19937 random(10);
    for (int trial = 0; trial < 120; ++trial)
    {
        Users users(2 + trial % 4, 1 + random() % 8);
        Matrix rows(1 + random() % 12);
        for (Row& row : rows)
        {
            row = RandomRow(users.field, users.n, 0.3, random);
            row[random() % users.n] = 1;
            users.AddLacking({row});
        }
        const CodingVector vector =
            SolveEquations(users.field, users.Spaces(), ~PacketSet(users.n));
        NC_CHECK_RANGE(users.CountServed(vector), Rank(users.field, rows), rows.size());
    }
}

/// The paper's search, on the graph itself.
PacketSet
SearchGraph(const std::vector<PacketSet>& wants, const std::vector<int64_t>& urgencies)
{
    using Vertex = std::pair<size_t, uint32_t>;
    const auto adjacent = [&](Vertex a, Vertex b) {
        return a.first != b.first &&
               (a.second == b.second || (!wants[a.first][b.second] && !wants[b.first][a.second]));
    };
    std::vector<Vertex> graph;
    for (size_t user = 0; user < wants.size(); ++user)
    {
        ForEachMember(wants[user], [&](uint32_t packet) { graph.emplace_back(user, packet); });
    }
    const auto weight = [&](Vertex vertex) {
        int64_t sum = 0;
        for (const Vertex& other : graph)
        {
            sum += adjacent(vertex, other) ? urgencies[other.first] : 0;
        }
        return urgencies[vertex.first] * sum;
    };
    PacketSet chosen(wants[0].size());
    while (!graph.empty())
    {
        const Vertex best = *std::max_element(graph.begin(), graph.end(), [&](Vertex a, Vertex b) {
            return weight(a) < weight(b);
        });
        chosen.set(best.second);
        graph.erase(std::remove_if(graph.begin(),
                                   graph.end(),
                                   [&](Vertex v) { return !adjacent(v, best); }),
                    graph.end());
    }
    return chosen;
}

void
VertexSearch()
{
    std::mt19937 random(11);
    for (int trial = 0; trial < 100; ++trial)
    {
        const auto wants = RandomSets(1 + random() % 12, 1 + random() % 10, 0.25, random);
        std::vector<int64_t> urgencies(wants.size());
        std::generate(urgencies.begin(), urgencies.end(), [&] { return 1 + random() % 6; });
        NC_CHECK_EQ(SearchVertices(Family(wants), urgencies), SearchGraph(wants, urgencies));
    }
}

Suite g_suite("coded-broadcast-algebra",
              {{"coding vectors", CodingVectors},
               {"null spaces equal plain elimination's", NullSpaceTracking},
               {"GH and OH are innovative to all when q is at least K", InnovativeToAll},
               {"hitting sets against brute force", MinimumByBruteForce},
               {"hitting sets against GLPK, and out of budget", LargeHittingSets},
               {"SBES serves at least the rank", SbesReachesRank},
               {"the vertex search equals one on the graph", VertexSearch}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/algebra/assignment.h"
#include "harness.h"
#include "plain-algebra.h"

namespace ns3::nc::test
{
namespace
{

/// @return the set of \p n packets that holds the \p members, numbered from 1 as in the paper
PacketSet
SetOf(size_t n, std::initializer_list<size_t> members)
{
    PacketSet set(n);
    for (const size_t member : members)
    {
        set.set(member - 1);
    }
    return set;
}

CodingVector
OptimalHitting(const Users& users)
{
    const auto search = MinimumHittingSet(Supports(users.Spaces()), UINT64_MAX);
    return AssignSequentially(users.field, users.Spaces(), search.best);
}

void
ClauseExample()
{
    Users users(2, 5);
    users.AddHolding({{0, 0, 0, 1, 0}, {1, 1, 0, 0, 1}});
    for (uint32_t bits = 0; bits < 16; ++bits)
    {
        const Row x = {Element(bits & 1),
                       Element(bits >> 1 & 1),
                       Element(bits >> 2 & 1),
                       Element(bits >> 3),
                       1};
        NC_CHECK_EQ(users.states[0].IsInnovative(ToVector(x)), !x[0] || !x[1] || x[2]);
    }
}

void
SequentialAssignmentExample()
{
    const LinearForms forms({0, 1, 2}, {1, 2, 0, 0, 1, 2, 2, 0, 1});
    NC_CHECK_EQ(forms.AssignSequentially(Field::Get(3)), ToVector({1, 2, 0}));
}

void
RandomAssignmentWithNoSpareElement()
{
    // Taken in order, the first column would leave no value of the second that serves all three.
    Users users(3, 2);
    for (const Row& row : Matrix{{1, 1}, {2, 1}, {0, 1}})
    {
        users.AddLacking({row});
    }
    std::mt19937 random(6);
    const Draw draw = [&](uint32_t limit) { return random() % limit; };
    for (int trial = 0; trial < 10; ++trial)
    {
        NC_CHECK_EQ(users.CountServed(
                        AssignSequentially(users.field, users.Spaces(), SetOf(2, {1, 2}), draw)),
                    3);
    }
}

void
WeightExample()
{
    Users users(3, 4);
    users.AddHolding({{1, 0, 0, 0}, {0, 1, 0, 0}});
    users.AddHolding({{1, 0, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}});
    users.AddHolding({{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}});
    NC_CHECK_EQ(users.FindSparsest(), 3);
    NC_CHECK_EQ(OptimalHitting(users), ToVector({1, 1, 1, 0}));
    NC_CHECK_EQ(users.CountServed(ToVector({1, 1, 0, 1})), 3);
}

void
HittingSetExample()
{
    const PacketSet sets[] = {SetOf(5, {1, 2, 3}), SetOf(5, {2, 3, 4}), SetOf(5, {4, 5})};
    const auto search = MinimumHittingSet({&sets[0], &sets[1], &sets[2]}, UINT64_MAX);
    NC_CHECK_EQ(search.best.count(), 2);
    NC_CHECK(search.best.intersects(sets[0]) && search.best.intersects(sets[1]) &&
             search.best.intersects(sets[2]));
}

void
OptimalHittingExample()
{
    Users users(3, 4);
    users.AddLacking({{1, 2, 0, 1}, {1, 1, 0, 0}});
    users.AddLacking({{0, 2, 1, 0}});
    users.AddLacking({{0, 0, 1, 1}, {1, 0, 0, 2}});
    NC_CHECK_EQ(users.states[0].GetSupport(), SetOf(4, {1, 2, 4}));
    NC_CHECK_EQ(users.states[1].GetSupport(), SetOf(4, {2, 3}));
    NC_CHECK_EQ(users.states[2].GetSupport(), SetOf(4, {1, 3, 4}));
    NC_CHECK_EQ(MinimumHittingSet(Supports(users.Spaces()), UINT64_MAX).best, SetOf(4, {1, 2}));
    NC_CHECK_EQ(OptimalHitting(users).GetWeight(), 2);
    NC_CHECK_EQ(users.CountServed(OptimalHitting(users)), 3);
    // With the rows that the paper picks in step 4:
    const LinearForms forms({0, 1}, {1, 2, 0, 2, 1, 0});
    NC_CHECK_EQ(forms.AssignSequentially(users.field), ToVector({1, 2, 0, 0}));
}

void
SbesExample()
{
    Users users(2, 5);
    for (const Row& row :
         Matrix{{1, 1, 0, 1, 0}, {1, 1, 1, 0, 1}, {1, 0, 0, 1, 1}, {0, 0, 1, 0, 0}})
    {
        users.AddLacking({row});
    }
    NC_CHECK_EQ(GreedyHittingSet(users.Spaces()), SetOf(5, {1, 3}));
    const CodingVector greedy = SolveEquations(users.field, users.Spaces(), SetOf(5, {1, 3}));
    NC_CHECK_EQ(greedy, ToVector({1, 0, 0, 0, 0}));
    NC_CHECK_EQ(users.CountServed(greedy), 3);
    const CodingVector full = SolveEquations(users.field, users.Spaces(), ~PacketSet(5));
    NC_CHECK_EQ(full, ToVector({0, 0, 1, 1, 0}));
    NC_CHECK_EQ(users.CountServed(full), 4);
}

void
NoInnovativeVector()
{
    Users example(3, 3);
    for (const Row& row : Matrix{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 1, 2}})
    {
        example.AddHolding({{1, 1, 1}, row});
    }
    NC_CHECK_EQ(example.FindSparsest(), 0);

    for (const uint32_t q : {2, 3, 4, 5, 7, 8, 9, 16})
    {
        const Context context(Text("q=", q));
        Users users(q, 3);
        for (uint32_t slope = 0; slope < q; ++slope)
        {
            users.AddHolding({{1, 1, 1}, {0, 1, Element(slope)}});
        }
        NC_CHECK_EQ(users.CountServed(OptimalHitting(users)), q); // K = q is still possible
        users.AddHolding({{1, 1, 1}, {0, 0, 1}});
        NC_CHECK_EQ(users.FindSparsest(), 0);
        NC_CHECK_EQ(users.CountServed(SolveEquations(users.field, users.Spaces(), ~PacketSet(3))),
                    q);
    }
}

void
HittingSetReduction()
{
    std::mt19937 random(4);
    for (int trial = 0; trial < 25; ++trial)
    {
        constexpr size_t N = 5;
        Users users(4, N);
        std::vector<uint32_t> sets;
        for (int k = 0; k < 4; ++k)
        {
            const uint32_t bits = random();
            sets.push_back(1 << random() % N | (bits & bits >> 8 & 31));
            users.AddLacking({ToRow(CodingVector::Sum(PacketSet(N, sets.back())), N)});
        }
        int optimum = N;
        for (uint32_t chosen = 0; chosen < 1 << N; ++chosen)
        {
            if (std::all_of(sets.begin(), sets.end(), [=](uint32_t set) { return set & chosen; }))
            {
                optimum = std::min(optimum, __builtin_popcount(chosen));
            }
        }
        NC_CHECK_EQ(users.FindSparsest(), optimum);
        NC_CHECK_EQ(OptimalHitting(users).GetWeight(), optimum);
    }
}

void
SatisfiabilityReduction()
{
    constexpr size_t N = 4; // variables
    std::mt19937 random(5);
    uint32_t satisfiable = 0;
    for (int trial = 0; trial < 40; ++trial)
    {
        Users users(2 + trial % 2, N + 1);
        const Element minusOne = users.field.Negate(1);
        uint32_t assignments = 0xffff; // a bit for each that satisfies the clauses so far
        for (int clause = 0; clause < 20; ++clause)
        {
            Matrix rows(3, Row(N + 1));
            uint32_t satisfying = 0;
            for (Row& row : rows)
            {
                const uint32_t variable = random() % N;
                const uint32_t negated = random() % 2;
                row[variable] = 1;
                row[N] = negated ? minusOne : 0;
                for (uint32_t values = 0; values < 16; ++values)
                {
                    satisfying |= ((values >> variable & 1) ^ negated) << values;
                }
            }
            assignments &= satisfying;
            users.AddLacking(rows);
        }
        users.AddLacking({{0, 0, 0, 0, 1}});
        for (size_t variable = 0; variable < N && users.field.GetOrder() == 3; ++variable)
        {
            Row row = {0, 0, 0, 0, minusOne};
            row[variable] = 2;
            users.AddLacking({row});
        }
        NC_CHECK_EQ(users.FindSparsest() > 0, assignments != 0);
        satisfiable += assignments != 0;
    }
    NC_CHECK_RANGE(satisfiable, 5, 35); // Both answers occur.
}

Suite g_suite("coded-broadcast-paper",
              {{"the clause example", ClauseExample},
               {"the Sequential Assignment example", SequentialAssignmentExample},
               {"random assignment serves all when q equals K", RandomAssignmentWithNoSpareElement},
               {"the example that needs weight K", WeightExample},
               {"the hitting set example", HittingSetExample},
               {"the Optimal Hitting example", OptimalHittingExample},
               {"the SBES example", SbesExample},
               {"Appendix A", NoInnovativeVector},
               {"the reduction from hitting set", HittingSetReduction},
               {"the reduction from 3-SAT", SatisfiabilityReduction}});

} // namespace
} // namespace ns3::nc::test

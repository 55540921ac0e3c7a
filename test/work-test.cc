/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "fixtures.h"
#include "plain-algebra.h"

#include "ns3/nc-slotted-experiment.h"

namespace ns3::nc::test
{
namespace
{

CodedBroadcastResult
Run(Ptr<Scheme> scheme, uint32_t packetSize, uint32_t fieldSize = 0)
{
    SlottedExperiment experiment;
    experiment.scheme = scheme;
    experiment.erasures = RandomLosses(0.3);
    experiment.users = 6;
    experiment.packets = 24;
    experiment.packetSize = packetSize;
    experiment.fieldSize = fieldSize;
    return experiment.Run();
}

void
PayloadsFollowTheRowOperations()
{
    for (const std::string& scheme : ALL_SCHEMES)
    {
        for (const uint32_t q : {256, 65536})
        {
            const Context context(Text(scheme, " q=", q));
            const CodedBroadcastResult result = Run(Scheme::Create(scheme), 50, q);
            const uint64_t bytes = q == 256 ? 50 : 100;
            NC_CHECK_EQ(result.decodeWork.payloadBytes, std::llround(*result.rowOps * 6) * bytes);
            NC_CHECK(result.decodeWork.steps > 0 && result.encodeWork.steps > 0);

            // Only the work on payloads, and the copies of them, depend on their size.
            const CodedBroadcastResult bare = Run(Scheme::Create(scheme), 0, q);
            NC_CHECK_EQ(bare.decodeWork.payloadBytes + bare.encodeWork.payloadBytes, 0);
            NC_CHECK_EQ(bare.decodeWork.coefficientBytes, result.decodeWork.coefficientBytes);
            NC_CHECK_EQ(bare.encodeWork.coefficientBytes, result.encodeWork.coefficientBytes);
        }
    }
}

void
ARunRepeats()
{
    // The decoders share their scratch memory, whose history must not show.
    const CodedBroadcastResult first = Run(Scheme::Create("hedged"), 10);
    Run(Scheme::Create("rlnc"), 200, 65536);
    const CodedBroadcastResult second = Run(Scheme::Create("hedged"), 10);
    for (const Work& difference :
         {first.decodeWork - second.decodeWork, first.encodeWork - second.encodeWork})
    {
        NC_CHECK_EQ(difference.payloadBytes | difference.coefficientBytes | difference.steps, 0);
    }
}

/// GH as a user would write it, with so many further steps for each vector.
struct OwnScheme : Scheme
{
    explicit OwnScheme(uint64_t steps)
        : steps(steps)
    {
    }

    CodingVector Next(const Audience& audience) override
    {
        CountSteps(steps);
        const NullSpaces& lacking = audience.GetNullSpaces();
        return AssignSequentially(audience.GetField(), lacking, GreedyHittingSet(lacking));
    }

    uint64_t steps;
};

void
AUsersSchemeIsCharged()
{
    const CodedBroadcastResult builtIn = Run(Scheme::Create("gh"), 50);
    const CodedBroadcastResult own = Run(CreateObject<OwnScheme>(0), 50);
    const CodedBroadcastResult costly = Run(CreateObject<OwnScheme>(1000), 50);
    NC_CHECK_EQ(own.encodeWork.steps, builtIn.encodeWork.steps);
    NC_CHECK_EQ(costly.encodeWork.steps - own.encodeWork.steps, 1000 * (own.sent - 24));
}

void
ACounterSeesOnlyItsOwnTime()
{
    const Field& field = Field::Get(256);
    CountSteps(5);
    const WorkCounter outer;
    CountWork({1, 2, 3});
    const WorkCounter inner;
    NullSpace lacking(field, 40);
    std::mt19937 random(1);
    while (lacking.GetDimension() > 0)
    {
        lacking.Add(ToVector(RandomRow(field, 40, 1, random)));
    }
    // Elimination of a dense matrix takes at least a third of the cube of its order.
    NC_CHECK_RANGE(inner.Get().coefficientBytes, 40 * 40 * 40 / 3.0, 3 * 40 * 40 * 40);
    const Work rest = outer.Get() - inner.Get();
    NC_CHECK(rest.payloadBytes == 1 && rest.coefficientBytes == 2 && rest.steps == 3);
}

Suite g_suite("coded-broadcast-work",
              {{"work on payloads is row operations times bytes", PayloadsFollowTheRowOperations},
               {"a run counts the same work again", ARunRepeats},
               {"a user's scheme pays for the algebra, and can add", AUsersSchemeIsCharged},
               {"a counter starts from its construction", ACounterSeesOnlyItsOwnTime}});

} // namespace
} // namespace ns3::nc::test

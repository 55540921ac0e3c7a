/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "slotted-fixtures.h"

#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::nc::test
{
namespace
{

void
EverySchemeAndField()
{
    for (const auto& scheme : ALL_SCHEMES)
    {
        for (const uint32_t q : {2, 3, 4, 9, 16, 256, 65536})
        {
            for (const auto& [users, packets] :
                 {std::pair{1U, 1U}, {2, 1}, {1, 2}, {2, 3}, {1, 9}, {6, 13}})
            {
                const Context context(Text(scheme, " q=", q, " K=", users, " N=", packets));
                SlottedExperiment experiment = Experiment(scheme, users, packets, q);
                experiment.fieldSize = q;
                experiment.packetSize = Field::Get(q).CarriesPayloads() ? 69 : 0;
                if ((scheme == "gh" || scheme == "oh") && q < users)
                {
                    NC_CHECK_THROWS(experiment.Run(), "gh-sbes");
                    continue;
                }
                const auto result = experiment.Run();
                NC_CHECK_EQ(result.verified, users);
                NC_CHECK(result.bound <= result.completion && result.completion == result.sent);
            }
        }
    }
}

void
MeetsTheBound()
{
    for (const char* scheme : {"gh", "oh", "hedged"})
    {
        for (const auto& [q, users] :
             {std::pair{2, 2}, {3, 3}, {4, 4}, {16, 16}, {256, 40}, {0, 300}})
        {
            for (int run = 0; run < (users > 16 ? 1 : 8); ++run)
            {
                const Context context(Text(scheme, " q=", q, " run=", run));
                SlottedExperiment experiment = Experiment(scheme, users, 12, run);
                experiment.fieldSize = q;
                const auto result = experiment.Run();
                NC_CHECK_EQ(*result.completion, *result.bound);
                NC_CHECK_EQ(result.overBudget, 0);
            }
        }
    }
}

void
ExactBound()
{
    NC_CHECK_RANGE(MeanCompletionBound(32, std::vector(5, 0.3)), 51.0735, 51.0745);
    NC_CHECK_RANGE(MeanCompletionBound(32, std::vector(200, 0.3)), 59.8805, 59.8815);
    NC_CHECK_RANGE(MeanCompletionBound(96, std::vector(40, 0.3)), 154.8795, 154.8805);
    NC_CHECK_RANGE(MeanCompletionBound(10, {0.9, 0}), 100 - 1e-6, 100 + 1e-6);
    // The larger of two geometric variables: both means, less that of the smaller.
    NC_CHECK_RANGE(MeanCompletionBound(1, {0.5, 0.2}) - (2 + 1.25 - 1 / 0.9), -1e-9, 1e-9);
    NC_CHECK(std::isinf(MeanCompletionBound(1, {0.5, 1})));
}

void
SameErasuresForAll()
{
    const auto bound = *Experiment("gh", 10, 16).Run().bound;
    for (const auto& scheme : ALL_SCHEMES)
    {
        NC_CHECK_EQ(*Experiment(scheme, 10, 16).Run().bound, bound);
        NC_CHECK(Record(Experiment(scheme, 10, 16)) == Record(Experiment(scheme, 10, 16)));
        NC_CHECK(!(Record(Experiment(scheme, 10, 16)) == Record(Experiment(scheme, 10, 16, 1))));
    }
}

void
LostAcknowledgementsCountAsErasures()
{
    SlottedExperiment experiment = Experiment("gh", 1, 8);
    experiment.erasures = nullptr;
    experiment.feedback = FEEDBACK_ACK;
    experiment.feedbackErasures =
        CreateObject<ScriptedLosses>([](uint32_t, uint64_t i) { return i < 3; });
    NC_CHECK_EQ(*experiment.Run().completion, 8);
    NC_CHECK_EQ(experiment.Run().sent, 11);
    experiment.feedback = FEEDBACK_CUMULATIVE;
    NC_CHECK_EQ(experiment.Run().sent, 8);
    experiment.reportEvery = 5;
    NC_CHECK_EQ(experiment.Run().sent, 8 + 3 * 5);
    experiment.feedback = FEEDBACK_DONE;
    NC_CHECK_THROWS(experiment.Run(), "cumulative");
}

void
Budget()
{
    SlottedExperiment experiment = Experiment("oh", 40, 32);
    experiment.scheme->SetAttribute("Budget", UintegerValue(2));
    const auto result = experiment.Run();
    NC_CHECK(result.overBudget > 0 && result.completion == result.bound);
    NC_CHECK_EQ(experiment.Run().overBudget, result.overBudget);
}

void
Chunks()
{
    for (const uint32_t size : {1, 4, 5, 50})
    {
        SlottedExperiment experiment = Experiment("chunked", 3, 13);
        experiment.scheme->SetAttribute("ChunkSize", UintegerValue(size));
        experiment.packetSize = 10;
        NC_CHECK_EQ(experiment.Run().verified, 3);
        for (const CodingVector& vector : Record(experiment))
        {
            NC_CHECK(vector.GetWeight() == 0 ||
                     vector.begin()->packet / size == (vector.end() - 1)->packet / size);
        }
    }
}

void
RobustSoliton()
{
    SlottedExperiment experiment = Experiment("lt", 1, 32);
    experiment.erasures = RandomLosses(1);
    experiment.patience = 20000;
    std::vector<double> shares(33);
    for (const CodingVector& vector : Record(experiment))
    {
        shares[vector.GetWeight()] += 1.0 / 20000;
    }
    // By hand from Luby's definition: R = 3.263, a spike at 9, and weights that sum to 1.6325.
    NC_CHECK_RANGE(shares[1], 0.0816 - 0.007, 0.0816 + 0.007);
    NC_CHECK_RANGE(shares[2], 0.3375 - 0.012, 0.3375 + 0.012);
    NC_CHECK_RANGE(shares[9], 0.2262 - 0.012, 0.2262 + 0.012);
}

void
IdncLossRates()
{
    // Users 0 and 1 lack packet 0; user 2 lacks 1 and 2; user 3 lacks all three.
    SlottedExperiment experiment = Experiment("idnc", 4, 3);
    experiment.erasures = CreateObject<ScriptedLosses>(
        [](uint32_t user, uint64_t i) { return i < 3 && (user == 3 || (user == 2) == (i > 0)); });
    experiment.scheme->SetAttribute("LossRates", StringValue("0.9, 0.9, 0, 0.9"));
    NC_CHECK_EQ(Record(experiment)[3], CodingVector::Unit(0));
    experiment.scheme->SetAttribute("LossRates", StringValue("0,0,0.9,0.9"));
    NC_CHECK_EQ(Record(experiment)[3], CodingVector::Sum(PacketSet(3, 0b011)));
    experiment.scheme->SetAttribute("LossRates", StringValue("0.1,0.2"));
    NC_CHECK_THROWS(experiment.Run(), "fewer rates");
    NC_CHECK_THROWS(experiment.scheme->SetAttribute("LossRates", StringValue("0.1,x")), "0 to 1");
}

void
SparsitySavesRowOperations()
{
    NC_CHECK_RANGE(*Experiment("gh", 40, 96).Run().rowOps /
                       *Experiment("rlnc", 40, 96).Run().rowOps,
                   0.04,
                   0.08);
}

void
Limits()
{
    SlottedExperiment experiment = Experiment("gh", 2, MAX_PACKETS);
    experiment.packetSize = 2;
    NC_CHECK_EQ(experiment.Run().verified, 2);
    NC_CHECK_EQ(Experiment("gh", MAX_USERS, 2).Run().decoded, MAX_USERS);
    NC_CHECK_THROWS(Experiment("gh", 2, MAX_PACKETS + 1).Run(), "2048");
    NC_CHECK_THROWS(Experiment("gh", MAX_USERS + 1, 2).Run(), "4096");
    experiment.packetSize = 9000;
    NC_CHECK_THROWS(experiment.Run(), "packet size");
    experiment.packetSize = 2;
    experiment.fieldSize = 8;
    NC_CHECK_THROWS(experiment.Run(), "payloads need");
    NC_CHECK_THROWS(Scheme::Create("ns3::Node"), "no scheme");
}

Suite g_suite("coded-broadcast-slotted",
              {{"every scheme delivers in every field", EverySchemeAndField},
               {"innovative schemes meet the bound in every run", MeetsTheBound},
               {"the exact bound", ExactBound},
               {"runs repeat, and all schemes meet the same erasures", SameErasuresForAll},
               {"the kinds of feedback", LostAcknowledgementsCountAsErasures},
               {"OH counts the packets over budget", Budget},
               {"chunks of any size", Chunks},
               {"LT's degrees", RobustSoliton},
               {"IDNC favours the users with most loss", IdncLossRates},
               {"GH saves 92 percent of RLNC's row operations", SparsitySavesRowOperations},
               {"the limits", Limits}});

} // namespace
} // namespace ns3::nc::test

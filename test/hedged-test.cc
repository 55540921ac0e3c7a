/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "plain-algebra.h"
#include "slotted-fixtures.h"

namespace ns3::nc::test
{
namespace
{

/// Runs another scheme, and shows each of its choices to a function.
class Watched : public Scheme
{
  public:
    using Watcher = std::function<void(const Audience&, const CodingVector&)>;

    Watched(const std::string& name, Watcher watcher)
        : m_scheme(Create(name)),
          m_watcher(std::move(watcher))
    {
        m_scheme->AssignStreams(1000);
    }

    Traits GetTraits() const override
    {
        return m_scheme->GetTraits();
    }

    CodingVector Next(const Audience& audience) override
    {
        CodingVector vector = m_scheme->Next(audience);
        m_watcher(audience, vector);
        return vector;
    }

  private:
    Ptr<Scheme> m_scheme;
    Watcher m_watcher;
};

void
InnovativeToEveryUnfinishedBestCase()
{
    constexpr uint32_t N = 14;
    uint32_t checked = 0;
    for (uint32_t run = 0; run < 60; ++run)
    {
        // With q = K there is no room for luck: a random coefficient fails once in q times.
        const uint32_t q = 3 + run % 3;
        const Context context(Text("q=", q, " run=", run));
        const auto losses = RandomLosses(0.45, 200 + run);
        const auto isLost = [&](uint32_t user, uint64_t index) {
            return losses->IsErased(user, index, 0);
        };
        Matrix sent;
        const auto check = [&](const Audience& audience, const CodingVector& vector) {
            for (size_t user = 0; user < audience.GetNullSpaces().size(); ++user)
            {
                Matrix best;
                for (size_t index = 0; index < sent.size(); ++index)
                {
                    if (index + audience.GetUnconfirmed(user) >= sent.size() ||
                        !isLost(audience.GetSinkNumber(user), index))
                    {
                        best.push_back(sent[index]);
                    }
                }
                if (Rank(audience.GetField(), best) < N)
                {
                    NC_CHECK(RaisesRank(audience.GetField(), best, ToRow(vector, N)));
                    checked += audience.GetUnconfirmed(user) > 0;
                }
            }
        };
        SlottedExperiment experiment;
        experiment.scheme = CreateObject<Watched>("hedged", check);
        experiment.users = experiment.fieldSize = q;
        experiment.packets = N;
        experiment.erasures = CreateObject<ScriptedLosses>(isLost);
        experiment.feedbackErasures = RandomLosses(0.3);
        experiment.reportEvery = 2 + run % 4;
        experiment.feedbackDelay = run % 2;
        experiment.onSend = [&](const CodingVector& vector) { sent.push_back(ToRow(vector, N)); };
        NC_CHECK_EQ(experiment.Run().decoded, q);
    }
    NC_CHECK(checked > 200);
}

void
GhWithPerfectFeedback()
{
    NC_CHECK(Record(Experiment("hedged", 20, 16)) == Record(Experiment("gh", 20, 16)));
    NC_CHECK(Record(Experiment("hedged", 50, 70)) == Record(Experiment("gh", 50, 70)));
}

void
SparseWithNoFeedback()
{
    SlottedExperiment silent = Experiment("hedged", 20, 50);
    silent.feedback = FEEDBACK_DONE;
    NC_CHECK(Record(silent) == Record(Experiment("sparse", 20, 50)));
}

using Change = std::function<void(SlottedExperiment&)>;

struct Means
{
    double completion; ///< as a multiple of the bound
    double rowOps;
};

Means
Measure(const std::string& scheme, uint32_t packets, const Change& change)
{
    constexpr int RUNS = 8;
    Means means{};
    double bound = 0;
    for (int run = 0; run < RUNS; ++run)
    {
        SlottedExperiment experiment = Experiment(scheme, 20, packets, run);
        experiment.packetSize = 8;
        change(experiment);
        const auto result = experiment.Run();
        NC_CHECK_EQ(result.verified, experiment.users);
        means.completion += *result.completion;
        means.rowOps += *result.rowOps / RUNS;
        bound += *result.bound;
    }
    means.completion /= bound;
    return means;
}

void
NearTheBoundWhereGhIsNot()
{
    for (const Change& change : {Change([](auto& e) { e.reportEvery = 8; }),
                                 Change([](auto& e) { e.feedbackDelay = 6; }),
                                 Change([](auto& e) { e.feedbackErasures = RandomLosses(0.9); })})
    {
        const Means hedged = Measure("hedged", 32, change);
        NC_CHECK_RANGE(hedged.completion, 1, 1.02);
        NC_CHECK_RANGE(hedged.rowOps / Measure("sparse", 32, change).rowOps, 0.3, 0.9);
        NC_CHECK(Measure("gh", 32, change).completion > 1.15);
    }
}

void
LargeGenerations()
{
    const Change rare = [](auto& e) {
        e.reportEvery = 64;
        e.feedbackErasures = RandomLosses(0.1);
    };
    const Means hedged = Measure("hedged", 256, rare);
    NC_CHECK_RANGE(hedged.completion, 1, 1.01);
    NC_CHECK_RANGE(hedged.rowOps / Measure("sparse", 256, rare).rowOps, 0.2, 0.6);
}

void
LittleLoss()
{
    // Few coded packets must then cover all, and the weight of sparse is too low.
    const Change clean = [](auto& e) {
        e.erasures = RandomLosses(0.05);
        e.reportEvery = 32;
    };
    NC_CHECK_RANGE(Measure("hedged", 96, clean).completion, 1, 1.015);
    NC_CHECK(Measure("sparse", 96, clean).completion > 1.03);
}

void
SmallFields()
{
    for (const uint32_t q : {2, 4})
    {
        const Change small = [q](auto& e) {
            e.fieldSize = q;
            e.reportEvery = 4;
        };
        NC_CHECK_RANGE(Measure("hedged", 32, small).completion, 1, 1.025);
    }
}

void
SilentUserInAnOutage()
{
    // The source never hears from user 0, and long believes that it has finished.
    const Change outage = [](auto& e) {
        e.erasures = CreateObject<ScriptedLosses>(
            [](uint32_t user, uint64_t i) { return user == 0 && i > 40 && i < 400; },
            0.3);
        e.feedbackErasures = CreateObject<ScriptedLosses>(
            [](uint32_t user, uint64_t i) { return user == 0 && i < 70; });
        e.reportEvery = 8;
        e.patience = 2000;
    };
    NC_CHECK_RANGE(Measure("hedged", 64, outage).completion, 1, 1.02);

    SlottedExperiment experiment = Experiment("hedged", 20, 64);
    outage(experiment);
    const auto sent = Record(experiment);
    NC_CHECK(std::all_of(sent.begin() + 200, sent.end(), [](const CodingVector& vector) {
        return vector.GetWeight() >= 3 && vector.GetWeight() <= 20;
    }));
}

Suite g_suite("coded-broadcast-hedged",
              {{"a packet is innovative to every unfinished best case",
                InnovativeToEveryUnfinishedBestCase},
               {"it is GH with perfect feedback", GhWithPerfectFeedback},
               {"it is sparse with no feedback", SparseWithNoFeedback},
               {"it stays near the bound where GH does not", NearTheBoundWhereGhIsNot},
               {"a large generation costs about half of sparse's work", LargeGenerations},
               {"it adapts to little loss", LittleLoss},
               {"fields with fewer elements than users", SmallFields},
               {"a long silence neither starves a user nor turns dense", SilentUserInAnOutage}});

} // namespace
} // namespace ns3::nc::test

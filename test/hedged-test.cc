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
    for (uint32_t run = 0; run < 24; ++run)
    {
        // With q = K there is no room for luck: a random coefficient fails once in q times.
        const uint32_t q = 3 + run % 3;
        const Context context(Text("q=", q, " run=", run));
        const auto isLost = [run](uint32_t user, uint64_t index) {
            return std::mt19937(index * 1000 + run * 10 + user)() % 100 < 45;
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

Suite g_suite("coded-broadcast-hedged",
              {{"a packet is innovative to every unfinished best case",
                InnovativeToEveryUnfinishedBestCase}});

} // namespace
} // namespace ns3::nc::test

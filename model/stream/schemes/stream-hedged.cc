/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "ns3/double.h"
#include "ns3/nc-hitting-set.h"
#include "ns3/nc-stream-scheme.h"
#include "ns3/nc-work.h"

#include <cmath>
#include <cstdlib>

namespace ns3::nc
{
static double Env(const char* n, double d) { auto* v = getenv(n); return v ? atof(v) : d; }

/**
 * Blind repairs for what most sinks lose, and sparse answers for the rest.
 *
 * For each batch it chooses the blind repairs and the rounds of reports that take the least air,
 * among those that are likely enough to bring every symbol in time.
 */
class StreamHedged : public StreamScheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::nc::StreamHedged")
                .SetParent<StreamScheme>()
                .SetGroupName("CodedBroadcast")
                .AddConstructor<StreamHedged>()
                .AddAttribute("Risk",
                              "The chance that it accepts of a datagram being late at a sink.",
                              DoubleValue(Env("RISK", 5e-4)),
                              MakeDoubleAccessor(&StreamHedged::m_risk),
                              MakeDoubleChecker<double>(1e-6, 0.5));
        return tid;
    }

    bool UsesReports() const override
    {
        return true;
    }

    Batch PlanBatch(const StreamState& state) override
    {
        // Many alike sinks are often short, and one weak sink among strong ones is seldom so. The
        // reports show how many alike sinks the audience amounts to.
        m_reported += state.shortfalls - std::exchange(m_shortfalls, state.shortfalls);
        const double sinks = std::max((m_reported + 1) / (m_expected + 1.0 / (state.audience + 1)), 1.0);

        Plan best;
        for (int64_t rounds = state.reliable ? MOST_ROUNDS : 0; rounds <= MOST_ROUNDS; ++rounds)
        {
            const Time lead = state.round * rounds + state.interval;
            if (rounds > 0 && !state.reliable && (lead > state.life || state.reportLoss == 1))
            {
                break;
            }
            const Plan plan = Weigh(state, sinks, rounds, state.reliable ? lead : Max(state.life - lead, Time()));
            best = plan.cost < best.cost ? plan : best;
        }
        const double memory = std::min(1 - 1 / Env("MEM",64), 32 / (m_reported + 1));
        m_reported *= memory;
        m_expected = (m_expected + best.chance) * memory;
        m_share = std::min(best.share, std::max(0.95 / state.load - 1, 0.0));
        m_call = best.call;
        if (Env("B", -1) >= 0) { m_share = Env("B", 0); m_call = state.life - state.round * (int64_t)Env("R", 4) - state.interval; }
        if (Env("V", 0)) std::cerr << state.now.GetSeconds() << " p " << state.loss.rate << " N " << state.loss.packets << " beta " << state.loss.burstiness << " g " << state.reportLoss << " K " << sinks << " round " << state.round.GetSeconds() << " call " << m_call.GetSeconds() << " b " << m_share << " q " << best.chance << "\n";
        return {Seconds(m_call.GetSeconds() * Env("BATCH", 0.3)), m_call};
    }

    std::optional<StreamRepair> Next(const StreamState& state) override
    {
        if (!m_repairs.Take(state, m_share, m_call))
        {
            return std::nullopt;
        }
        const uint32_t alive = state.reliable ? state.CountYounger(m_call * 2) : state.births.size();
        const uint32_t symbols = std::clamp(alive, 1U, 2 * MOST_UNCALLED);
        return StreamRepair{state.GetEnd() - symbols, Mix(symbols)};
    }

    Time GetWakeTime(const StreamState& /* state */) const override
    {
        return m_repairs.GetWakeTime();
    }

    std::vector<CodingVector> Answer(const StreamNeeds& needs) override
    {
        const Field& field = Field::Get(256);
        const Draw draw = [this](uint32_t limit) { return GetRandom().GetInteger(0, limit - 1); };
        const uint32_t symbols = needs.spaces[0].GetSupport().size();
        std::vector<NullSpace> spaces = needs.spaces;
        std::vector<CodingVector> answers;
        while (answers.size() < needs.most)
        {
            NullSpaces lacking;
            PacketSet spare(symbols);
            for (size_t sink = 0; sink < spaces.size(); ++sink)
            {
                if (spaces[sink].GetDimension() > 0)
                {
                    lacking.push_back(&spaces[sink]);
                }
                else if (answers.size() < needs.spaces[sink].GetDimension() + needs.spares[sink])
                {
                    spare |= needs.spaces[sink].GetFreePackets();
                }
            }
            if (lacking.empty() && spare.none())
            {
                break;
            }
            // A dense answer also serves the sinks that are about to report, and so silences them.
            CodingVector answer;
            if (needs.crowded)
            {
                answer = Mix(symbols);
            }
            else if (spare.none())
            {
                answer = AssignSequentially(field, lacking, GreedyHittingSet(lacking));
            }
            else
            {
                // A spare must stand in for any answer that is lost, so its factors are random.
                for (const uint32_t packet : ListPackets(lacking.empty() ? spare : spare | GreedyHittingSet(lacking)))
                {
                    answer.Set(packet, 1 + draw(255));
                }
            }
            for (NullSpace& space : spaces)
            {
                space.Add(answer);
            }
            answers.push_back(std::move(answer));
        }
        return answers;
    }

  private:
    /// More rounds than these would gain nothing, unless nearly all packets are lost.
    static constexpr int64_t MOST_ROUNDS = 12;

    /// A longer window would save little air, and cost more decoding.
    static constexpr uint32_t MOST_UNCALLED = 64;

    /// A way to protect a batch.
    struct Plan
    {
        Time call;
        double share{0};        ///< blind repairs for each symbol
        double chance{0};       ///< that a sink is short at the call
        double cost{INFINITY}; ///< in packets for each symbol
    };

    /// @return the cheapest plan for so many \p sinks that calls by this \p age, for \p rounds
    Plan Weigh(const StreamState& state, double sinks, int64_t rounds, Time age) const
    {
        if (state.CountYounger(age) > MOST_UNCALLED)
        {
            age = state.now - *(state.births.end() - MOST_UNCALLED);
        }
        const double symbols = std::clamp<double>(state.CountYounger(age) + state.waiting, 1, MOST_UNCALLED);
        const auto chances = state.loss.GetShortfalls(symbols);
        const double failure = state.reliable ? 0 : std::pow(state.GetRoundFailure(), rounds);
        Plan best;
        double answers = 0;
        for (size_t blind = chances.size(); blind-- > 0;)
        {
            // One more answer is needed if any sink is still short, and each such sink reports.
            const double chance = chances[blind];
            answers += 1 - std::pow(1 - chance, sinks);
            const double waste = 1 + Env("W", 1) * (1 - 1 / sinks);
            const double cost = (blind + waste * answers + Env("C", 3) * state.reportCost * sinks * chance) / symbols;
            if (best.cost < INFINITY && chance * failure > m_risk)
            {
                break;
            }
            best = cost < best.cost ? Plan{age, blind / symbols, chance, cost} : best;
        }
        CountSteps(100 * chances.size());
        return best;
    }

    double m_risk{0};
    double m_share{0}; ///< of the present batch
    Time m_call;       ///< likewise
    SlidingRepairs m_repairs;
    uint64_t m_shortfalls{0}; ///< StreamState::shortfalls at the last batch
    double m_reported{0};     ///< shortfalls in recent batches
    double m_expected{0};     ///< of one sink in those batches
};

NS_OBJECT_ENSURE_REGISTERED(StreamHedged);

} // namespace ns3::nc

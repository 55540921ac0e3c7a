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
#include <utility>

namespace ns3::nc
{
namespace
{

/// More rounds than these would gain nothing, unless nearly all packets are lost.
constexpr int64_t MOST_ROUNDS = 12;

/// A symbol is called once so many have followed it. More would save little air, and cost decoding.
constexpr uint32_t MOST_UNCALLED = 64;

/// The symbols from the first of a batch until its call.
struct Run
{
    double symbols{0};
    double frames{0};
    Time last; ///< the birth of the last frame, less that of the first

    /// @return the age of the first when the last packet leaves, with this \p share of repairs
    Time GetEnd(double share, Time interval) const
    {
        return last +
               Seconds(std::ceil(symbols / frames * (1 + share) - 1) * interval.GetSeconds());
    }
};

/// @return the runs whose last frame comes within this \p age, the shortest first, if the frames to
/// come are like the last ones
std::vector<Run>
Foresee(const StreamState& state, Time age)
{
    std::vector<Run> runs;
    Run run{std::min<double>(state.waiting, MOST_UNCALLED - 1), 0, {}};
    const auto end = state.births.rend();
    for (auto birth = state.births.rbegin(); birth != end && run.symbols < MOST_UNCALLED;)
    {
        const auto next = std::upper_bound(birth, end, *birth, std::greater());
        run = {std::min<double>(run.symbols + (next - birth), MOST_UNCALLED),
               run.frames + 1,
               state.births.back() - *birth};
        if (run.last > age)
        {
            break;
        }
        runs.push_back(run);
        birth = next;
    }
    return runs;
}

} // namespace

/**
 * Blind repairs for what most sinks lose, and sparse answers for the rest.
 *
 * For each batch it chooses the blind repairs and the time of the call that take the least air,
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
                              DoubleValue(5e-4),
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
        // One weak sink among strong ones is short less often than many weak ones. The recent
        // reports show how many alike sinks the audience amounts to.
        m_reported += state.shortfalls - std::exchange(m_shortfalls, state.shortfalls);
        const double sinks =
            std::max((m_reported + 1) / (m_expected + 1.0 / (state.audience + 1)), 1.0);

        // An earlier call leaves more rounds, which pays only while the risk decides the plan.
        const Time latest =
            state.reliable ? Min(state.round * MOST_ROUNDS, state.life / 4) : state.life;
        const std::vector<Run> runs = Foresee(state, latest);
        m_plan = {};
        bool risky = true;
        Time tried = Time::Max();
        for (auto run = runs.rbegin(); risky && run != runs.rend(); ++run)
        {
            if (run->last + Min(state.round, state.life / 8) / 2 < tried || run->frames == 1)
            {
                const Plan plan = Weigh(state, sinks, *run);
                m_plan = IsBetter(plan, m_plan) ? plan : m_plan;
                risky = plan.risky;
                tried = run->last;
            }
        }
        if (!m_plan.calls)
        {
            return {m_plan.call / 4, Time::Max()};
        }
        const double memory = std::min(63.0 / 64, 32 / (m_reported + 1));
        m_reported *= memory;
        m_expected = (m_expected + m_plan.chance * (1 - state.reportLoss)) * memory;
        // Symbols that have waited at the source get that time back, as far as the deadline allows.
        const Time spare = state.life / 2 - m_plan.call - state.round * MOST_ROUNDS;
        const Time wait = state.now - state.births.back();
        return {m_plan.call / 4, m_plan.call + std::clamp(spare, Time(), wait)};
    }

    std::optional<StreamRepair> Next(const StreamState& state) override
    {
        if (!m_repairs.Take(state, m_plan.share, m_plan.call))
        {
            return std::nullopt;
        }
        const uint32_t symbols =
            std::clamp(state.CountRecent(m_plan.call * 2), 1U, 2 * MOST_UNCALLED);
        return StreamRepair{state.GetEnd() - symbols, Mix(symbols)};
    }

    Time GetWakeTime(const StreamState& /* state */) const override
    {
        return m_repairs.GetWakeTime();
    }

    std::vector<CodingVector> Answer(const StreamNeeds& needs) override
    {
        const uint32_t symbols = needs.spaces[0].GetSupport().size();
        std::vector<NullSpace> spaces = needs.spaces;
        std::vector<CodingVector> answers;
        while (answers.size() < needs.most)
        {
            NullSpaces lacking;
            PacketSet spare(symbols);
            for (size_t sink = 0; sink < spaces.size(); ++sink)
            {
                const NullSpace& reported = needs.spaces[sink];
                if (spaces[sink].GetDimension() > 0)
                {
                    lacking.push_back(&spaces[sink]);
                }
                else if (answers.size() < reported.GetDimension() + needs.spares[sink])
                {
                    spare |= reported.GetFreePackets();
                }
            }
            if (lacking.empty() && spare.none())
            {
                break;
            }
            // A dense answer also serves the sinks that are about to report, and so silences them.
            answers.push_back(needs.crowded ? Mix(symbols) : Hit(lacking, spare));
            for (NullSpace& space : spaces)
            {
                space.Add(answers.back());
            }
        }
        return answers;
    }

  private:
    /// A way to protect a batch.
    struct Plan
    {
        Time call;
        double share{0};       ///< blind repairs for each symbol
        double chance{0};      ///< that a sink is short at the call
        double late{INFINITY}; ///< the chance that a symbol is late at a sink
        double cost{0};        ///< in packets for each symbol
        bool calls{true};      ///< whether the sinks report at all
        bool risky{false};     ///< whether the risk has ruled out a cheaper one for its run
    };

    bool IsBetter(const Plan& a, const Plan& b) const
    {
        return std::pair(std::max(a.late, m_risk), a.cost) <
               std::pair(std::max(b.late, m_risk), b.cost);
    }

    /// @return the best plan for so many \p sinks that calls after this \p run
    Plan Weigh(const StreamState& state, double sinks, const Run& run) const
    {
        // The repairs must fit on the link, and a link that has fallen behind must catch up.
        const double n = run.symbols;
        const double interval = state.interval.GetSeconds();
        const double lag = (state.now - state.births.back()).GetSeconds() / interval;
        const double room = state.reliable ? INFINITY : 0.97 * n / state.load - n - lag / 12;
        const double inTime =
            ((state.life - run.last).GetSeconds() / interval + 1) * run.frames - n;
        const double most = std::max(std::min(inTime, room), 0.0);
        const auto chances = state.loss.GetShortfalls(n);
        Plan best;
        double cheapest = INFINITY;
        double answers = 0;
        double beyond = 0; // the mean of the losses beyond the blind repairs
        for (size_t blind = chances.size(); blind-- > 0;)
        {
            // A further answer is needed if any sink is still short. Answers for several sinks
            // take about twice as many packets, since their reports do not all arrive together.
            const double chance = chances[blind];
            beyond += chance;
            answers += (1 - std::pow(1 - chance, sinks)) * (2 - 1 / sinks);
            if (blind > most)
            {
                continue;
            }
            // The call follows the repairs of a frame. The sinks then have all that can still come
            // before it, and their reports find the link free.
            Plan plan{Min(run.GetEnd(blind / n, state.interval),
                          state.reliable ? state.life / 2 : state.life),
                      blind / n,
                      chance};
            const double rounds =
                std::floor((state.life - plan.call).GetSeconds() / state.round.GetSeconds());
            const double feedback = answers + 2 * state.reportCost * sinks * chance;
            // Sinks are not called if the answers would be too late. Some may find no room on the
            // link.
            plan.calls = state.reliable || (rounds > 0 && state.reportLoss < 1);
            const double unserved = std::clamp(1 - (room - blind) / feedback, 0.0, 1.0);
            const double failure =
                state.reliable ? 0 : std::max(std::pow(state.GetRoundFailure(), rounds), unserved);
            const double weakest = std::max(sinks / (state.audience + 1), 1.0);
            plan.late = weakest * failure * (chance * blind + beyond) / (n + blind);
            plan.cost = (blind + plan.calls * feedback) / n;
            best = IsBetter(plan, best) ? plan : best;
            cheapest = std::min(cheapest, plan.cost);
        }
        CountSteps(200 * chances.size());
        best.risky = best.late > m_risk || cheapest < best.cost;
        return best;
    }

    /// @return a sparse combination that is innovative to the \p lacking, and has the \p spare
    /// symbols
    CodingVector Hit(const NullSpaces& lacking, const PacketSet& spare)
    {
        if (spare.none())
        {
            return AssignSequentially(Field::Get(256), lacking, GreedyHittingSet(lacking));
        }
        // A spare must stand in for any answer that is lost, so its coefficients are random.
        const Draw draw = [this](uint32_t limit) { return GetRandom().GetInteger(0, limit - 1); };
        if (!lacking.empty())
        {
            return AssignSequentially(Field::Get(256),
                                      lacking,
                                      spare | GreedyHittingSet(lacking),
                                      draw);
        }
        CodingVector answer;
        for (const uint32_t packet : ListPackets(spare))
        {
            answer.Set(packet, 1 + draw(255));
        }
        return answer;
    }

    double m_risk{0};
    Plan m_plan; ///< of the present batch
    SlidingRepairs m_repairs;
    uint64_t m_shortfalls{0}; ///< StreamState::shortfalls at the last batch
    double m_reported{0};     ///< shortfalls in recent batches
    double m_expected{0};     ///< those that one sink should have reported
};

NS_OBJECT_ENSURE_REGISTERED(StreamHedged);

} // namespace ns3::nc

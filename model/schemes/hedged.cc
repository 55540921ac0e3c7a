/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

#include "ns3/nc-work.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <random>
#include <utility>

namespace ns3::nc
{
namespace
{

// The constants in this file were fitted together, once, for all sizes and loss rates.

/// The wasted receptions that one more row operation must save, while all users are unfinished.
constexpr double PRICE = 0.06;

/// The least chance that a user is unfinished. Its link may be worse than it has been.
constexpr double LEAST_CHANCE = 0.01;

/// Below 1, since packets that share their vectors are also left undetermined together.
constexpr double RISK_EXPONENT = 0.8;

/// A user's gaps are worked on from so many standard deviations before its expected finish.
constexpr double LEAD = 1.5;

/// Worths are varied by up to this share, so that equal packets are not always taken together.
constexpr double JITTER = 0.15;

/// @return about the chance that a standard normal variable is below \p z, with longer tails
double
ChanceBelow(double z)
{
    return 1 / (1 + std::exp(-1.7 * z));
}

/// What the source knows of one user.
struct User
{
    User(const Audience& audience, size_t user)
        : number(user),
          confirmed(audience.GetNullSpaces()[user]),
          best(&audience.GetBestCase(user)),
          unconfirmed(audience.GetUnconfirmed(user)),
          reported(audience.GetSent() - unconfirmed),
          loss(audience.GetLossRate(user)),
          shortfall(confirmed->GetDimension() - unconfirmed * (1 - loss))
    {
    }

    /// @return whether it is unfinished even if every unconfirmed packet arrived
    bool IsSure() const
    {
        return best->GetDimension() > 0;
    }

    /// @return the standard deviation of its shortfall, if the variance is raised by \p factor
    double GetSpread(double factor = 1) const
    {
        return std::sqrt(factor * unconfirmed * loss * (1 - loss) + 0.1);
    }

    double GetChanceUnfinished() const
    {
        const double chance = ChanceBelow((shortfall - 0.5) / GetSpread()) + LEAST_CHANCE;
        return IsSure() ? 1 : std::min(chance, 1.0);
    }

    size_t number; ///< in the audience; it breaks ties
    const NullSpace* confirmed;
    const NullSpace* best;
    uint32_t unconfirmed;
    uint32_t reported; ///< the packets before the unconfirmed ones
    double loss;
    double shortfall; ///< the receptions that it is expected to need still; may be negative
};

/// Counts, for each packet, the recent vectors that held it.
class Coverage
{
  public:
    explicit Coverage(const Audience& audience)
        : m_audience(audience),
          m_counts(audience.GetPackets())
    {
    }

    /// Count the latest \p vectors, which must be no fewer than in the last call.
    const std::vector<uint32_t>& Count(uint32_t vectors)
    {
        // The limit keeps the work for a packet from growing with the length of a silence.
        for (; m_vectors < vectors && m_terms < 64 * m_counts.size(); ++m_vectors)
        {
            const CodingVector& vector = m_audience.GetRecent(m_vectors);
            for (const Term& term : vector)
            {
                ++m_counts[term.packet];
            }
            m_terms += vector.GetWeight();
        }
        CountSteps(2 * (m_terms - std::exchange(m_charged, m_terms)));
        return m_counts;
    }

  private:
    const Audience& m_audience;
    std::vector<uint32_t> m_counts;
    uint32_t m_vectors{0};
    size_t m_terms{0};
    size_t m_charged{0}; ///< the terms that have been counted as work
};

/**
 * What each packet is worth to one user, as a term of the vector being built: the chance that it
 * turns a useless reception into a useful one. This falls as the vector gains other such packets.
 */
class Need
{
  public:
    /// The need of a sure \p user: any one packet that its best case lacks, for this \p worth.
    Need(const User& user, double worth)
        : m_support(&user.best->GetSupport()),
          m_short{worth, HUGE_VAL}
    {
    }

    /// The need of any other \p user. \p counts is by packet: the unconfirmed vectors that held it.
    Need(const User& user, const std::vector<uint32_t>& counts)
        : m_support(&user.confirmed->GetSupport())
    {
        // A gap is a packet that the user lacked, and of which it has lost every vector since.
        const auto [least, most] =
            std::minmax_element(m_packets.begin(), m_packets.end(), [&](uint32_t a, uint32_t b) {
                return counts[a] < counts[b];
            });
        const double base = std::pow(user.loss, RISK_EXPONENT);
        std::vector<double> powers{1};
        while (powers.size() <= counts[*most] - counts[*least])
        {
            powers.push_back(std::max(powers.back() * base, TINY));
        }
        const double gapChance = std::max(std::pow(base, counts[*least]), TINY); // at most
        double gaps = 0;
        for (size_t i = 0; i < m_packets.size(); ++i)
        {
            m_risks[i] = powers[counts[m_packets[i]] - counts[*least]];
            gaps += gapChance * m_risks[i];
        }

        // A loss rate that rests on few packets makes the shortfall less certain.
        const double spread = user.GetSpread(1 + user.unconfirmed / (32.0 + user.reported));
        const double z = (user.shortfall - 0.5) / spread;

        // Either the user has enough receptions, and only a term in a gap helps it. It can close
        // only one gap with each reception, so many gaps are the more urgent.
        m_stuck = {ChanceBelow(LEAD - z) * std::max(gaps, 1.0) * gapChance, gapChance};

        // Or it has too few. The more it is short of beyond its gaps, the more packets are still
        // undetermined. Of packets sent uncoded only the lost ones can be; of others, a few more.
        const double surplus = std::max((std::max(user.shortfall, 0.5) + 0.6 * spread) / gaps, 1.0);
        const double lost =
            std::max(user.loss, 1 - double(user.confirmed->GetDimension()) / user.unconfirmed);
        const double undetermined =
            std::min({gapChance * surplus * surplus, user.reported == 0 ? lost : 2 * lost, 1.0});
        m_short = {(ChanceBelow(z) + LEAST_CHANCE) * undetermined, undetermined};
    }

    /// Bring this user's part of the \p worths, which are by packet, up to date.
    /// @return the steps of work that this takes, with the call that has led to it
    uint64_t Update(std::vector<double>& worths)
    {
        const double change = m_short.worth + m_stuck.worth - m_counted;
        m_counted = m_short.worth + m_stuck.worth;
        for (size_t i = 0; i < m_packets.size(); ++i)
        {
            worths[m_packets[i]] += change * m_risks[i];
        }
        return 40 + 2 * m_packets.size();
    }

    /// Note that the vector holds \p packet with \p chance. @return whether that concerns the user
    bool Take(uint32_t packet, double chance)
    {
        if (m_counted == 0 || !(*m_support)[packet])
        {
            return false;
        }
        const auto place = std::lower_bound(m_packets.begin(), m_packets.end(), packet);
        const double risk = chance * m_risks[place - m_packets.begin()];
        m_short.worth *= std::exp(-risk * m_short.hits);
        m_stuck.worth *= std::exp(-risk * m_stuck.hits);
        return true;
    }

  private:
    /// One reason why the user may be unfinished, and what a packet of risk 1 then does.
    struct Case
    {
        double worth;
        double hits; ///< the vector stays useless with chance exp(-hits)
    };

    static constexpr double TINY = 1e-30; ///< stands for smaller chances, to avoid underflow

    const PacketSet* m_support;
    std::vector<uint32_t> m_packets = ListPackets(*m_support);

    /// For each of them, its chance of being a gap, as a share of the highest such chance.
    std::vector<double> m_risks = std::vector<double>(m_packets.size(), 1);
    Case m_short{};
    Case m_stuck{};
    double m_counted{0}; ///< the worth that Update() last added
};

/// @return what a packet must be worth to the \p users, in sum, to become a term
double
GetPrice(const std::vector<User>& users)
{
    // Each unfinished user pays a row operation for a term. And when few of them are left, a
    // wasted reception is likely to delay the end for all, which weighs more than a user's own.
    double unfinished = 0;
    for (const User& user : users)
    {
        unfinished += user.GetChanceUnfinished();
    }
    const double crowd = 1 + unfinished / 3;
    return PRICE * unfinished / (1 + 2.0 * users.size() / (crowd * crowd));
}

/// A packet that may still become a term.
struct Candidate
{
    uint32_t packet;
    float jitter; ///< multiplies its worth
};

/**
 * Drop the \p candidates whose \p worths are below \p price, since worths only fall.
 * @return the best of the others, which is dropped too
 */
std::optional<uint32_t>
TakeBest(std::vector<Candidate>& candidates, const std::vector<double>& worths, double price)
{
    auto end = candidates.begin();
    auto best = end;
    double most = 0;
    for (const Candidate candidate : candidates)
    {
        const double worth = worths[candidate.packet] * candidate.jitter;
        if (worth > most && worth >= price)
        {
            best = end;
            most = worth;
        }
        *end = candidate;
        end += worth >= price; // A branch here would often be mispredicted.
    }
    candidates.erase(end, candidates.end());
    if (candidates.empty())
    {
        return std::nullopt;
    }
    const uint32_t packet = best->packet;
    candidates.erase(best);
    return packet;
}

/// @return the packets that are worth their price; they meet the best case of every sure user
PacketSet
ChooseSupport(const Audience& audience, std::vector<User> users, const Draw& draw)
{
    const double price = GetPrice(users);
    std::sort(users.begin(), users.end(), [](const User& a, const User& b) {
        return std::pair(a.unconfirmed, a.number) < std::pair(b.unconfirmed, b.number);
    });
    Coverage coverage(audience);
    std::vector<Need> needs;
    needs.reserve(users.size());
    std::vector<double> worths(audience.GetPackets());
    uint64_t steps = 14 * worths.size();
    for (const User& user : users)
    {
        // A sure user by itself pays for a packet, whatever the jitter.
        needs.push_back(user.IsSure() ? Need(user, price / (1 - 1.1 * JITTER))
                                      : Need(user, coverage.Count(user.unconfirmed)));
        steps += 4 * needs.back().Update(worths); // It takes three times as long to make a need.
    }

    std::vector<Candidate> candidates(worths.size());
    for (uint32_t packet = 0; packet < worths.size(); ++packet)
    {
        candidates[packet] = {packet, static_cast<float>(1 + JITTER * (draw(1024) / 512.0 - 1))};
    }
    // In GF(2), half of the chosen packets will get the coefficient zero.
    const double kept = audience.GetField().GetOrder() == 2 ? 0.5 : 1;
    PacketSet support(worths.size());
    while (const auto best = TakeBest(candidates, worths, support.any() ? price : 0))
    {
        support.set(*best);
        steps += 4 * (needs.size() + candidates.size());
        for (Need& need : needs)
        {
            if (need.Take(*best, kept))
            {
                steps += need.Update(worths);
            }
        }
    }
    CountSteps(steps);
    return support;
}

/// @return a state that the \p user may be in if it has not finished
NullSpace
GuessState(const Audience& audience, const User& user, const Draw& draw)
{
    NullSpace state = *user.confirmed;
    const double arrived = std::min(1 - user.loss, (state.GetDimension() - 1.0) / user.unconfirmed);
    for (uint32_t age = user.unconfirmed; age-- > 0 && state.GetDimension() > 1;)
    {
        if (draw(1024) < 1024 * arrived)
        {
            state.Add(audience.GetRecent(age));
        }
    }
    return state;
}

} // namespace

/**
 * GH for feedback that is lost, late or rare. This scheme is not from the paper.
 *
 * A user's true state lies between what it has confirmed and its best case, in which every
 * unconfirmed packet arrived. If even the best case is unfinished, the user is "sure": a vector
 * that is innovative to the best case is innovative to every state, and GH finds one. For any
 * other user, each further term makes the vector more likely to be useful, and costs a row
 * operation. Terms are added greedily while they are worth that price.
 */
class Hedged : public Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::Hedged")
                                .SetParent<Scheme>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<Hedged>();
        return tid;
    }

    Hedged()
        : m_blind(Create("sparse"))
    {
        m_blind->SetAttribute("Weight", UintegerValue(0));
    }

    Traits GetTraits() const override
    {
        return {Reports::OCCASIONAL, FieldSize::LARGE, Decoding::INACTIVATION, true, true};
    }

    CodingVector Next(const Audience& audience) override
    {
        const Field& field = audience.GetField();
        std::vector<User> users;
        users.reserve(audience.GetNullSpaces().size());
        bool fresh = true;                     // whether the users' states are known exactly
        bool blind = !audience.HasLossRates(); // whether nothing is known, not even a loss rate
        while (users.size() < audience.GetNullSpaces().size())
        {
            const User& user = users.emplace_back(audience, users.size());
            fresh = fresh && user.unconfirmed == 0;
            blind =
                blind && !user.IsSure() && user.confirmed->GetDimension() == audience.GetPackets();
        }
        CountSteps(60 * users.size());
        if (blind)
        {
            return m_blind->Next(audience);
        }

        // A small field cannot serve everyone. It serves the first states, so the slowest lead.
        std::sort(users.begin(), users.end(), [](const User& a, const User& b) {
            return std::pair(a.shortfall / (a.loss - 1), a.number) <
                   std::pair(b.shortfall / (b.loss - 1), b.number);
        });
        NullSpaces states;
        for (const User& user : users)
        {
            if (user.IsSure())
            {
                states.push_back(user.best);
            }
        }
        const auto assign = field.GetOrder() == 2 ? SolveEquations : AssignSequentially;
        if (fresh)
        {
            return assign(field, states, GreedyHittingSet(states), {});
        }

        // One draw from the stream seeds the many that a packet needs.
        std::minstd_rand random(GetRandom().GetInteger(1, INT32_MAX - 1));
        const Draw draw = [&](uint32_t limit) { return uint64_t{random()} * limit >> 31; };
        const PacketSet support = states.size() == users.size()
                                      ? GreedyHittingSet(states)
                                      : ChooseSupport(audience, users, draw);

        // Random coefficients cancel once in q times. In a small field, a guess at a user's state
        // avoids some of that, unless the user has been silent for too long to guess.
        std::deque<NullSpace> guesses;
        for (const User& user : users)
        {
            if (field.GetOrder() <= 16 && !user.IsSure() && user.unconfirmed <= 32)
            {
                states.push_back(&guesses.emplace_back(GuessState(audience, user, draw)));
            }
        }
        return assign(field, states, support, draw);
    }

  private:
    void DoAssignStreams(int64_t stream) override
    {
        m_blind->AssignStreams(stream);
    }

    Ptr<Scheme> m_blind; ///< what to send while nothing is known
};

NS_OBJECT_ENSURE_REGISTERED(Hedged);

} // namespace ns3::nc

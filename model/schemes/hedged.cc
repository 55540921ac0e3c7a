/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc
{

/**
 * GH for feedback that is lost, late or rare. This scheme is not from the paper.
 *
 * A user's true state lies between what it has confirmed and its best case, in which every
 * unconfirmed packet arrived. The vector is made innovative to:
 * - the best case, if even that is unfinished. This covers every state the user can be in;
 * - otherwise, samples of its unfinished states. Each is hit in several packets, more as the
 *   silence lengthens, so that the states near it are hit too;
 * - after a long silence, all its states at once: the vector takes in enough packets to complete
 *   the user, with random coefficients, as RLNC would. This bounds the work.
 *
 * The constants were fitted in the slotted model at N = 32, K = 40 and 30% loss.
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

    Traits GetTraits() const override
    {
        return {Reports::OCCASIONAL, FieldSize::LARGE, Decoding::ELIMINATION, true, true};
    }

    CodingVector Next(const Audience& audience) override
    {
        const Field& field = audience.GetField();
        const NullSpaces& confirmed = audience.GetNullSpaces();
        const uint32_t seed = GetRandom().GetInteger(0, INT32_MAX);
        uint32_t least = UINT32_MAX;
        uint32_t most = 0;
        for (size_t user = 0; user < confirmed.size(); ++user)
        {
            least = std::min(least, audience.GetUnconfirmed(user));
            most = std::max(most, audience.GetUnconfirmed(user));
        }
        if (least == audience.GetSent()) // Nobody has said anything.
        {
            return CodingVector::Random(field, audience.GetPackets(), seed);
        }

        m_states.clear();
        m_demands.clear();
        std::vector<Doubt> doubts;
        PacketSet support(audience.GetPackets());
        for (size_t user = 0; user < confirmed.size(); ++user)
        {
            if (const NullSpace& best = audience.GetBestCase(user); best.GetDimension() > 0)
            {
                Require(best, 1);
            }
            else if (CountUnconfirmedCoded(audience, user) > LONG_SILENCE)
            {
                support |= confirmed[user]->GetFreePackets();
            }
            else
            {
                doubts.push_back({user, ChanceUnfinished(audience, user)});
            }
        }
        SplitMix random{seed};
        RequireSamples(audience, doubts, random);
        MeetGreedily(m_demands, support);

        // Random coefficients also suit the states not thought of. If there are none, this is GH.
        const Draw draw = most > 0 ? [&](uint32_t limit) { return random.Below(limit); } : Draw();
        return field.GetOrder() == 2 ? SolveEquations(field, m_states, support, draw)
                                     : AssignSequentially(field, m_states, support, draw);
    }

  private:
    /// Unconfirmed coded packets beyond which a user's states are no longer sampled.
    static constexpr uint32_t LONG_SILENCE = 64;

    /// The least number of samples that the users in doubt share.
    static constexpr double SAMPLES = 32;

    /// The SplitMix64 generator: samples take more draws than an ns-3 stream gives cheaply.
    struct SplitMix
    {
        uint64_t state;

        double Uniform()
        {
            uint64_t z = state += 0x9e3779b97f4a7c15;
            z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
            z = (z ^ z >> 27) * 0x94d049bb133111eb;
            return static_cast<double>((z ^ z >> 31) >> 11) * 0x1p-53;
        }

        uint32_t Below(uint32_t limit)
        {
            return static_cast<uint64_t>(Uniform() * 0x1p32) * limit >> 32;
        }
    };

    /// A user who may have finished.
    struct Doubt
    {
        size_t user;
        double chance; ///< that it has not
    };

    /// Have the next vector be innovative to \p state, and meet its support in \p hits packets.
    void Require(const NullSpace& state, uint32_t hits)
    {
        m_states.push_back(&state);
        m_demands.push_back({&state.GetSupport(), hits});
    }

    static uint32_t CountUnconfirmedCoded(const Audience& audience, size_t user)
    {
        return std::min(audience.GetUnconfirmed(user), audience.GetSent() - audience.GetPackets());
    }

    /// @return in how many packets to hit each sample of \p user
    static uint32_t CountHits(const Audience& audience, size_t user)
    {
        // Unconfirmed uncoded packets count for less: they leave a support that is easy to hit.
        const double coded = CountUnconfirmedCoded(audience, user);
        const double silence = coded + std::min(audience.GetUnconfirmed(user) - coded, 32.0) / 4;
        return 1 + silence / 5.5 + silence * silence / 500;
    }

    /// @return the chance that fewer of the unconfirmed packets arrived than \p user needed
    static double ChanceUnfinished(const Audience& audience, size_t user)
    {
        // The normal approximation will do, since this only shares out the samples.
        const double loss = audience.GetLossRate(user);
        const double mean = audience.GetUnconfirmed(user) * (1 - loss);
        const double excess = mean - audience.GetNullSpaces()[user]->GetDimension() + 0.5;
        return std::max(0.5 * std::erfc(excess / std::sqrt(2 * mean * loss)), 1e-12);
    }

    /// Require samples of the states of the users in \p doubts.
    void RequireSamples(const Audience& audience,
                        const std::vector<Doubt>& doubts,
                        SplitMix& random)
    {
        // A user who is unlikely to be unfinished is the one who would then finish last, so the
        // shares go by the root of the chance.
        double shares = 0;
        for (const Doubt& doubt : doubts)
        {
            shares += std::sqrt(doubt.chance);
        }
        const double samples = std::max(SAMPLES, shares);
        if (!doubts.empty() && m_samples.size() < samples + 2)
        {
            m_samples.resize(samples + 2, *audience.GetNullSpaces()[0]);
        }
        auto sample = m_samples.begin();
        double due = random.Uniform();
        for (const auto& [user, chance] : doubts)
        {
            due += samples * std::sqrt(chance) / shares;
            const uint32_t count = due;
            due -= count;
            const NullSpace& confirmed = *audience.GetNullSpaces()[user];
            if (confirmed.GetDimension() == 1 && count > 0) // Its only unfinished state.
            {
                Require(confirmed, CountHits(audience, user));
                continue;
            }
            for (const auto end = sample + count; sample != end; ++sample)
            {
                DrawState(audience, user, random, *sample);
                Require(*sample, CountHits(audience, user));
            }
        }
    }

    /// Set \p state to one that \p user may be in, given that it has not finished.
    void DrawState(const Audience& audience, size_t user, SplitMix& random, NullSpace& state)
    {
        state = *audience.GetNullSpaces()[user];
        const double loss = audience.GetLossRate(user);
        m_arrived.clear();
        for (uint32_t age = audience.GetUnconfirmed(user); age-- > 0;)
        {
            if (random.Uniform() >= loss)
            {
                m_arrived.push_back(age);
            }
        }
        // Keep a uniform subset of them that is too small to finish the user.
        uint32_t room = state.GetDimension() - 1;
        for (size_t i = 0; i < m_arrived.size(); ++i)
        {
            if (random.Below(m_arrived.size() - i) < room)
            {
                room -= state.Add(audience.GetRecent(m_arrived[i]));
            }
        }
    }

    // These last for one packet. They are members only to keep their memory.
    NullSpaces m_states; ///< the sure ones first, which the assignment favours
    std::vector<Demand> m_demands;
    std::vector<NullSpace> m_samples;
    std::vector<uint32_t> m_arrived;
};

NS_OBJECT_ENSURE_REGISTERED(Hedged);

} // namespace ns3::nc

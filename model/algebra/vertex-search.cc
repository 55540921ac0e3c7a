/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-hitting-set.h"
#include "nc-work.h"

#include <algorithm>

namespace ns3::nc
{
namespace
{

/**
 * The part of the IDNC graph that is still in play, without its edges.
 *
 * Let S(l) be the summed urgency of the vertices of packet l, and H(j, l) that of those among
 * them whose user holds j. The neighbours of (i, j) then sum to S(j), less i's own urgency, plus
 * H(j, l) for every l that i holds. Only S, H's complement and their row sums are stored.
 */
class Graph
{
  public:
    Graph(const SetFamily& wants, const std::vector<int64_t>& urgencies)
        : m_packets(wants[0]->size()),
          m_ofPacket(m_packets),
          m_ofWanters(m_packets),
          m_pairs(m_packets * m_packets)
    {
        CountSteps(m_pairs.size() / 4);
        m_users.reserve(wants.size());
        for (size_t i = 0; i < wants.size(); ++i)
        {
            const auto wanted = ListPackets(*wants[i]);
            m_users.push_back({wants[i], urgencies[i], wanted, wanted});
            for (const uint32_t packet : wanted)
            {
                Count(m_users.back(), packet, urgencies[i]);
            }
        }
    }

    /// @return whether some vertex has a packet that is not among the \p chosen
    bool OffersMoreThan(const PacketSet& chosen) const
    {
        return std::any_of(m_users.begin(), m_users.end(), [&](const User& user) {
            return std::any_of(user.vertices.begin(), user.vertices.end(), [&](uint32_t packet) {
                return !chosen[packet];
            });
        });
    }

    /// Cut the graph down to the neighbours of its heaviest vertex. @return that vertex's packet
    uint32_t TakeHeaviest()
    {
        const auto [taker, taken] = FindHeaviest();
        for (User& user : m_users)
        {
            const auto isStranger = [&, taker = taker, taken = taken](uint32_t packet) {
                const bool adjacent =
                    &user != taker &&
                    (packet == taken || (!(*user.wants)[taken] && !(*taker->wants)[packet]));
                if (!adjacent)
                {
                    Count(user, packet, -user.urgency);
                }
                return !adjacent;
            };
            auto& vertices = user.vertices;
            vertices.erase(std::remove_if(vertices.begin(), vertices.end(), isStranger),
                           vertices.end());
        }
        return taken;
    }

  private:
    struct User
    {
        const PacketSet* wants;
        int64_t urgency;
        std::vector<uint32_t> wanted;   ///< the members of wants
        std::vector<uint32_t> vertices; ///< those of them still in play
    };

    /// Add \p urgency to the sums that the vertex of \p user and \p packet is part of.
    void Count(const User& user, uint32_t packet, int64_t urgency)
    {
        CountSteps(15 + 3 * user.wanted.size());
        m_total += urgency;
        m_ofPacket[packet] += urgency;
        for (const uint32_t wanted : user.wanted)
        {
            m_ofWanters[wanted] += urgency;
            m_pairs[wanted * m_packets + packet] += urgency;
        }
    }

    std::pair<const User*, uint32_t> FindHeaviest() const
    {
        std::pair<const User*, uint32_t> heaviest{};
        double most = -1;
        for (const User& user : m_users)
        {
            if (user.vertices.empty())
            {
                continue;
            }
            CountSteps((user.vertices.size() + 1) * (10 + user.wanted.size()));
            int64_t held = m_total; // the vertices of the packets that this user holds
            for (const uint32_t wanted : user.wanted)
            {
                held -= m_ofPacket[wanted];
            }
            for (const uint32_t packet : user.vertices)
            {
                int64_t sum = m_ofPacket[packet] - user.urgency + held - m_ofWanters[packet];
                for (const uint32_t wanted : user.wanted)
                {
                    sum += m_pairs[packet * m_packets + wanted];
                }
                const double weight = static_cast<double>(user.urgency) * static_cast<double>(sum);
                if (weight > most)
                {
                    most = weight;
                    heaviest = {&user, packet};
                }
            }
        }
        return heaviest;
    }

    size_t m_packets;
    std::vector<User> m_users;
    int64_t m_total{0};               ///< the urgency of all vertices
    std::vector<int64_t> m_ofPacket;  ///< S
    std::vector<int64_t> m_ofWanters; ///< by j: the urgency of the vertices whose user wants j
    std::vector<int64_t> m_pairs;     ///< by j and l: S(l) - H(j, l)
};

} // namespace

PacketSet
SearchVertices(const SetFamily& wants, const std::vector<int64_t>& urgencies)
{
    Graph graph(wants, urgencies);
    PacketSet chosen(wants[0]->size());
    while (graph.OffersMoreThan(chosen))
    {
        chosen.set(graph.TakeHeaviest());
    }
    return chosen;
}

} // namespace ns3::nc

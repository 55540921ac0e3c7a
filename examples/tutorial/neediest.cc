/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * The tutorial's scheme. Name this file in CODED_BROADCAST_SCHEMES to add it to the main programs.
 */

#include "ns3/nc-scheme.h"
#include "ns3/uinteger.h"

#include <functional>
#include <map>

using namespace ns3;

/// Codes only for the users who lack the most packets.
class Neediest : public nc::Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("Neediest")
                                .SetParent<nc::Scheme>()
                                .AddConstructor<Neediest>()
                                .AddAttribute("Served",
                                              "How many users each packet is made for.",
                                              UintegerValue(4),
                                              MakeUintegerAccessor(&Neediest::m_served),
                                              MakeUintegerChecker<uint32_t>(1, 256));
        return tid;
    }

    nc::CodingVector Next(const nc::Audience& audience) override
    {
        // 1. Choose the users. The dimension of a null space is the number of packets lacking.
        std::multimap<double, const nc::NullSpace*, std::greater<>> byNeed;
        for (const nc::NullSpace* user : audience.GetNullSpaces())
        {
            byNeed.emplace(user->GetDimension(), user);
        }
        nc::NullSpaces users;
        for (auto next = byNeed.begin(); next != byNeed.end() && users.size() < m_served; ++next)
        {
            users.push_back(next->second);
        }

        // 2. Choose a few source packets, so that each of these users lacks at least one of them.
        const nc::PacketSet support = nc::GreedyHittingSet(users);

        // 3. Choose coefficients that make their sum innovative to each of these users.
        return nc::AssignSequentially(audience.GetField(), users, support);
    }

  private:
    uint32_t m_served{0};
};

NS_OBJECT_ENSURE_REGISTERED(Neediest);

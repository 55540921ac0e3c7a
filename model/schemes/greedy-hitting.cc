/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

namespace ns3::nc
{

/**
 * GH, the paper's Greedy Hitting method. The vector's support is a greedy hitting set of what
 * the users cannot decode yet, and Sequential Assignment makes it innovative to each of them.
 */
class GreedyHitting : public Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::GreedyHitting")
                                .SetParent<Scheme>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<GreedyHitting>();
        return tid;
    }

    Traits GetTraits() const override
    {
        return {Reports::FRESH, FieldSize::AT_LEAST_USERS, Decoding::ELIMINATION, true, true};
    }

    CodingVector Next(const Audience& audience) override
    {
        const NullSpaces& lacking = audience.GetNullSpaces();
        return AssignSequentially(audience.GetField(), lacking, GreedyHittingSet(lacking));
    }
};

NS_OBJECT_ENSURE_REGISTERED(GreedyHitting);

} // namespace ns3::nc

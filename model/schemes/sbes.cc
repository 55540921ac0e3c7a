/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

namespace ns3::nc
{

/**
 * The paper's GH with SBES, for a field with fewer elements than there are users: solves
 * equations on a greedy hitting set. Sparse, but not always innovative to all.
 */
class GreedyHittingSbes : public Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::GreedyHittingSbes")
                                .SetParent<Scheme>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<GreedyHittingSbes>();
        return tid;
    }

    Traits GetTraits() const override
    {
        return {Reports::FRESH, FieldSize::BINARY};
    }

    CodingVector Next(const Audience& audience) override
    {
        const NullSpaces& lacking = audience.GetNullSpaces();
        return SolveEquations(audience.GetField(), lacking, GreedyHittingSet(lacking));
    }
};

/// The paper's FH with SBES: may use every packet, so it is denser and innovative to more users.
class FullHittingSbes : public GreedyHittingSbes
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::FullHittingSbes")
                                .SetParent<GreedyHittingSbes>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<FullHittingSbes>();
        return tid;
    }

    CodingVector Next(const Audience& audience) override
    {
        const PacketSet all = ~PacketSet(audience.GetPackets());
        return SolveEquations(audience.GetField(), audience.GetNullSpaces(), all);
    }
};

NS_OBJECT_ENSURE_REGISTERED(GreedyHittingSbes);
NS_OBJECT_ENSURE_REGISTERED(FullHittingSbes);

} // namespace ns3::nc

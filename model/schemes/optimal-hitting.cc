/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

#include "ns3/uinteger.h"

namespace ns3::nc
{

/**
 * OH, the paper's Optimal Hitting method: GH with a minimum hitting set, which gives the
 * sparsest vector that is innovative to all. The problem is NP-hard, so the search has a budget.
 * It counts nodes, not time, to keep runs repeatable.
 */
class OptimalHitting : public Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::nc::OptimalHitting")
                .SetParent<Scheme>()
                .SetGroupName("CodedBroadcast")
                .AddConstructor<OptimalHitting>()
                .AddAttribute("Budget",
                              "The most search nodes per packet. Past it the smallest hitting set "
                              "found is used, and the packet is counted as over budget.",
                              UintegerValue(2'000'000),
                              MakeUintegerAccessor(&OptimalHitting::m_budget),
                              MakeUintegerChecker<uint64_t>());
        return tid;
    }

    Traits GetTraits() const override
    {
        return {Reports::FRESH, FieldSize::AT_LEAST_USERS};
    }

    CodingVector Next(const Audience& audience) override
    {
        const NullSpaces& lacking = audience.GetNullSpaces();
        const auto search = MinimumHittingSet(Supports(lacking), m_budget);
        m_overBudget += !search.exact;
        return AssignSequentially(audience.GetField(), lacking, search.best);
    }

    uint64_t GetOverBudget() const override
    {
        return m_overBudget;
    }

  private:
    uint64_t m_budget{0};
    uint64_t m_overBudget{0};
};

NS_OBJECT_ENSURE_REGISTERED(OptimalHitting);

} // namespace ns3::nc

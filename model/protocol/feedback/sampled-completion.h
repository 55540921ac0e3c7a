/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SAMPLED_COMPLETION_H
#define NC_SAMPLED_COMPLETION_H

#include "feedback-policy.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc
{

/**
 * For in-band reports that say only "done", so that there are no ranks to predict from. It asks
 * two sinks at a time until one has finished, waits for the slowest, and then asks everyone.
 */
class SampledCompletion : public FeedbackPolicy
{
  public:
    using FeedbackPolicy::FeedbackPolicy;

    uint32_t GetBurst() const override
    {
        if (m_ledger.GetUnsent() > 0)
        {
            return m_ledger.GetUnsent();
        }
        // If a typical sink finishes about now, this is the spread of the sinks' finishing times.
        const double sent = m_ledger.GetSent();
        const double packets = m_ledger.GetPackets();
        const double spread = std::sqrt(sent * (sent - packets) / packets);
        double burst = GetRetryGap();
        if (m_ledger.CountFinished() == 0)
        {
            burst = spread;
        }
        else if (GetFinishedAtLastRound() == 0)
        {
            // The last of K normal variables comes a little before sqrt(2 ln K) spreads.
            burst = 0.7 * spread * std::sqrt(2 * std::log(m_ledger.GetRecords().size()));
        }
        return std::clamp<double>(std::round(burst), SHORTEST_BURST, sent / 4 + SHORTEST_BURST);
    }

  private:
    uint32_t GetSlack() const override
    {
        return m_ledger.GetPackets() / 4 + 2 * SHORTEST_BURST; // Then a probe asks for the ranks.
    }

    size_t GetRoundSize() const override
    {
        return m_ledger.CountFinished() == 0 ? 2 : SIZE_MAX;
    }
};

} // namespace ns3::nc

#endif // NC_SAMPLED_COMPLETION_H

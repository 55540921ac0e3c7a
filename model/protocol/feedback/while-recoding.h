/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_WHILE_RECODING_H
#define NC_WHILE_RECODING_H

#include "feedback-policy.h"

namespace ns3::nc
{

/**
 * For a generation that a relay does not hold whole yet. The relay sends as long as a listener
 * probably lacks something that it holds, and the bursts end whenever its rows run out. So most
 * of them end without a round. Once the generation is whole, the usual policy takes over.
 */
class WhileRecoding : public FeedbackPolicy
{
  public:
    /// @param period the least number of packets between two rounds
    WhileRecoding(const Ledger& ledger, uint32_t period)
        : FeedbackPolicy(ledger),
          m_period(period)
    {
    }

    bool IsServed() const override
    {
        return m_ledger.GetUnsent() == 0 && PredictNeed() == 0;
    }

    uint32_t GetBurst() const override
    {
        return IsRoundDue() ? std::min(m_period, SHORTEST_BURST + 1) : 1;
    }

  private:
    bool IsRoundDue() const
    {
        return m_ledger.GetSent() + 1 >= GetSentAtLastRound() + m_period;
    }

    size_t GetRoundSize() const override
    {
        return IsRoundDue() ? SIZE_MAX : 0;
    }

    uint32_t m_period;
};

} // namespace ns3::nc

#endif // NC_WHILE_RECODING_H

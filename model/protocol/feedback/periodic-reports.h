/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PERIODIC_REPORTS_H
#define NC_PERIODIC_REPORTS_H

#include "feedback-policy.h"

namespace ns3::nc
{

/// A round after every packet, or else after the first N packets and then at a fixed period.
class PeriodicReports : public FeedbackPolicy
{
  public:
    PeriodicReports(const Ledger& ledger, uint32_t period)
        : FeedbackPolicy(ledger),
          m_period(period)
    {
    }

    uint32_t GetBurst() const override
    {
        return m_period > 1 && m_ledger.GetUnsent() > 0 ? m_ledger.GetUnsent() : m_period;
    }

  private:
    uint32_t GetSlack() const override
    {
        return 2 * m_period + m_ledger.GetPackets();
    }

    uint32_t m_period;
};

} // namespace ns3::nc

#endif // NC_PERIODIC_REPORTS_H

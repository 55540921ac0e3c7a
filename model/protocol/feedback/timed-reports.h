/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TIMED_REPORTS_H
#define NC_TIMED_REPORTS_H

#include "feedback-policy.h"

/**
 * @file
 * The policies for cumulative reports whose timing the user leaves to the source. They predict
 * from ranks and loss rates when a generation has had enough, so that the next can begin early.
 */

namespace ns3::nc
{

/// A round after the first N packets, and then whenever the slowest sink should have finished.
class ReportsWhenDue : public FeedbackPolicy
{
  public:
    using FeedbackPolicy::FeedbackPolicy;

    uint32_t GetBurst() const override;
    bool IsServed() const override;

  protected:
    /// @return how many of the \p need packets that are probably missing to send before a round
    virtual double LimitBurst(double need) const;
};

/// A round after a first burst, and then after every packet.
class FreshReports : public ReportsWhenDue
{
  public:
    FreshReports(const Ledger& ledger, uint32_t firstBurst);

    uint32_t GetBurst() const override;

  private:
    uint32_t m_firstBurst;
};

/// Adds rounds for a scheme that gains from them. They use at most one ninth of the air time.
class AffordableReports : public ReportsWhenDue
{
  public:
    AffordableReports(const Ledger& ledger, const Path& path);

    uint32_t GetBurst() const override;

  private:
    double LimitBurst(double need) const override;
    bool IsChasing() const override;

    const Path& m_path;
};

} // namespace ns3::nc

#endif // NC_TIMED_REPORTS_H

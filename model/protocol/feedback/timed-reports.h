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
    /// @param last whether the generation is the last of the transfer
    ReportsWhenDue(const Ledger& ledger, const Path& path, bool last);

    uint32_t GetBurst() const override;
    bool IsServed() const override;
    uint32_t GetRespite() const override;

  protected:
    /// @return how many of the \p need packets that are probably missing to send before a round
    virtual double LimitBurst(double need) const;

    /// @return the air time, in packets, that it is worth to hear every sink in the first round
    virtual double GetFirstRoundWorth() const;

    /// @return the air time, in packets, of a round of all unfinished sinks
    double GetRoundCost() const;

    /// @return whether the first round asks only a few sinks, to estimate the loss rate
    bool IsSampling() const;

    const Path& m_path;

  private:
    size_t GetRoundSize() const override;

    bool m_last;
};

/// A round after every packet. In band, the first comes after the first N packets.
class FreshReports : public ReportsWhenDue
{
  public:
    using ReportsWhenDue::ReportsWhenDue;

    uint32_t GetBurst() const override;
    uint32_t GetRespite() const override;

  private:
    double GetFirstRoundWorth() const override;
};

/// Adds rounds for a scheme that gains from them. Those use at most one ninth of the air time.
class AffordableReports : public ReportsWhenDue
{
  public:
    using ReportsWhenDue::ReportsWhenDue;

    uint32_t GetBurst() const override;

  private:
    double LimitBurst(double need) const override;
    double GetFirstRoundWorth() const override;
    bool IsChasing() const override;
};

} // namespace ns3::nc

#endif // NC_TIMED_REPORTS_H

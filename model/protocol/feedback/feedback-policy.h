/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_FEEDBACK_POLICY_H
#define NC_FEEDBACK_POLICY_H

#include "../ledger.h"
#include "path.h"

#include <memory>

namespace ns3::nc
{

/// Rounds that can wait are spaced so that reports use at most one ninth of the air time.
constexpr double DATA_PER_REPORT = 8;

/**
 * Decides when the sinks report on one generation, and which of them do.
 *
 * The packets between two rounds of reports are a *burst*. To add a policy, derive a class in a
 * file of its own, and name it in Create().
 */
class FeedbackPolicy
{
  public:
    /// @return the policy for resolved \p settings; the other arguments must outlive it
    static std::unique_ptr<FeedbackPolicy> Create(const TransferSettings& settings,
                                                  const Path& path,
                                                  const Ledger& ledger);

    explicit FeedbackPolicy(const Ledger& ledger);
    virtual ~FeedbackPolicy() = default;

    /// @return how many more packets to send before the next round; at least 1
    virtual uint32_t GetBurst() const = 0;

    /// @return whether the generation has probably had enough packets, so that the next may begin
    virtual bool IsServed() const;

    /**
     * Any report confirms all that its sink has decoded in order. So a round that is dear can wait,
     * in the hope that rounds on later generations leave few sinks to ask.
     * @return for how many packets the round that confirms the generation should be put off
     */
    virtual uint32_t GetRespite() const;

    /// @return how many packets after one round a served generation should have the next
    uint32_t GetRetryGap() const;

    /// @return whether, by the ranks and the loss rates, some sink probably needs more packets
    bool IsShort() const;

    /// @return how many more packets \p sink must probably hear; 0 if it is not pending
    double PredictMissing(uint32_t sink) const;

    /// @return whether some pending sink has probably heard enough since its report
    bool IsAnyDue() const;

    /// @return whether each sink that it waits for has been sent far more than it can have needed
    bool IsExhausted() const;

    /// @return how many more packets are worth sending, to spare a repair that costs a \p roundTrip
    uint32_t GetSpare(uint32_t roundTrip) const;

    /// Choose whom \p poll names, in a list of at most \p room bytes.
    /// @param asksAbsent whether it may name sinks that are not present
    void PlanRound(Poll& poll, double room, bool asksAbsent);

    /// @return the horizon of the last round
    uint32_t GetSentAtLastRound() const
    {
        return m_horizon;
    }

  protected:
    /// @return how many of the packets since its report the pending \p sink has probably heard
    double PredictHeard(uint32_t sink) const;

    /// The shortest burst, if there is a choice: a sink must hear one packet with the poll.
    static constexpr uint32_t SHORTEST_BURST = 2;

    /// The standard deviations added to a sink's need. A further round costs less than a surplus.
    static constexpr double MARGIN = 0.25;

    /// @return for how many packets a sink that works may say nothing, beyond those that it needs
    virtual uint32_t GetSlack() const;

    /// @return whether the next round is for the sinks that have never reported, and no others
    virtual bool IsChasing() const;

    /// @return the most sinks to ask in the next round; 0 if the burst ends without one
    virtual size_t GetRoundSize() const;

    /// @return how many sinks had finished when the last round was planned
    uint32_t GetFinishedAtLastRound() const
    {
        return m_finished;
    }

    /// @return how many more packets the quorum needs, plus \p deviations and \p extra ones
    double PredictNeed(double deviations = 1, double extra = 0) const;

    const Ledger& m_ledger;

  private:
    uint32_t m_finished{0};   ///< see GetFinishedAtLastRound()
    uint32_t m_horizon{0};    ///< see GetSentAtLastRound()
    uint32_t m_fruitless{0};  ///< rounds in a row in which no further sink finished
    uint32_t m_nextToPoll{0}; ///< a node id, for rounds that cannot take everyone
};

} // namespace ns3::nc

#endif // NC_FEEDBACK_POLICY_H

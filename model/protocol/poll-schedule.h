/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_POLL_SCHEDULE_H
#define NC_POLL_SCHEDULE_H

#include "ledger.h"

#include "ns3/nc-scheme.h"

namespace ns3::nc
{

/// How reports are gathered in a transfer.
struct FeedbackPlan
{
    Feedback kind{FEEDBACK_CUMULATIVE};
    uint32_t every{0};  ///< packets between cumulative reports; 0 leaves it to the schedule
    bool inBand{false}; ///< whether reports take the data's air time
    double slotCost{0}; ///< in band: the time of one report, in data packets
    Scheme::Reports need{Scheme::Reports::FRESH};
};

/**
 * Decides when the sinks report on one generation, and which of them do.
 *
 * Out of band, reports are free and follow every packet. In band each round pauses the data, so
 * rounds go where they buy most: after the uncoded phase, when the slowest sink should just have
 * finished, and between those only as often as the scheme can use and the air time allows.
 */
class PollSchedule
{
  public:
    PollSchedule(const FeedbackPlan& plan, const Ledger& ledger);

    /// @return whether the generation has probably had enough, and only lacks confirmation
    bool IsServed() const;

    /// @return how many more of its packets to send before its next round; at least 1
    uint32_t GetBurst() const;

    /// @return how many packets after one round a served generation should have the next
    uint32_t GetRetryGap() const;

    /// Plan the next round. @return the node ids to poll
    std::vector<uint32_t> PlanRound();

  private:
    /// @return how many more packets the slowest sink will probably need
    double PredictNeed() const;

    /// @return GetBurst() for in-band reports that say nothing but "done"
    uint32_t GetBlindBurst() const;

    /// @return whether no sink has finished yet, with reports that say nothing else
    bool IsProbing() const;

    /// @return whether to ask again, soon and alone, the few who missed the first round
    bool IsChasing() const;

    uint32_t CountFinished() const;

    const FeedbackPlan& m_plan;
    const Ledger& m_ledger;
    uint32_t m_finished{0};   ///< CountFinished() when the last round was planned
    uint32_t m_fruitless{0};  ///< rounds in a row before it that finished nobody
    uint32_t m_nextToPoll{0}; ///< a node id, for rounds that cannot take everyone
};

} // namespace ns3::nc

#endif // NC_POLL_SCHEDULE_H

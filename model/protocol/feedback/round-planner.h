/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ROUND_PLANNER_H
#define NC_ROUND_PLANNER_H

#include "feedback-policy.h"

#include <map>

namespace ns3::nc
{

/// Shares the packets and the rounds of reports among the generations that a sender has open.
class RoundPlanner
{
  public:
    /// The resolved \p settings and the \p path must outlive the planner.
    RoundPlanner(const TransferSettings& settings, const Path& path);

    /// Start to plan for the generation of \p ledger, until Close().
    void Open(const Ledger& ledger);

    void Close(const Ledger& ledger);

    /// @return whether the generation of \p ledger has probably had enough packets
    bool IsServed(const Ledger& ledger) const;

    /// Plan a burst of the generation of \p sending, after \p sent packets of the transfer.
    void PlanBurst(const Ledger& sending, uint64_t sent);

    /// Note that one packet of the burst goes out.
    void CountDown()
    {
        --m_countdown;
    }

    /// @return how many packets of the burst are left
    uint32_t GetCountdown() const
    {
        return m_countdown;
    }

    /// @return the polls that follow the burst: one in band, else one for each open generation
    const std::vector<Poll>& GetPolls() const
    {
        return m_polls;
    }

  private:
    struct Generation
    {
        const Ledger& ledger;
        std::unique_ptr<FeedbackPolicy> policy;
        uint64_t lastRound{0}; ///< packets of the transfer sent by its last round
    };

    /// @return the one generation to poll in band, for which the burst may be cut short
    Generation& ChoosePolled(uint64_t sent);

    void AddPoll(Generation& generation, uint64_t sent, uint32_t span);

    const TransferSettings& m_settings;
    const Path& m_path;
    std::map<uint32_t, Generation> m_open; ///< by number
    const Ledger* m_sending{nullptr};
    uint32_t m_countdown{0};
    std::vector<Poll> m_polls;
};

} // namespace ns3::nc

#endif // NC_ROUND_PLANNER_H

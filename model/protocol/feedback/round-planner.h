/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ROUND_PLANNER_H
#define NC_ROUND_PLANNER_H

#include "feedback-policy.h"

#include <functional>
#include <list>

namespace ns3::nc
{

/// Shares the packets and the rounds of reports among the generations that a sender has open.
class RoundPlanner
{
  public:
    /// The resolved \p settings and the \p path must outlive the planner.
    RoundPlanner(const TransferSettings& settings, const Path& path);

    /// Opens a further generation and gives its ledger, or null if there is none to open now.
    using Opener = std::function<const Ledger*()>;

    /**
     * Plan the next burst, after \p sent packets of the transfer.
     * @return the generation to send, or null if nothing is worth sending now
     */
    const Ledger* PlanBurst(uint64_t sent, const Opener& open);

    /// Forget the generation of \p ledger, which closes.
    void Close(const Ledger& ledger);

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
        bool whole;            ///< whether its stock was, when the policy was chosen
        uint64_t lastRound{0}; ///< packets of the transfer sent by its last round
        uint32_t retries{0};   ///< bursts in a row that it was sent although it was served
    };

    struct Burst
    {
        Generation* generation; ///< null if nothing is worth sending
        uint32_t packets;
    };

    /// @return what is most worth sending, which may be a new generation
    Burst ChooseBurst(const Opener& open);

    /// @return whether answers to the last round of \p generation may still be on their way
    bool IsAwaited(const Generation& generation) const;

    /// @return how many generations it takes to keep the path busy
    size_t GetMostOpen() const;

    /// @return the one generation to poll in band, for which the burst may be cut short
    Generation& ChoosePolled(uint64_t sent);

    void AddPoll(Generation& generation, uint64_t sent, uint32_t span);

    const TransferSettings& m_settings;
    const Path& m_path;
    std::list<Generation> m_open; ///< the oldest first
    Generation* m_sending{nullptr};
    uint32_t m_countdown{0};
    std::vector<Poll> m_polls;
};

} // namespace ns3::nc

#endif // NC_ROUND_PLANNER_H

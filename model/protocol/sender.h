/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SENDER_H
#define NC_SENDER_H

#include "../algebra/combination.h"
#include "feedback/round-planner.h"
#include "nc-stats.h"

#include <functional>
#include <list>

namespace ns3::nc
{

/**
 * The source's side of the protocol, without sockets or time.
 *
 * Its driver repeats: call Advance(), stop if IsFinished(), send what Next() makes, and, when
 * GetCountdown() is 0, let the sinks answer GetPolls().
 * Reports go to Receive() whenever they come.
 */
class Sender
{
  public:
    /// Fills a buffer with the data from an offset on.
    using Reader = std::function<void(uint64_t, std::vector<uint8_t>&)>;

    /// @throws std::invalid_argument if the settings cannot work
    Sender(const TransferSettings& settings, Reader read);

    Sender(const Sender&) = delete;
    Sender& operator=(const Sender&) = delete;

    /// Is told a node id, and true when that sink is given up on or false when it is taken back.
    std::function<void(uint32_t, bool)> onAbsence;

    /// What the driver knows of the network. It sets this before the first packet.
    Path path;

    /// Stop waiting for sinks that make no progress, and close generations that wait for nobody.
    void Advance();

    /// @return whether the last generation has closed
    bool IsFinished() const;

    /// Code the next packet; IsFinished() has just been false. @return its header
    const Data& Next();

    /// @return the payload that goes with the last Next()
    const std::vector<uint8_t>& GetPayload() const
    {
        return m_payload;
    }

    /// @return how many more packets come before the next round
    uint32_t GetCountdown() const
    {
        return m_planner.GetCountdown();
    }

    /// @return the polls of the next round: one in band, else one for each open generation
    const std::vector<Poll>& GetPolls() const
    {
        return m_planner.GetPolls();
    }

    /// @return why \p report is not for this sender, or nothing if it is
    std::optional<DropReason> Screen(const Report& report) const;

    /// Take in a report. @return why it is dropped, or nothing if it is not
    std::optional<DropReason> Receive(const Report& report);

    /// Add \p us, which the driver spent in Receive(), to the encoding time.
    void ChargeReports(double us)
    {
        m_stats.encodeUs += m_traits.reports == Scheme::Reports::NONE ? 0 : us;
    }

    /// @return the node ids of the known sinks that have not confirmed every generation
    std::vector<uint32_t> GetUnconfirmed() const;

    /// @return the settings, resolved
    const TransferSettings& GetSettings() const
    {
        return m_settings;
    }

    /// @return how many data packets have been sent
    uint64_t GetSent() const
    {
        return m_stats.sent;
    }

    /// @return the totals so far, without the time and the drops, which the driver knows
    SenderStats GetStats() const;

  private:
    /// A generation under way.
    struct Generation
    {
        Ledger ledger;
        std::vector<uint8_t> payloads{};
        uint32_t checksum{0};
    };

    /// @return the generation to send: the oldest that is not served, which may be a new one
    Generation& ChooseGeneration();

    Generation& Open(uint32_t number);
    CodingVector ChooseVector(const Ledger& ledger) const;
    void Encode(const Generation& generation);
    void GiveUpOnStalled(const Ledger& ledger);
    void SetAbsent(uint32_t sink, bool absent);

    /// List the sink with node id \p id, which is new.
    void Discover(uint32_t id);

    TransferSettings m_settings;
    Scheme::Traits m_traits;
    Reader m_read;
    RoundPlanner m_planner;
    Roster m_roster;
    std::list<Generation> m_open;
    uint64_t m_nextGeneration{0};
    uint64_t m_discoverUntil{0}; ///< in packets sent
    Generation* m_sending{nullptr};
    Data m_data;
    std::vector<uint8_t> m_payload;
    Combination m_combination; ///< makes m_payload
    SenderStats m_stats;
};

} // namespace ns3::nc

#endif // NC_SENDER_H

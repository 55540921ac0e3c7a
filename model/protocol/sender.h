/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SENDER_H
#define NC_SENDER_H

#include "../algebra/combination.h"
#include "poll-schedule.h"

#include <functional>
#include <list>

namespace ns3::nc
{

/// The settings of a Sender.
struct SenderConfig
{
    Ptr<Scheme> scheme;
    uint16_t transfer{0};
    Layout layout;               ///< a fieldOrder of 0 is chosen for the scheme, as is the decoding
    FeedbackPlan feedback;       ///< a kind of FEEDBACK_AUTO is chosen for the scheme, as is need
    std::vector<uint32_t> sinks; ///< node ids; if there are none, they are discovered
    uint32_t patience{0};        ///< packets without progress before giving up; 0 is automatic
    uint32_t leastPatience{0};   ///< a floor for the automatic patience
    uint32_t discoveryPackets{0}; ///< the first generation lasts this long past the last hello

    /// Fills a buffer with the data from an offset on.
    std::function<void(uint64_t, std::vector<uint8_t>&)> read;

    /// Told a node id, and true when that sink is given up on or false when it is taken back.
    std::function<void(uint32_t, bool)> absence;

    /// Make the automatic choices. @throws std::invalid_argument if the settings cannot work
    void Resolve();
};

/**
 * The source's side of the protocol, without sockets or time.
 *
 * Its driver repeats: ask IsFinished(), send what Next() makes, and, when GetCountdown() is 0,
 * let the sinks answer GetPolls(). Reports go to Receive() whenever they come.
 */
class Sender
{
  public:
    /// The totals so far.
    struct Counters
    {
        uint64_t sent{0};
        uint64_t coded{0};  ///< of those, the packets after an uncoded phase
        uint64_t weight{0}; ///< summed over the coded packets
        double encodeUs{0}; ///< spent on the coded packets, and on the reports that they rest on
    };

    /// @throws std::invalid_argument if the settings cannot work
    explicit Sender(SenderConfig config);

    Sender(const Sender&) = delete;
    Sender& operator=(const Sender&) = delete;

    /// Give up on whom it is time to, and close generations. @return whether none is left
    bool IsFinished();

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
        return m_countdown;
    }

    /// @return the polls of the next round: one in band, else one for each open generation
    const std::vector<Poll>& GetPolls() const
    {
        return m_polls;
    }

    /// @return whether \p report is of this transfer, and from a sink that is or may become known
    bool Expects(const Report& report) const;

    /// @return whether the sink with node id \p id has confirmed every generation
    bool IsConfirmed(uint32_t id) const;

    /// @return the node ids of the known sinks that have not
    std::vector<uint32_t> GetUnconfirmed() const;

    /// Take in a report. @return false if it cannot belong to this transfer
    bool Receive(const Report& report);

    /// Add \p us, which the driver spent in Receive(), to the encoding time.
    void ChargeReports(double us)
    {
        m_counters.encodeUs += m_config.feedback.need == Scheme::Reports::NONE ? 0 : us;
    }

    const SenderConfig& GetConfig() const
    {
        return m_config;
    }

    const Counters& GetCounters() const
    {
        return m_counters;
    }

  private:
    /// A generation under way.
    struct Generation
    {
        Generation(uint32_t number, const SenderConfig& config, Roster& roster);

        uint32_t number;
        Ledger ledger;
        PollSchedule schedule;
        std::vector<uint8_t> payloads;
        uint32_t checksum{0};
        uint64_t lastRound{0}; ///< Counters::sent at its last round
    };

    /// @return the generation to send: the oldest that is not served, which may be a new one
    Generation& ChooseGeneration();

    /// Choose what to send until the next round, and whom that round polls.
    void PlanBurst();

    void AddPoll(Generation& generation);
    CodingVector ChooseVector(const Ledger& ledger) const;
    void Encode(const Generation& generation);
    void GiveUpOnStalled(const Ledger& ledger);
    void SetAbsent(uint32_t sink, bool absent);

    /// List the sink with node id \p id, which is new.
    void Discover(uint32_t id);

    SenderConfig m_config;
    bool m_uncodedPhase;
    Roster m_roster;
    std::list<Generation> m_open;
    uint64_t m_nextGeneration{0};
    uint64_t m_discoverUntil{0}; ///< in Counters::sent
    Generation* m_sending{nullptr};
    uint32_t m_countdown{0};
    std::vector<Poll> m_polls;
    Data m_data;
    std::vector<uint8_t> m_payload;
    std::optional<Combination> m_combination; ///< makes m_payload
    Counters m_counters;
};

} // namespace ns3::nc

#endif // NC_SENDER_H

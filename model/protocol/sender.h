/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SENDER_H
#define NC_SENDER_H

#include "encoder.h"
#include "feedback/rounds.h"
#include "nc-stats.h"

namespace ns3::nc
{

/**
 * The sending side of the protocol, at a source or a relay, without sockets or time.
 *
 * Its driver repeats: call Advance() and do what that says; when GetCountdown() is 0, let the
 * sinks answer GetPolls(). Reports go to Receive() whenever they come.
 *
 * Generations go out in order. Those that some sinks missed are opened again after the last, or
 * while a relay has no room for a new one, so repair does not delay the other sinks.
 */
class Sender
{
  public:
    /// What the driver does next.
    enum class Step
    {
        SEND,   ///< send Next()
        ASK,    ///< send Probe() after a pause, because no sink is known to need more packets
        PROBE,  ///< likewise, because a sink is absent, or a relay has no room for what it lacks
        WAIT,   ///< nothing, until a report or more data arrives
        FINISH, ///< nothing is left to send, unless a latecomer reports
    };

    /**
     * @param firstPass should differ from that of any earlier sender of the same data
     * @throws std::invalid_argument if the settings cannot work
     */
    Sender(const TransferSettings& settings, Supply supply, uint16_t firstPass = 0);

    Sender(const Sender&) = delete;
    Sender& operator=(const Sender&) = delete;

    /// A change in whether the sender waits for a sink.
    struct Change
    {
        uint32_t id; ///< of the sink's node
        Attendance::State from;
        Attendance::State to;
    };

    /// The driver empties this.
    std::vector<Change> changes;

    /// Is called after each Advance(), so that a relay can make room for what is needed next.
    std::function<void()> onAdvance;

    /// What the driver knows of the network. It sets this before the first packet.
    Path path;

    /// Stop waiting for sinks that make no progress, and close and open generations.
    Step Advance();

    /// @return whether every generation has gone out, and no sink that is present needs more
    bool IsAtEnd() const
    {
        return !m_roster.HasAny(&Roster::Member::IsInNeed) && !IsDiscovering() &&
               !m_roster.FindFresh(m_nextGeneration, {}) && m_window.generations.empty();
    }

    /// After FINISH with no feedback: send all generations again, with new coded packets.
    void Repeat()
    {
        m_nextGeneration = 0;
        m_repeats = true;
    }

    /// Code the next packet, after Advance() has said SEND. @return its header
    const Data& Next();

    /// @return the payload that goes with the last Next()
    const std::vector<uint8_t>& GetPayload() const
    {
        return m_encoder.GetPayload();
    }

    /// Make a probe, \p pause packet times after the last. Sinks that stay silent are given up on.
    Data Probe(uint32_t pause);

    /// Make a probe that names at most \p most of the sinks that the sender waits for.
    Data ProbeSome(size_t most);

    /// Make a probe that names the sinks with these node \p ids.
    Data ProbeOnly(std::vector<uint32_t> ids);

    /// @return the rounds, which the driver tells when they end
    Rounds& GetRounds()
    {
        return m_rounds;
    }

    const Roster& GetRoster() const
    {
        return m_roster;
    }

    /// @return how many more packets come before the next round
    uint32_t GetCountdown() const
    {
        return m_rounds.GetCountdown();
    }

    /// @return the polls of the next round: one in band, else one for each generation to ask on
    const std::vector<Poll>& GetPolls() const
    {
        return m_rounds.GetPolls();
    }

    /// @return why \p report is not for this sender, or nothing if it is
    std::optional<DropReason> Screen(const Report& report) const;

    /// Take in a report. @return why it is dropped, or nothing if it is not
    std::optional<DropReason> Receive(const Report& report);

    /// Add what the driver has measured of Receive(), \p us and \p work, to the totals.
    void ChargeReports(double us, const Work& work)
    {
        m_stats.work += work;
        m_stats.encodeUs += m_needsReports ? us : 0;
    }

    /// Add to the totals the \p work that a relay has spent on the stock of this sender.
    void ChargeStock(const Work& work)
    {
        m_stats.work += work;
    }

    /// Close \p generation if it is open, since its stock is gone. It is opened again if needed.
    void Withdraw(uint32_t generation);

    /// @return the generations that are being sent
    Ranges GetOpen() const
    {
        return m_window.GetNumbers();
    }

    /// @return the generations that are open, or that a sink lacks which is not given up on
    Ranges GetNeeded() const;

    /// @return the generation that the sender needs first from its supply, if it needs any
    std::optional<uint64_t> GetFocus() const;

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

    /// @return how many of those were sent for lack of answers
    uint64_t GetUnaided() const
    {
        return m_unaided;
    }

    /// @return for how many of those the vector was cut short, so that the packet stayed whole
    uint64_t GetTrimmed() const
    {
        return m_encoder.GetTrimmed();
    }

    /// @return GetStats() without its lists of sinks, which is quick
    const SenderStats& GetTotals() const
    {
        return m_stats;
    }

    /// @return the totals so far, without the time and the drops, which the driver knows
    SenderStats GetStats() const;

    /// @return whether the first generation is still kept open for new sinks
    bool IsDiscovering() const;

  private:
    /// Close the open generations for which \p isDone is true.
    void Close(const std::function<bool(const OpenGeneration&)>& isDone);

    /// @return the generation to open next, if any sink has room for one
    std::optional<uint64_t> ChooseNext() const;

    /// Open the generation of ChooseNext(), if it is in stock. @return its ledger
    std::optional<Ledger> OpenNext();

    /// @return whether the pass of \p generation is over
    bool IsOver(const OpenGeneration& generation) const;

    /// @return whether a pass of \p generation that begins now should leave out the uncoded phase
    bool Resumes(uint32_t generation) const;

    /// @return whether sinks may come and go all the time
    bool ExpectsVisitors() const
    {
        return m_settings.lingers && !m_settings.relays;
    }

    /// Tell the window and its generations what kind of audience there is now.
    void ChooseManner();

    /// @return whether no report has come, in a setting where the sender must then go on without
    bool IsUnheard() const
    {
        return m_stats.reports == 0 && (path.timed || m_settings.feedback == FEEDBACK_NONE);
    }

    /// @return a probe with this \p poll, which counts as unanswered until its sinks report
    Data MakeProbe(Poll poll);

    /// @return for how many packets a sink may show no progress
    uint32_t GetPatience() const;

    void GiveUpOnStalled();

    /// Let the generations go on without the sinks that have fallen silent.
    void SetSilentAside();

    /// Stop waiting for \p sink, which has made no progress in \p pass.
    void GiveUp(uint32_t sink, std::optional<uint16_t> pass);

    /// Wait for \p sink again, if Attendance allows it. @return whether it was absent, and is back
    bool TakeBack(uint32_t sink);

    /// Prepare to serve \p sink, which is new or back after this \p gap.
    void Welcome(uint32_t sink, const Attendance::Gap& gap);

    /// List the sink with node id \p id, which is new. @return its number
    uint32_t Admit(uint32_t id);

    /// Take in what any \p report says of \p sink: its life, its room and its decoded generations.
    /// @return whether it confirms anything new
    bool Update(uint32_t sink, const Report& report);

    TransferSettings m_settings;
    Supply m_supply;
    bool m_needsReports; ///< whether the scheme uses what reports say
    Encoder m_encoder;
    Roster m_roster;
    Window m_window;
    Rounds m_rounds;
    Window::Burst m_burst; ///< the one being sent
    uint64_t m_unaided{0};
    uint64_t m_nextGeneration{0}; ///< no generation from this one on has been opened
    uint16_t m_nextPass;
    uint64_t m_nextRepair{0}; ///< repairs go on from this generation, and then from the first
    bool m_repeats{false};    ///< see Repeat()
    bool m_hasLatecomer{false};
    uint64_t m_separateUntil{0};    ///< packets sent when the generations began to take turns
    std::optional<double> m_quorum; ///< see Ledger::SetQuorum()
    uint64_t m_lastDiscovery{0};    ///< packets sent when the last sink was discovered
    Data m_data;
    SenderStats m_stats;
};

} // namespace ns3::nc

#endif // NC_SENDER_H

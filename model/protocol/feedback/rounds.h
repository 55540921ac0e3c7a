/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ROUNDS_H
#define NC_ROUNDS_H

#include "../window.h"
#include "receipts.h"

namespace ns3::nc
{

/**
 * Makes all the polls of a sender, and knows which answers it still waits for.
 *
 * A *round* follows each burst, and asks about one generation. A *sample* asks one sink how the
 * packets arrive, when no round has done so for a while. A *probe* asks without sending data.
 */
class Rounds
{
  public:
    /// The arguments must outlive this object.
    Rounds(const TransferSettings& settings, const Path& path, Roster& roster, Window& window);

    /// Plan the round that follows \p burst, which begins after \p sent packets of the transfer.
    void Plan(const Window::Burst& burst, uint64_t sent);

    /// End the burst without its round.
    void Cancel()
    {
        m_countdown = 0;
    }

    /// @return how many packets of the burst are left
    uint32_t GetCountdown() const
    {
        return m_countdown;
    }

    /// @return the polls that follow the burst: one in band, else one for each generation to ask on
    const std::vector<Poll>& GetPolls() const
    {
        return m_polls;
    }

    /// Note that the next packet of the burst goes out. @return the poll that goes with it
    std::optional<Poll> CountDown();

    /// @return whether the next packet must carry the same poll as the last one
    bool IsRiding() const
    {
        return m_riding && m_riding->countdown > 0;
    }

    /// @return the poll of a probe, which names at most \p most of the sinks that are waited for
    Poll MakeProbe(size_t most);

    /// @return the poll of a probe that names the sinks with these node \p ids, or those that fit
    Poll MakeProbe(std::vector<uint32_t> ids);

    /// @return the poll of a probe that asks for the sinks' state in \p generation
    Poll MakeProbe(OpenGeneration& generation);

    /// Wait for the answers to \p poll, whose last slot ends at \p end.
    void Await(const Poll& poll, Time end);

    /// Take in \p report, which may be the last answer that a round waits for.
    void NoteAnswer(const Report& report);

    /// Stop waiting for the rounds that ended at \p end or earlier.
    void Expire(Time end);

    /// @return the earliest end of a round that is awaited, if there is one
    std::optional<Time> GetOldestEnd() const;

    Receipts receipts;

  private:
    /// @return the one generation to poll in band, for which the burst may be cut short
    OpenGeneration& ChoosePolled(OpenGeneration& sending, uint64_t sent);

    /// Add the poll of \p generation, of which \p more packets come before the round.
    /// @param putOff whether the round is left for later, so that the poll names nobody
    void AddPoll(OpenGeneration& generation, uint32_t more, uint64_t sent, bool putOff);

    /// Let the round of \p poll name an absent sink too, if one has its turn.
    void NameAbsent(Poll& poll);

    /// @return the node ids for the next sample
    std::vector<uint32_t> ChooseSampled();

    /// @return the node ids of the sinks whose answers are overdue, if it is time to ask them again
    std::vector<uint32_t> ChooseOverdue();

    /// @return the poll of a sample of the sinks with these node \p ids
    Poll MakeSample(std::vector<uint32_t> ids);

    /// Make the round of \p poll give a sample too, if one is due.
    void SampleBy(Poll& poll);

    const TransferSettings& m_settings;
    const Path& m_path;
    Roster& m_roster;
    Window& m_window;
    uint32_t m_countdown{0};
    std::vector<Poll> m_polls;
    std::optional<Poll> m_riding; ///< the poll that rode on the last packet
    uint64_t m_unsampled;         ///< packets since the last sample
    uint64_t m_unasked{0}; ///< packets since the last round, or since overdue sinks were looked for
    uint64_t m_samples{0};
    uint32_t m_nextSampled{0}; ///< a node id
    uint32_t m_nextProbed{0};  ///< likewise
    uint32_t m_nextAbsent{0};  ///< likewise
    uint64_t m_rounds{0};
};

} // namespace ns3::nc

#endif // NC_ROUNDS_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_AUDIENCE_H
#define NC_STREAM_AUDIENCE_H

#include "../wire/stream-messages.h"
#include "nc-stream-state.h"

#include <map>

namespace ns3::nc
{

/**
 * What the source of a stream has learnt of its sinks: their losses, and how their reports fare.
 * Sinks that lack nothing are silent, so it asks one of them when it has heard none for a while.
 */
class StreamAudience
{
  public:
    /// The source has been told of so many \p sinks, and counts its packets from \p count.
    StreamAudience(uint32_t sinks, uint64_t count);

    /// Let all estimates age until \p now, by when the source has sent \p count packets.
    void Age(uint64_t count, Time now);

    /**
     * Take in a \p report. The losses of a sink count only if the link has room to repair them.
     * @param load see StreamState
     * @return whether it is newer than all others of its sink
     */
    bool Add(const StreamReport& report, double load);

    /// @return whether the link could not repair the losses of \p sink beside this \p load
    bool IsHopeless(uint32_t sink, double load) const;

    /**
     * @param busy whether more packets follow the next one at once
     * @param urgent whether the path must be watched closely
     * @return the question for the next packet, if one is due
     */
    std::optional<Schedule::Question> Ask(Time round, bool busy, bool urgent);

    LossEstimate GetLoss() const;

    /// @return see StreamState::reportLoss
    double GetReportLoss() const;

    /// @return how many sinks there are, as far as that is known
    uint32_t CountSinks() const
    {
        return std::max<size_t>(m_told, m_sinks.size());
    }

    /// @return the time from a packet to a report that it sets off at once, if that is known
    std::optional<Time> GetRoundTrip() const
    {
        return m_trip;
    }

  private:
    /// Recent events, and how many of them were losses.
    struct Tally
    {
        double all{0};
        double lost{0};

        /// Keep the share \p kept of the old events, and add new ones.
        void Add(double kept, double moreAll, double moreLost)
        {
            all = all * kept + moreAll;
            lost = lost * kept + moreLost;
        }
    };

    struct Sink
    {
        Time heard;
        uint64_t count; ///< the Echo::count of its last report
        uint8_t number; ///< of that report
        Tally packets{};
        Time queue{};           ///< see Echo::standingUs
        uint64_t asked{0};      ///< m_count when a question last named it
        uint32_t unanswered{0}; ///< questions since its last report
    };

    struct Asking
    {
        Time time;
        std::optional<uint32_t> named;
    };

    /// Close the questions that are older than a \p round.
    void CountUnanswered(Time round);

    /// @return the node id of the sink whose report matters most, unless all seem to have left
    std::optional<uint32_t> FindWeakest() const;

    uint32_t m_told;
    std::map<uint32_t, Sink> m_sinks; ///< those heard lately, by node id
    Time m_now;
    uint64_t m_count{0};
    Time m_aged;             ///< when the estimates last faded
    uint64_t m_agedCount{0}; ///< m_count at that time
    Tally m_packets;         ///< over a short time
    Tally m_reports;
    double m_bursts{0};     ///< runs of losses, over a long time
    double m_evenBursts{0}; ///< how many runs independent losses would have made
    std::optional<Time> m_trip;
    Time m_heard;              ///< the last report
    uint64_t m_contact;        ///< m_count when it last asked or heard a sink
    std::deque<Asking> m_open; ///< the questions of the last round
    uint64_t m_questions{0};
    uint32_t m_unanswered{0}; ///< questions since the last report
};

} // namespace ns3::nc

#endif // NC_STREAM_AUDIENCE_H

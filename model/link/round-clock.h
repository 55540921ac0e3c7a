/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ROUND_CLOCK_H
#define NC_ROUND_CLOCK_H

#include "ns3/nc-messages.h"
#include "ns3/nstime.h"

#include <deque>
#include <map>
#include <optional>

namespace ns3::nc
{

/// Measures the round trip to each sink, and so knows which rounds may still bring answers.
class RoundClock
{
  public:
    /// Set the round \p trip to assume until one has been measured.
    void Assume(Time trip)
    {
        m_assumed = trip;
    }

    /// Take in a round \p trip to \p sink, of which the data spent \p queueing in queues.
    void AddSample(uint32_t sink, Time trip, Time queueing);

    bool HasSamples() const
    {
        return !m_trips.empty();
    }

    /// @return the round trip to the farthest sink, without queues
    Time GetBaseTrip() const;

    /// @return the longest among the latest round trips of the sinks
    Time GetLatestTrip() const;

    /**
     * Start to wait for the answers to \p poll.
     * @param sent how many packets have been sent by its round
     * @param end when its last slot would end, if the sinks were no distance away
     */
    void Open(const Poll& poll, uint64_t sent, Time end);

    /// Take in \p report, which may be the last answer that a round waits for.
    void NoteAnswer(const Report& report);

    /// Stop waiting for the oldest rounds, if they are answered or should have been by \p now.
    void Expire(Time now);

    /// @return the number of packets sent by the oldest round that is awaited, if there is one
    std::optional<uint64_t> GetOldest() const;

    /// @return when that round expires, or Time::Max()
    Time GetDeadline() const;

    /// @return at most how many answers are on their way \p now, also those that are not needed
    uint64_t CountUnderWay(Time now) const;

  private:
    struct Trip
    {
        Time least;
        Time latest;
    };

    struct Round
    {
        Poll poll; ///< with only the sinks that have not answered
        uint64_t sent;
        Time deadline;
    };

    Time m_assumed;
    std::map<uint32_t, Trip> m_trips;    ///< by node id
    std::deque<Round> m_rounds;          ///< the oldest first
    std::multimap<Time, size_t> m_named; ///< by deadline, how many sinks the recent rounds named
};

} // namespace ns3::nc

#endif // NC_ROUND_CLOCK_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PATH_ESTIMATE_H
#define NC_PATH_ESTIMATE_H

#include "nc-rate-control.h"

#include "ns3/nc-messages.h"

#include <map>

namespace ns3::nc
{

/**
 * What the echoes in the reports say of the paths to the sinks.
 *
 * One sink is *watched*: the one whose packets wait longest, or else one that loses far more than
 * the others. Only its samples go to the rate control. A sink that falls silent is replaced.
 */
class PathEstimate
{
  public:
    /// Assume this \p roundTrip until one has been measured. The first packet is sent at \p start.
    PathEstimate(Time roundTrip, Time start);

    /// Watch \p sink from the start, since the slowest link is known to lead to it.
    void Watch(uint32_t sink);

    /// What is needed to judge an echo.
    struct Pace
    {
        uint64_t sent;   ///< data packets so far
        Time interval;   ///< between them
        uint32_t period; ///< the packets that a sample should cover
        Time slot;       ///< that the route leaves for the report
    };

    /// Take in an \p echo from \p sink that arrives \p now. @return its sample, if it is sound
    std::optional<RateControl::Sample> Add(uint32_t sink,
                                           const Echo& echo,
                                           const Pace& pace,
                                           Time now);

    /// Take no more account of \p sink, which needs no more packets or is gone.
    void Drop(uint32_t sink);

    /// @return whether \p sink has ever been heard
    bool Knows(uint32_t sink) const
    {
        return m_sinks.count(sink) > 0;
    }

    std::optional<uint32_t> GetWatched() const
    {
        return m_watched;
    }

    /// @return whether the watched sink is known to be behind a slow link
    bool IsLimited() const
    {
        return m_watched && m_limits;
    }

    /// @return the sink whose samples have most often gone to the rate control
    std::optional<uint32_t> GetLimiting() const;

    /// @return the sink whose round trip is the longest
    std::optional<uint32_t> GetFarthest() const;

    /// @return the usual round trip to the farthest sink, with the queues as they are now
    Time GetRoundTrip() const
    {
        return m_farthest.trip + m_queueing;
    }

    /// @return that round trip without queues
    Time GetBaseTrip() const
    {
        return m_farthest.base;
    }

    /// @return by how much single packets have lately taken longer than that
    Time GetJitter() const
    {
        return m_jitter;
    }

    /// @return the factor by which reports cost more than their slots. It rises while many are
    /// late.
    double GetLateness() const
    {
        return m_lateness;
    }

    /// @return how long after its slot an answer may still arrive
    Time GetAnswerTime() const;

    /// Bring the times above up to date, which takes longer than Add().
    void Refresh();

  private:
    struct Sink
    {
        Time base;      ///< the least round trip without the data's queueing
        Time trip;      ///< a moving mean of that round trip
        Time deviation; ///< likewise, of its changes
        Time heard{};   ///< when it last reported, or when the transfer began
        Time prompt{};  ///< like base, but it rises slowly if the path gets longer
        bool active{true};
        uint64_t watched{0}; ///< the packets that its samples covered while it was watched
        Time standing{};
        double share{1}; ///< of the packets that it hears, as a moving mean
        Echo mark{};     ///< the echo at which its next sample begins
        Time markSent{}; ///< when the packet of that was sent
    };

    /// Take in a round \p trip to \p sink, without queueing, of a report that had this \p slot.
    void NoteTrip(Sink& sink, Time trip, Time slot);

    /// Fill in what \p sample says of the packets since the mark of \p sink, and move that on.
    static void Measure(Sink& sink, const Echo& echo, RateControl::Sample& sample);

    /// @return whether \p sink, which has given \p sample, should be watched from \p now on
    bool IsWorse(const Sink& sink,
                 const RateControl::Sample& sample,
                 const Pace& pace,
                 Time now) const;

    /// @return the sink that has the most of this \p member
    template <typename T>
    std::optional<uint32_t> FindMost(T Sink::* member) const;

    Time m_start;
    std::map<uint32_t, Sink> m_sinks; ///< by node id
    std::optional<uint32_t> m_watched;
    bool m_limits{false}; ///< whether that is known to be behind a slow link
    Time m_queueing;      ///< on the way to the watched sink
    Time m_jitter;
    double m_lateness{1};
    Sink m_farthest; ///< the most of each time, over the active sinks
    bool m_changed{false};
};

} // namespace ns3::nc

#endif // NC_PATH_ESTIMATE_H

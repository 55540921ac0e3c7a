/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RATE_CONTROL_H
#define NC_RATE_CONTROL_H

#include "ns3/nstime.h"

#include <deque>
#include <optional>

namespace ns3::nc
{

/**
 * Keeps a sender from filling a queue that it cannot see, further along the route.
 *
 * It never looks at losses, which may be erasures. It acts on what a sink measures: how long its
 * last packet waited in queues, and how far apart packets arrive. While there is a queue, the
 * sender takes that spacing as its own and lets the queue drain. While there is none, it speeds up
 * again. Reports may be late or lost, so the packets in flight are limited too.
 */
class RateControl
{
  public:
    /// What one sink has measured.
    struct Sample
    {
        uint32_t sink{0}; ///< its node id
        Time sent;        ///< when the last packet that it heard was sent
        Time queueing;    ///< how long that waited in queues
        Time spacing;     ///< of packets that were sent in a row; 0 if it is not known
    };

    /**
     * Say what is known of the route.
     * @param interval the least time between packets
     * @param roundTrip without queues
     * @param timeout how long to wait for a report when too much is in flight
     */
    void Describe(Time interval, Time roundTrip, Time timeout);

    /// Note that a packet is sent \p now.
    void NoteSent(Time now);

    /// Take in a \p sample that arrives \p now.
    void Add(const Sample& sample, Time now);

    /// @return the time between packets
    Time GetInterval() const
    {
        return Max(m_interval, m_least);
    }

    /// @return whether that is longer than the known route needs
    bool IsLimiting() const
    {
        return m_interval > m_least;
    }

    /// @return the time before which no packet may be sent, unless a sample changes it
    Time GetHold() const;

    /// @return after how many packets without a round of reports a sample should be asked for
    uint32_t GetSamplePeriod() const;

    /// @return the node id of the sink whose queue set the interval
    std::optional<uint32_t> GetSlowestSink() const
    {
        return m_slowest;
    }

  private:
    /// @return how many packets the route holds without a queue
    double GetPipe() const;

    /// @return the most packets that may be in flight
    uint64_t GetWindow() const;

    void SlowDown(const Sample& sample, uint64_t later, Time now);
    void SpeedUp(const Sample& sample, Time now);

    Time m_least{NanoSeconds(1)};
    Time m_roundTrip;
    Time m_timeout;
    Time m_interval;
    Time m_drained;         ///< when the queue should have drained
    Time m_changed;         ///< when the interval last changed
    double m_step{0};       ///< the share by which it was last shortened
    std::deque<Time> m_log; ///< when the recent packets were sent
    uint64_t m_inFlight{0}; ///< packets sent since the last that a sink has heard
    std::optional<uint32_t> m_slowest;
    Time m_slowestHeard; ///< when that last reported
};

} // namespace ns3::nc

#endif // NC_RATE_CONTROL_H

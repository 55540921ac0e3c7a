/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ARRIVAL_METER_H
#define NC_ARRIVAL_METER_H

#include "ns3/nc-messages.h"
#include "ns3/nstime.h"

#include <deque>

namespace ns3::nc
{

/**
 * Measures, at a sink, how the packets of one sender arrive.
 *
 * The two clocks need not agree, because only differences are used. A packet that took longer than
 * the fastest one has waited on the way. An erasure does not change that measure.
 */
class ArrivalMeter
{
  public:
    /// Note that a packet with this \p stamp, which may be a \p probe, arrives \p now.
    void Add(const Stamp& stamp, bool probe, Time now);

    /// @return how long a packet may still arrive after one that was sent later
    Time GetDisorder() const
    {
        return m_disorder;
    }

    /// @return the highest Stamp::count that has arrived
    uint64_t GetCount() const
    {
        return m_newest ? m_newest->stamp.count : 0;
    }

    /// @return the mean time between the sender's packets, or 0 if that is not known yet
    Time GetSpacing() const
    {
        return m_spacing;
    }

    /// @return what a report that is sent \p now says of this, once a packet has arrived
    std::optional<Echo> GetEcho(Time now) const;

  private:
    struct Arrival
    {
        Stamp stamp;
        Time time;
        uint32_t transitUs; ///< its time minus its stamp, which may wrap
    };

    /// @return how much longer than the fastest packet \p arrival took
    uint32_t GetQueueUs(const Arrival& arrival) const;

    std::deque<Arrival> m_recent;      ///< the last few, in the order of their arrival
    std::optional<Arrival> m_newest;   ///< the one that was sent last
    bool m_probe{false};               ///< whether that is a probe
    std::optional<uint32_t> m_fastest; ///< the least transitUs of a data packet
    uint16_t m_heard{0};
    Time m_disorder;
    Time m_spacing;
};

} // namespace ns3::nc

#endif // NC_ARRIVAL_METER_H

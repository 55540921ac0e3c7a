/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ARRIVAL_METER_H
#define NC_ARRIVAL_METER_H

#include "ns3/nc-messages.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3::nc
{

/**
 * Measures, at a sink, how the packets of one sender arrive.
 *
 * The two clocks need not agree, because only differences are used. A packet that took longer than
 * the fastest one has waited in a queue. Two packets that were sent in a row arrive as far apart as
 * the slowest link makes them. An erasure changes neither measure.
 */
class ArrivalMeter
{
  public:
    /// Note that \p data, which may be a probe, arrives \p now.
    void Add(const Data& data, Time now);

    /// @return the mean time between packets sent in a row, or 0 if no two have arrived
    Time GetSpacing() const
    {
        return m_spacing;
    }

    /// @return what a report that is sent \p now says of this, if packets have had stamps
    std::optional<Echo> GetEcho(Time now) const;

  private:
    std::optional<uint32_t> m_stamp;   ///< the last one
    Time m_stampArrival;               ///< when that came
    std::optional<uint32_t> m_fastest; ///< the least arrival time minus stamp, which may wrap
    uint32_t m_queueUs{0};
    uint32_t m_generation{0}; ///< of the last data packet
    uint16_t m_pass{0};
    std::optional<uint32_t> m_index; ///< likewise
    Time m_arrival;                  ///< likewise
    Time m_spacing;
    uint32_t m_pairs{0}; ///< in the mean, at most PAIRS
};

} // namespace ns3::nc

#endif // NC_ARRIVAL_METER_H

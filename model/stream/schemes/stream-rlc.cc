/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "ns3/double.h"
#include "ns3/nc-stream-scheme.h"

namespace ns3::nc
{

/// A blind sliding window, in the manner of RFC 8681. Each repair mixes all the living symbols.
class StreamRlc : public StreamScheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::StreamRlc")
                                .SetParent<StreamScheme>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<StreamRlc>()
                                .AddAttribute("Redundancy",
                                              "The packets sent for each symbol.",
                                              DoubleValue(1.5),
                                              MakeDoubleAccessor(&StreamRlc::m_redundancy),
                                              MakeDoubleChecker<double>(1, 100));
        return tid;
    }

    std::optional<StreamRepair> Next(const StreamState& state) override
    {
        if (!m_repairs.Take(state, m_redundancy - 1, state.life))
        {
            return std::nullopt;
        }
        const uint32_t symbols = std::min<size_t>(state.births.size(), StreamRepair::MAX_SPAN);
        return StreamRepair{state.GetEnd() - symbols, Mix(symbols)};
    }

    Time GetWakeTime(const StreamState& /* state */) const override
    {
        return m_repairs.GetWakeTime();
    }

  private:
    double m_redundancy{1};
    SlidingRepairs m_repairs;
};

NS_OBJECT_ENSURE_REGISTERED(StreamRlc);

} // namespace ns3::nc

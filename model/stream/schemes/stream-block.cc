/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "ns3/double.h"
#include "ns3/nc-stream-scheme.h"

#include <cmath>

namespace ns3::nc
{

/// A blind block code. A block is as long as the deadline allows, and its repairs follow it.
class StreamBlock : public StreamScheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::StreamBlock")
                                .SetParent<StreamScheme>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<StreamBlock>()
                                .AddAttribute("Redundancy",
                                              "The packets sent for each symbol.",
                                              DoubleValue(1.5),
                                              MakeDoubleAccessor(&StreamBlock::m_redundancy),
                                              MakeDoubleChecker<double>(1, 100));
        return tid;
    }

    std::optional<StreamRepair> Next(const StreamState& state) override
    {
        m_repairs = m_end > state.oldest ? m_repairs : 0;
        const uint32_t open = CountOpen(state);
        if (m_repairs == 0 && (open == StreamRepair::MAX_SPAN || state.now >= GetWakeTime(state)))
        {
            // A block that a pause cuts short needs more than its share, as chance counts more in
            // it.
            const double size = std::max<double>(open, std::sqrt(open * m_usual));
            m_usual += (open - m_usual) / 2;
            m_credit += (m_redundancy - 1) * (size > 1.1 * open ? size : open);
            m_repairs = m_credit + 1e-9;
            m_credit -= m_repairs;
            m_end = state.GetEnd();
            m_first = m_end - open;
        }
        if (m_repairs == 0)
        {
            return std::nullopt;
        }
        --m_repairs;
        const uint64_t first = std::max(m_first, state.oldest);
        return StreamRepair{first, Mix(m_end - first)};
    }

    Time GetWakeTime(const StreamState& state) const override
    {
        // The repairs must all leave while the block's first symbol lives, also after one more.
        const uint32_t open = CountOpen(state);
        const double size = std::max<double>(open + 1, std::sqrt(open * m_usual));
        const int64_t packets = std::ceil((m_redundancy - 1) * size) + 1;
        return open == 0 ? Time::Max()
                         : *(state.births.end() - open) + state.life - state.interval * packets;
    }

  private:
    /// @return the living symbols that are in no closed block
    uint32_t CountOpen(const StreamState& state) const
    {
        return std::min<uint64_t>(state.GetEnd() - std::max(m_end, state.oldest),
                                  StreamRepair::MAX_SPAN);
    }

    double m_redundancy{1};
    double m_credit{0};    ///< the part of a repair that the last block has left over
    double m_usual{0};     ///< a moving mean of the symbols in a block
    uint64_t m_first{0};   ///< of the last closed block
    uint64_t m_end{0};     ///< likewise
    uint32_t m_repairs{0}; ///< that it has yet to get
};

NS_OBJECT_ENSURE_REGISTERED(StreamBlock);

} // namespace ns3::nc

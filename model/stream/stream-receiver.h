/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_RECEIVER_H
#define NC_STREAM_RECEIVER_H

#include "../decoders/sliding-decoder.h"
#include "nc-stream-stats.h"
#include "report-timer.h"

#include <bitset>
#include <utility>

namespace ns3::nc
{

/// How far a sink need not wait any more.
struct Frontier
{
    uint64_t symbols{0};                 ///< those below this number will not come
    std::optional<uint64_t> datagrams{}; ///< if those are all the symbols so far: their datagrams
};

/// Decodes the packets of a stream at a sink, and writes its reports.
class StreamReceiver
{
  public:
    /// The sink on the node with id \p user listens for a \p transfer from \p now on.
    StreamReceiver(uint32_t user, uint16_t transfer, Time now);

    /// @return why a packet with this header is not for this sink, if it is not
    std::optional<DropReason> Screen(const StreamData& data) const;

    /**
     * Take in a packet that has passed Screen().
     * @param payload none if there is no time to decode it
     * @return the symbols that have become known
     */
    std::vector<SlidingDecoder::Known> Receive(const StreamData& data,
                                               std::optional<Symbol> payload,
                                               Time now);

    /// Give up what has died by \p now, and plan the next report. See ReportTimer::Plan().
    /// @return whether that has moved the frontier
    bool Advance(Time disorder, Time now);

    /// @return the report to send \p now, without its echo, if one is due
    std::optional<StreamReport> Report(Time now);

    /// @return when to call Advance() and Report() again, or Time::Max()
    Time GetWakeTime() const;

    const Frontier& GetFrontier() const
    {
        return m_frontier;
    }

    /// @return whether it has had to give up a symbol of a reliable stream since the last call
    bool TakeAbandoned()
    {
        return std::exchange(m_abandoned, false);
    }

    uint64_t GetRowOperations() const
    {
        return m_decoder ? m_decoder->GetRowOperations() : 0;
    }

  private:
    /// Note that the packet with this Stamp::count has arrived, or for a \p probe, been sent.
    void Count(uint64_t count, bool probe);

    /// @param lacks whether the sink reports because of its latest losses
    StreamReport::Losses GetLosses(bool lacks) const;

    /// Move the frontier on to this \p symbol.
    void GiveUp(uint64_t symbol, Time now);

    uint32_t m_user;
    uint16_t m_transfer;
    Time m_started;
    std::optional<uint16_t> m_source;
    std::optional<SlidingDecoder> m_decoder;
    ReportTimer m_timer;
    Frontier m_frontier;
    bool m_reliable{false};
    bool m_abandoned{false};
    uint64_t m_datagrams{0};              ///< see StreamData; of the newest packet
    Time m_stamp;                         ///< likewise
    Time m_death{Time::Max()};            ///< of all symbols so far, unless another packet comes
    uint64_t m_count{0};                  ///< the highest Stamp::count so far
    uint64_t m_firstCount{0};             ///< the packets that were sent before the sink listened
    std::bitset<2 * LOSS_SAMPLE> m_heard; ///< bit i tells of the packet with count m_count - i
};

} // namespace ns3::nc

#endif // NC_STREAM_RECEIVER_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_STATS_H
#define NC_STREAM_STATS_H

#include "ns3/nc-stats.h"

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * Why the source of a stream has not sent a datagram.
 */
enum class StreamDrop
{
    TOO_LARGE,   ///< it has more than 65,507 bytes, which is the limit of UDP
    OVERLOAD,    ///< the link is too slow for the datagrams
    NOT_RUNNING, ///< the source has not started, or has stopped
};

/// Print \p reason in words. @return \p os
std::ostream& operator<<(std::ostream& os, StreamDrop reason);

/**
 * @ingroup coded-broadcast
 * What the source of a stream has done so far.
 */
struct StreamSourceStats
{
    uint64_t datagrams{0};                 ///< that it was given
    std::map<StreamDrop, uint64_t> unsent; ///< of those, the ones that it has dropped
    uint64_t symbols{0};                   ///< uncoded packets
    uint64_t repairs{0};                   ///< blind combinations
    uint64_t answers{0};                   ///< combinations that reports have asked for
    uint64_t answerWeight{0};              ///< the symbols in those answers, summed
    uint64_t probes{0};                    ///< packets with no payload
    uint64_t reports{0};                   ///< that it has taken in
    std::optional<Time> oldest;            ///< when it got the oldest datagram that it still holds
    Drops dropped;                         ///< packets that were no sound report
    Work work;                             ///< of making packets, and of taking in reports
    Time processorTime;                    ///< that this has taken, if the node has a processor
    double processorJoules{0};             ///< likewise
};

/**
 * @ingroup coded-broadcast
 * What a sink of a stream has done so far.
 */
struct StreamSinkStats
{
    std::optional<Time> started; ///< when it began to listen
    std::optional<Time> stopped; ///< when it stopped, or the simulation was destroyed
    uint64_t delivered{0};       ///< datagrams
    uint64_t skipped{0};         ///< datagrams that it has given up, since it joined the stream
    uint64_t packets{0};         ///< received, probes and useless ones included
    uint64_t unprocessed{0};     ///< of those, the ones that its processor had no time for
    uint64_t rowOperations{0};   ///< multiples of payloads that it has computed
    uint64_t reports{0};         ///< sent
    Drops dropped;               ///< packets that were no sound part of its stream
    Work work;                   ///< of decoding
    Time processorTime;          ///< that this has taken, if the node has a processor
    double processorJoules{0};   ///< likewise
};

} // namespace ns3::nc

#endif // NC_STREAM_STATS_H

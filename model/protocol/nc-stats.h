/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STATS_H
#define NC_STATS_H

#include "ns3/coded-broadcast-result.h"
#include "ns3/nc-messages.h"
#include "ns3/nstime.h"

#include <map>
#include <vector>

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * Why an application dropped a datagram.
 */
enum class DropReason
{
    MALFORMED,      ///< it breaks a rule of the wire format
    OTHER_TRANSFER, ///< it has another TransferId
    OTHER_DATA,     ///< it has the same TransferId, but belongs to other data
    INCONSISTENT,   ///< it contradicts its own size, or earlier packets
    WRONG_CHECKSUM, ///< it completed a generation with the wrong bytes, so that starts again
    UNKNOWN_SINK,   ///< it is a report from a sink that the sender does not serve
    OUTDATED,       ///< it is a report from before its sink restarted
};

/// Print \p reason in words. @return \p os
std::ostream& operator<<(std::ostream& os, DropReason reason);

/**
 * @ingroup coded-broadcast
 * How many datagrams were dropped for each reason that occurred.
 */
using Drops = std::map<DropReason, uint64_t>;

/**
 * @ingroup coded-broadcast
 * What a source or a relay has sent so far.
 */
struct SenderStats
{
    Time started;           ///< when it began to send
    uint32_t content{0};    ///< the hash that tells its data from other data; 0 before the start
    Layout layout;          ///< how the data is cut up, from the start on
    uint64_t reports{0};    ///< reports taken in
    uint64_t sent{0};       ///< data packets
    uint64_t coded{0};      ///< of those, the ones that the scheme chose
    uint64_t weight{0};     ///< the Hamming weights of the coded packets, summed
    double encodeUs{0};     ///< CPU time for the coded packets and the reports they need
    uint64_t overBudget{0}; ///< see Scheme::GetOverBudget()
    Drops dropped;          ///< datagrams that were no sound report
    std::vector<uint32_t> confirmed; ///< node ids of the sinks that have confirmed all the data
    Time lastSent;                   ///< when it sent its latest data packet
    CodedBroadcastResult::Account account; ///< of its time
    std::vector<uint32_t> givenUp{};       ///< node ids of the unconfirmed sinks that it gave up on
    Work work{};                           ///< of making packets, and of taking in reports
    Time processorTime{};      ///< that this work has taken, if the node has a processor
    double processorJoules{0}; ///< likewise
};

/**
 * @ingroup coded-broadcast
 * What a sink or a relay has received so far.
 */
struct ReceiverStats
{
    bool complete{false};          ///< whether it has decoded all the data
    uint32_t content{0};           ///< the SenderStats::content of the data that it collects, or 0
    uint64_t inOrder{0};           ///< source packets known without a gap, from the first on
    uint64_t packets{0};           ///< data packets of its transfer received, useless ones included
    uint64_t generations{0};       ///< generations decoded
    uint64_t rowOperations{0};     ///< payload operations spent on those generations
    double decodeUs{0};            ///< CPU time spent on those generations
    uint64_t reports{0};           ///< reports sent
    Drops dropped;                 ///< datagrams that were no sound data
    std::optional<Time> contact{}; ///< when it first heard a packet or a probe of that data
    Work work{};                   ///< of decoding, unfinished generations included
    Time processorTime{};          ///< that this work has taken, if the node has a processor
    double processorJoules{0};     ///< likewise
    uint64_t decodable{0};         ///< what inOrder would be if decoding took no time
};

} // namespace ns3::nc

#endif // NC_STATS_H

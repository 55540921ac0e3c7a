/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_RESULT_H
#define CODED_BROADCAST_RESULT_H

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <vector>

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * The measures of one transfer. Users are numbered from 0, in the order of their sinks.
 * A measure with nothing to rest on is empty.
 */
struct CodedBroadcastResult
{
    uint32_t users{0};                  ///< K
    uint32_t decoded{0};                ///< users that decoded everything
    uint32_t verified{0};               ///< of those, the ones whose bytes equal the source's
    uint32_t corrupt{0};                ///< users that delivered any wrong byte
    std::optional<uint64_t> completion; ///< data packets sent when the last of them finished
    std::optional<double> seconds;      ///< applications only: the time from the start to then
    std::optional<uint64_t> bound;      ///< slotted only: the slot of their last N-th reception
    uint64_t sent{0};                   ///< data packets sent in all
    uint64_t reports{0};                ///< reports sent
    uint64_t dropped{0};                ///< malformed, foreign or inconsistent datagrams
    uint64_t overBudget{0};             ///< see nc::Scheme::GetOverBudget()
    std::optional<double> weight;       ///< mean Hamming weight of the coded packets to completion
    std::optional<double> rowOps;       ///< payload operations per user and decoded generation
    std::optional<double> encodeUs;     ///< CPU time per coded packet, taking in reports included
    std::optional<double> decodeUs;     ///< CPU time per user and decoded generation
    std::vector<uint32_t> unfinished;   ///< the users that did not decode everything
    std::vector<uint32_t> unconfirmed;  ///< the users whose completion is not confirmed
    std::optional<double> missed;       ///< share of the packets sent that a mean user did not get
    bool ended{false};                  ///< whether the source came to its end, and was not stopped
};

/// Print the main figures of \p result in one line. @return \p os
std::ostream& operator<<(std::ostream& os, const CodedBroadcastResult& result);

} // namespace ns3

#endif // CODED_BROADCAST_RESULT_H

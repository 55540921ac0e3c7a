/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RULES_H
#define NC_RULES_H

#include "nc-messages.h"

#include "ns3/hash.h"
#include "ns3/nstime.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc
{

/// @return the most generations that a sender has open, or a relay holds: 4, or more if small
inline uint32_t
GetMostOpenGenerations(const Layout& layout)
{
    return std::clamp((2U << 20) / std::max(layout.packets * layout.packetSize, 1U), 4U, 64U);
}

/// @return the most undecoded generations that a sink keeps, so that a later pass can complete them
inline uint32_t
GetMostKeptGenerations(const Layout& layout)
{
    const uint32_t fitting = (8U << 20) / std::max(layout.packets * layout.packetSize, 1U);
    return std::max(std::min(fitting, 512U), GetMostOpenGenerations(layout) + 1);
}

/**
 * This bit of Data::pass marks a pass that *resumes* its generation, for sinks that hold part of
 * it. Its first N packets count as sent uncoded, and a sink reports those that it knows as
 * received.
 */
constexpr uint16_t RESUMES = 0x8000;

/// In band, a poll rides on this many packets before its round, so that nearly every sink hears it.
constexpr uint32_t POLL_LEAD = 8;

/// In band, the list of sinks in a poll takes at most this many bytes.
constexpr uint32_t MAX_LIST_BYTES = 160;

/// That list is made of bitmaps. A new one begins where node ids are at least this far apart.
constexpr uint32_t LIST_GAP = 32;

/// The largest node id in a message.
constexpr uint32_t MAX_NODE_ID = UINT32_MAX - 2048;

/// @return at most how many bytes the list of sinks in a poll grows, if \p id follows \p last
inline double
GetListCost(std::optional<uint32_t> last, uint32_t id)
{
    return last && id > *last && id - *last < LIST_GAP ? (id - *last) / 8.0 : 8;
}

/// @return at most how many bytes the header of \p data takes, once it has its stamp and its slots
uint32_t GetLargestSize(Data data);

/// Ethernet pads a shorter frame to this many bytes, and a packet socket passes the padding on.
constexpr uint32_t PADDED_SIZE = 46;

/// A header needs this many bytes for its fixed fields, a short poll and a short vector.
constexpr uint32_t LEAST_HEADER_ROOM = 72;

/// The largest Echo::spacingNs, which is over an hour.
constexpr uint64_t MAX_SPACING_NS = (uint64_t{1} << 42) - 1;

/// A packet's index stays below this, so that no sum with it overflows.
constexpr uint32_t MAX_INDEX = 1U << 31;

/// @return \p time as the wire has it: in microseconds, which wrap around
inline uint32_t
ToClock(Time time)
{
    return static_cast<uint32_t>(time.GetMicroSeconds());
}

/// @return whether \p poll asks for any report: an answer, or a hello from a sink that it omits
inline bool
AsksAnyone(const Poll& poll)
{
    return poll.exhaustive || !poll.users.empty();
}

/// @return whether \p report is about one generation
inline bool
HasSubject(const Report& report)
{
    return report.kind != Report::HELLO && report.kind != Report::ECHO;
}

/// @return whether \p report has a pass, a horizon and a rank
inline bool
HasRank(const Report& report)
{
    return report.kind == Report::ACK || report.kind == Report::STATE;
}

/// @return the fewest of so many \p sinks that make up the share \p quorum
inline size_t
CountQuorum(double quorum, size_t sinks)
{
    // The product may be rounded up past a whole number.
    return std::ceil(quorum * sinks * (1 - 1e-12));
}

/// @return what an ErasureProcess knows a transfer's reports by, apart from anyone's data
inline uint16_t
ReportFlow(uint16_t transfer)
{
    return UINT16_MAX - transfer;
}

/// @return what an ErasureProcess knows a transfer's probes by, so that they shift no data losses
inline uint16_t
ProbeFlow(uint16_t transfer)
{
    return transfer ^ 0x8000;
}

/// @return the Data::checksum of a generation's \p bytes
inline uint32_t
Checksum(const std::vector<uint8_t>& bytes)
{
    return bytes.empty() ? 0 : Hash32(reinterpret_cast<const char*>(bytes.data()), bytes.size());
}

/// @return whether \p vector is one of \p packets coefficients, each below \p fieldOrder
inline bool
IsInRange(const CodingVector& vector, uint32_t packets, uint32_t fieldOrder)
{
    return std::all_of(vector.begin(), vector.end(), [=](const Term& term) {
        return term.packet < packets && term.coefficient < fieldOrder;
    });
}

} // namespace ns3::nc

#endif // NC_RULES_H

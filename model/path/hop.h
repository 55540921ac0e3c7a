/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_HOP_H
#define NC_HOP_H

#include "ns3/nstime.h"

#include <optional>
#include <utility>

namespace ns3::nc
{

/// A channel id and a frequency. Ports with the same medium can hear each other.
using Medium = std::pair<uint32_t, double>;

/// How long a datagram takes on a link.
struct FrameTime
{
    Time access;                   ///< for each frame: waiting, the preamble, an acknowledgement
    double secondsPerByte{0};      ///< 8 over the bit rate
    uint32_t overhead{0};          ///< the bytes that the link adds to each frame
    uint32_t capacity{UINT32_MAX}; ///< the most bytes of the datagram in one frame

    /// @return the time for a datagram of \p bytes, its IP header included
    Time Get(uint32_t bytes) const;

    /// @return the time of \p count such frames, one after the other
    FrameTime operator*(double count) const;

    /// @return the time of this frame, followed by a copy of it that takes \p other
    FrameTime operator+(const FrameTime& other) const;
};

/// One link that the data crosses, and that the reports cross the other way.
struct Hop
{
    Medium medium;
    FrameTime data;   ///< the mean, when nobody else is sending
    FrameTime repeat; ///< what other nodes then take to repeat the packet on the same medium
    FrameTime report; ///< the most that a report takes, if it has the medium to itself
    Time setUp;       ///< what a sink's first report takes beyond that
    Time jitter;      ///< how much later than the mean a packet may leave the medium free
    Time starvation;  ///< how long a node may wait after it has found the medium busy many times
    Time delay;       ///< of a signal to the farthest receiver
    Time outage;      ///< how long a sink that works may be cut off
    Time spread;      ///< the delay to the farthest receiver, less that to the nearest
    std::optional<uint32_t> sink; ///< the node id of one that gets its data over this hop
    uint32_t mtu{UINT32_MAX};     ///< a larger datagram is split
    bool shared{true};            ///< whether data and reports cannot be sent at the same time
    bool radio{false};            ///< whether its frames may be lost or overheard
    bool deaf{false};    ///< whether only timing keeps frames apart, as signals travel so slowly
    bool guessed{false}; ///< whether the device does not tell its bit rate
    bool rateControlled{false}; ///< whether reports go as fast as the link to each sink allows
    bool fixed{false}; ///< whether its times are a limit to keep, and not a guess to correct
};

/// A sink on a radio may be silent for this long, since ARP retries for 3 seconds.
constexpr double RADIO_OUTAGE_SECONDS = 3.5;

/// The frame of a link that tells nothing: 802.11a at 6 Mb/s.
inline FrameTime
GuessFrame()
{
    return {MicroSeconds(125), 8 / 6e6, 36};
}

} // namespace ns3::nc

#endif // NC_HOP_H

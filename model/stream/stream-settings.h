/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_SETTINGS_H
#define NC_STREAM_SETTINGS_H

#include "nc-stream-scheme.h"

namespace ns3::nc
{

/// How a stream is sent. The attributes of CodedBroadcastStreamSource describe most members.
struct StreamSettings
{
    Ptr<StreamScheme> scheme;
    uint16_t transfer{0};
    Time deadline; ///< 0 for none
    Time patience{Seconds(10)};
    Time maxBacklog{Seconds(1)};
    uint32_t sinks{0};   ///< that the source has been told of
    uint16_t source{0};  ///< see StreamData
    uint32_t room{1472}; ///< for a header and its payload, in a packet that is not split
    uint64_t start{0};   ///< the first number of the symbols, the datagrams and the packets

    /// A header takes at most so many bytes, beside a list of coefficients.
    static constexpr uint32_t HEADER_ROOM = 88;

    /// With less room, the headers would take most of it.
    static constexpr uint32_t LEAST_ROOM = 256;

    /// @throws std::invalid_argument unless the settings can work
    void Validate() const;
};

} // namespace ns3::nc

#endif // NC_STREAM_SETTINGS_H

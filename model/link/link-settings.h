/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LINK_SETTINGS_H
#define NC_LINK_SETTINGS_H

#include "coded-broadcast-feedback-channel.h"

#include "ns3/data-rate.h"
#include "ns3/net-device.h"

#include <optional>

namespace ns3::nc
{

/// How a sender reaches its sinks. The attributes of CodedBroadcastSource describe the members.
struct DownlinkSettings
{
    Address remote;
    Ptr<CodedBroadcastFeedbackChannel> channel;
    Ptr<NetDevice> device; ///< may be null
    DataRate dataRate;
    Time accessTime;
    Time linger;
    TypeId rateControl;
    Time probeInterval;
    bool adaptsBitRate{false};

    /// @return the rate that the user has set, if any
    std::optional<DataRate> GetDataRate() const
    {
        return dataRate.GetBitRate() > 0 ? std::optional(dataRate) : std::nullopt;
    }

    /// @return the access time that the user has set, if any
    std::optional<Time> GetAccessTime() const
    {
        return accessTime.IsStrictlyNegative() ? std::nullopt : std::optional(accessTime);
    }
};

/// Where a sink hears one sender. The attributes of CodedBroadcastSink describe the members.
struct Subscription
{
    Address local;
    uint16_t transfer{0};
    Ptr<CodedBroadcastFeedbackChannel> channel; ///< may be null if reports are in band
    bool overhears{false}; ///< whether the sink only listens, and never makes itself known
};

} // namespace ns3::nc

#endif // NC_LINK_SETTINGS_H

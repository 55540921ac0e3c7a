/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-rate-control.h"

#include <algorithm>

namespace ns3::nc
{

NS_OBJECT_ENSURE_REGISTERED(RateControl);

TypeId
RateControl::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::nc::RateControl").SetParent<Object>().SetGroupName("CodedBroadcast");
    return tid;
}

uint32_t
RateControl::GetSamplePeriod() const
{
    // Every 16 packets, but seven times a second on a slow path, and four times a round trip on a
    // long one.
    return std::max(std::clamp(0.15 / GetInterval().GetSeconds(), 2.0, 16.0), GetPipe() / 4);
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-settings.h"

#include <stdexcept>

namespace ns3::nc
{

void
StreamSettings::Validate() const
{
    if (!scheme)
    {
        throw std::invalid_argument("the source of a stream needs a Scheme");
    }
    if (deadline.IsZero() && !scheme->UsesReports())
    {
        throw std::invalid_argument(
            "a stream with no Deadline is reliable, which " +
            scheme->GetInstanceTypeId().GetName() +
            " cannot promise since its sinks never report: set a Deadline, or use hedged or arq");
    }
    if (room < LEAST_ROOM)
    {
        throw std::invalid_argument("a stream needs packets of " + std::to_string(LEAST_ROOM) +
                                    " bytes, and the MTU leaves " + std::to_string(room));
    }
}

} // namespace ns3::nc

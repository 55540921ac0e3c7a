/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-slotted-experiment.h"

#include "../protocol/memory-check.h"
#include "chain.h"

#include "ns3/double.h"

#include <stdexcept>

namespace ns3::nc
{

void
SlottedExperiment::Validate() const
{
    constexpr uint32_t MAX_HOPS = 1000;
    if (!scheme || users < 1 || users > MAX_USERS || packets < 1 || hops < 1 || hops > MAX_HOPS)
    {
        throw std::invalid_argument("a SlottedExperiment needs a scheme, a packet, 1 to " +
                                    std::to_string(MAX_USERS) + " users and 1 to " +
                                    std::to_string(MAX_HOPS) + " hops");
    }
    DoubleValue own(erasures ? TYPICAL_LOSS : 0);
    DoubleValue shared(0);
    if (DynamicCast<RandomErasureProcess>(erasures))
    {
        erasures->GetAttribute("LossRate", own);
        erasures->GetAttribute("SharedLossRate", shared);
    }
    RequireMemory(GetSettings(*this, 0), users * hops, 1 - (1 - own.Get()) * (1 - shared.Get()));
    if (hops > 1 && relay != Relay::FORWARD)
    {
        GetSettings(*this, 1);
    }
}

CodedBroadcastResult
SlottedExperiment::Run() const
{
    Validate();
    // The order of a source's AssignStreams(), followed by an erasure helper's.
    scheme->AssignStreams(stream);
    if (feedbackErasures)
    {
        feedbackErasures->AssignStreams(stream + 2);
    }
    if (erasures)
    {
        erasures->AssignStreams(stream + 3);
    }
    return Chain(*this).Run();
}

} // namespace ns3::nc

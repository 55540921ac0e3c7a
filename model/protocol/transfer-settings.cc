/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "transfer-settings.h"

#include <stdexcept>

namespace ns3::nc
{
namespace
{

/// @return the field for a scheme with the given \p need; with no list, K is not known yet
uint32_t
ChooseField(Scheme::FieldSize need, size_t users)
{
    if (need == Scheme::FieldSize::BINARY)
    {
        return 2;
    }
    return need != Scheme::FieldSize::BYTE && users > 256 ? 65536 : 256;
}

Feedback
ChooseFeedback(const TransferSettings& settings)
{
    // A scheme that needs no reports still gains from ranks, if there is a next generation to
    // move on to. A peeling decoder's count says too little about when it will finish.
    const Scheme::Traits traits = settings.scheme->GetTraits();
    const bool gainsFromRanks =
        settings.GetLayout().GetGenerations() > 1 && traits.decoding == Decoding::ELIMINATION;
    return traits.reports != Scheme::Reports::NONE || gainsFromRanks || settings.reportEvery > 1
               ? FEEDBACK_CUMULATIVE
               : FEEDBACK_DONE;
}

void
Require(bool condition, const std::string& otherwise)
{
    if (!condition)
    {
        throw std::invalid_argument(otherwise);
    }
}

} // namespace

Layout
TransferSettings::GetLayout() const
{
    return {length, packetSize, packets, fieldSize, scheme->GetTraits().decoding};
}

TransferSettings
TransferSettings::Resolve() const
{
    using std::to_string;
    Require(bool(scheme), "a transfer needs a scheme");
    const Scheme::Traits traits = scheme->GetTraits();
    const std::string name = scheme->GetInstanceTypeId().GetName();

    TransferSettings resolved = *this;
    if (fieldSize == 0)
    {
        resolved.fieldSize = ChooseField(traits.fieldSize, sinks.size());
    }
    const auto fault = resolved.GetLayout().FindFault();
    Require(!fault, fault.value_or(""));
    Require(sinks.size() <= MAX_USERS, "a transfer has at most " + to_string(MAX_USERS) + " users");
    Require(traits.fieldSize != Scheme::FieldSize::AT_LEAST_USERS ||
                resolved.fieldSize >= sinks.size(),
            name + " needs a field with at least as many elements as the " +
                to_string(sinks.size()) + " users, not " + to_string(resolved.fieldSize) +
                ": take a larger field, or gh-sbes, fh-sbes or hedged");

    if (feedback == FEEDBACK_AUTO)
    {
        resolved.feedback = ChooseFeedback(resolved);
    }
    Require(resolved.feedback != FEEDBACK_DONE || traits.reports != Scheme::Reports::FRESH,
            name + " cannot work with feedback \"done\": take ack or cumulative feedback, or "
                   "hedged or rlnc");
    return resolved;
}

} // namespace ns3::nc

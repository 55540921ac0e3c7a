/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sender.h"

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

} // namespace

void
SenderConfig::Resolve()
{
    using std::to_string;
    const Scheme::Traits traits = scheme->GetTraits();
    const std::string name = scheme->GetInstanceTypeId().GetName();

    layout.decoding = traits.decoding;
    if (layout.fieldOrder == 0)
    {
        layout.fieldOrder = ChooseField(traits.fieldSize, sinks.size());
    }
    if (const auto fault = layout.FindFault())
    {
        throw std::invalid_argument(*fault);
    }
    if (sinks.size() > MAX_USERS)
    {
        throw std::invalid_argument("a transfer has at most " + to_string(MAX_USERS) + " users");
    }
    if (traits.fieldSize == Scheme::FieldSize::AT_LEAST_USERS && layout.fieldOrder < sinks.size())
    {
        throw std::invalid_argument(name + " needs a field with at least as many elements as the " +
                                    to_string(sinks.size()) + " users, not " +
                                    to_string(layout.fieldOrder) +
                                    ": take a larger field, or gh-sbes, fh-sbes or hedged");
    }

    feedback.need = traits.reports;
    if (feedback.kind == FEEDBACK_AUTO)
    {
        // A scheme that needs no reports still gains from ranks, if there is a next generation
        // to move on to. A peeling decoder's count says too little about when it will finish.
        const bool paced = layout.GetGenerations() > 1 && traits.decoding == Decoding::ELIMINATION;
        const bool unwanted =
            traits.reports == Scheme::Reports::NONE && !paced && feedback.every <= 1;
        feedback.kind = unwanted ? FEEDBACK_DONE : FEEDBACK_CUMULATIVE;
    }
    if (feedback.kind == FEEDBACK_DONE && traits.reports == Scheme::Reports::FRESH)
    {
        throw std::invalid_argument(name + " cannot work with feedback \"done\": take ack or "
                                           "cumulative feedback, or hedged or rlnc");
    }

    if (patience == 0)
    {
        // Five times what a sink with 90% loss needs, which may be silent until it is done.
        patience = std::max(1000 + 50 * layout.packets + 30 * feedback.every, leastPatience);
    }
}

} // namespace ns3::nc

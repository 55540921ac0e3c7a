/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "transfer-settings.h"

#include <algorithm>
#include <cmath>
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

/**
 * A generation lasts until its unluckiest user has decoded it. The share of packets that this
 * wastes is about sqrt(ln K / N), so more users call for a larger N. But decoding work and memory
 * grow with N, and a simulation holds the decoders of all the users.
 */
uint32_t
ChooseGenerationSize(const TransferSettings& settings)
{
    constexpr double MEMORY = 256 << 20; // for one generation at every user
    constexpr double UNLISTED_USERS = 64;
    const double users = settings.sinks.empty() ? UNLISTED_USERS : settings.sinks.size();
    const double size = std::max(settings.packetSize, 1024U);
    const double affordable = std::min<double>(MEMORY / users, MAX_GENERATION_BYTES) / size;
    const uint64_t most = std::clamp(std::min(300 * std::log(users + 1), affordable), 1.0, 1024.0);

    // Equal generations, since a short last one would waste more.
    const uint64_t packets = Layout{settings.length, settings.packetSize}.CountPackets();
    const uint64_t generations = (packets + most - 1) / most;
    return (packets + generations - 1) / generations;
}

Feedback
ChooseFeedback(const TransferSettings& settings)
{
    // A scheme that needs no reports still gains from ranks: they tell when to move on to the next
    // generation, and when a relay has nothing new. A peeling decoder's count says too little about
    // when it will finish.
    const Scheme::Traits traits = settings.scheme->GetTraits();
    const bool gainsFromRanks = (settings.GetLayout().GetGenerations() > 1 || settings.recodes) &&
                                Eliminates(traits.decoding);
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

void
TransferSettings::SetLayout(const Layout& layout)
{
    length = layout.length;
    packetSize = layout.packetSize;
    packets = layout.packets;
    fieldSize = layout.fieldOrder;
}

TransferSettings
TransferSettings::Resolve() const
{
    using std::to_string;
    Require(bool(scheme), "a transfer needs a scheme");
    const Scheme::Traits traits = scheme->GetTraits();
    const std::string name = scheme->GetInstanceTypeId().GetName();

    Require(!recodes || traits.recodes,
            name + " cannot recode, because its Traits::recodes is false: let the relays decode "
                   "first (--relay=decode, or Recode=false), or take gh, hedged, sparse or rlnc");

    TransferSettings resolved = *this;
    if (packets == 0)
    {
        resolved.packets = ChooseGenerationSize(*this);
    }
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
    Require(feedback != FEEDBACK_NONE || traits.reports != Scheme::Reports::FRESH,
            name + " cannot work without reports: take the scheme hedged, sparse or rlnc");
    Require(feedback != FEEDBACK_NONE || !relays,
            "a relay needs reports, since they tell it when to let a generation go: take other "
            "feedback than \"none\"");
    Require(redundancy >= 1 && redundancy <= MAX_REDUNDANCY,
            "the redundancy must be from 1 to " + to_string(MAX_REDUNDANCY));
    Require(quorum > 0 && quorum <= 1, "the quorum must be above 0, and at most 1");
    Require(resolved.feedback != FEEDBACK_DONE || traits.reports != Scheme::Reports::FRESH,
            name + " cannot work with feedback \"done\": take ack or cumulative feedback, or "
                   "the scheme hedged, sparse or rlnc");
    return resolved;
}

} // namespace ns3::nc

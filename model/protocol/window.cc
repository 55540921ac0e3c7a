/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "window.h"

#include "memory-check.h"

namespace ns3::nc
{

Window::Window(const TransferSettings& settings, const Path& path)
    : m_settings(settings),
      m_path(path)
{
}

OpenGeneration*
Window::Find(uint32_t number)
{
    const auto found = std::find_if(generations.begin(), generations.end(), [=](const auto& open) {
        return open.ledger.GetGeneration() == number;
    });
    return found == generations.end() ? nullptr : &*found;
}

Ranges
Window::GetNumbers() const
{
    Ranges numbers;
    for (const OpenGeneration& open : generations)
    {
        numbers.add(open.ledger.GetGeneration());
    }
    return numbers;
}

void
Window::ChoosePolicy(OpenGeneration& generation) const
{
    generation.whole = generation.ledger.GetStock().IsWhole();
    generation.policy = FeedbackPolicy::Create(m_settings, m_path, generation.ledger);
}

bool
Window::IsExhausted(const OpenGeneration& generation) const
{
    // A Patience counts data packets, and an acknowledgement cannot be asked for again.
    return !m_path.IsIdeal() && m_settings.patience == 0 && m_settings.feedback != FEEDBACK_ACK &&
           generation.whole && generation.policy->IsExhausted();
}

OpenGeneration*
Window::FindExhausted()
{
    const auto found = std::find_if(generations.begin(), generations.end(), [this](const auto& g) {
        return !g.awaited && IsExhausted(g);
    });
    return found == generations.end() ? nullptr : &*found;
}

size_t
Window::GetMostOpen() const
{
    // A generation stays open for about four round trips: its first packets, and three repairs.
    const uint64_t more = (uint64_t{4} * m_path.roundTrip +
                           (generations.empty() ? 0 : generations.back().policy->GetRespite())) /
                          m_settings.packets;
    return std::min<uint64_t>(4 + more, CountAffordableGenerations(m_settings));
}

Window::Burst
Window::ChooseBurst(const Opener& open)
{
    for (OpenGeneration& generation : generations)
    {
        if (!generation.whole && generation.ledger.GetStock().IsWhole())
        {
            ChoosePolicy(generation);
        }
    }
    const auto find = [this](auto test) {
        const auto found = std::find_if(generations.begin(), generations.end(), [&](auto& g) {
            return test(g) && !IsExhausted(g);
        });
        return found == generations.end() ? nullptr : &*found;
    };
    const auto usual = [](OpenGeneration* generation) {
        generation->retries = 0;
        const FeedbackPolicy& policy = *generation->policy;
        const bool unhurried = generation->ledger.GetUnsent() == 0 && policy.GetRespite() > 0;
        return Burst{generation, policy.GetBurst(), generation->awaited.has_value(), unhurried};
    };

    // While answers are on their way, new data is of more use than a repair made without them.
    if (auto* ready = find([](auto& g) { return !g.awaited && !g.policy->IsServed(); }))
    {
        return usual(ready);
    }
    if (auto ledger = generations.size() < GetMostOpen() ? open() : std::nullopt)
    {
        ChoosePolicy(generations.emplace_back(OpenGeneration{std::move(*ledger)}));
        return usual(&generations.back());
    }
    if (auto* needy = find([](auto& g) { return g.whole && g.policy->IsShort(); }))
    {
        return usual(needy);
    }

    // All have probably had enough. One that a relay holds only in part waits for more rows.
    if (auto* unconfirmed = find([](auto& g) { return g.whole && !g.awaited; }))
    {
        // Each retry may cost a round trip, so they grow until the packets take as long as that.
        const uint32_t grown =
            std::min(1U << std::min(++unconfirmed->retries, 24U), m_path.roundTrip);
        return {unconfirmed, std::max(unconfirmed->policy->GetBurst(), grown), true};
    }
    const auto getSpare = [this](auto& g) { return g.policy->GetSpare(m_path.roundTrip); };
    auto* const insured = find([&](auto& g) { return g.whole && getSpare(g) > 0; });
    return {insured, insured ? getSpare(*insured) : 0, true};
}

} // namespace ns3::nc

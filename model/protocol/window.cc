/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "window.h"

#include "memory-check.h"

#include <cmath>
#include <numeric>

namespace ns3::nc
{

/// A vote lets a generation get ahead by so many times the square root of its packets.
constexpr double LEAD = 2;

/// The shortest turn of a generation, which leaves a poll some packets to ride on.
constexpr uint32_t LEAST_TURN = 4;

/// @return the oldest of the \p generations that passes \p test, or null
template <typename Test>
static OpenGeneration*
FindOldest(std::list<OpenGeneration>& generations, Test test)
{
    const auto found = std::find_if(generations.begin(), generations.end(), test);
    return found == generations.end() ? nullptr : &*found;
}

Window::Window(const TransferSettings& settings, const Path& path)
    : m_settings(settings),
      m_path(path),
      m_mostInterleaved(CountAffordableGenerations(settings, true))
{
}

OpenGeneration*
Window::Find(uint32_t number)
{
    return FindOldest(generations, [=](auto& g) { return g.ledger.GetGeneration() == number; });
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
Window::MayProbe() const
{
    // A Patience counts data packets, and an acknowledgement cannot be asked for again.
    return m_settings.patience == 0 && m_settings.feedback != FEEDBACK_ACK;
}

uint32_t
Window::GetRedundancyLeft(const OpenGeneration& generation) const
{
    const uint32_t packets =
        std::ceil(m_settings.redundancy * generation.ledger.GetPackets() - 1e-9);
    return packets - std::min(generation.ledger.GetSentInPass(), packets);
}

bool
Window::IsExhausted(const OpenGeneration& generation) const
{
    if (blind)
    {
        return generation.whole && GetRedundancyLeft(generation) == 0 &&
               (MayProbe() || !generation.ledger.HasPending());
    }
    return !m_path.IsIdeal() && MayProbe() && generation.whole && generation.policy->IsExhausted();
}

OpenGeneration*
Window::FindExhausted()
{
    return FindOldest(generations, [this](auto& g) { return !g.awaited && IsExhausted(g); });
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

void
Window::Fill(const Opener& open, size_t most)
{
    while (auto ledger = generations.size() < most ? open() : std::nullopt)
    {
        ChoosePolicy(generations.emplace_back(OpenGeneration{std::move(*ledger)}));
    }
}

Window::Burst
Window::ChooseBurst(const Opener& open)
{
    if (m_settings.feedback == FEEDBACK_NONE)
    {
        return ChooseEvenly(open);
    }
    if (const auto turn = interleaves ? ChooseByNeed(open) : std::nullopt)
    {
        return *turn;
    }
    Burst burst = ChooseInOrder(open);
    if (const uint32_t left = blind && burst.generation ? GetRedundancyLeft(*burst.generation) : 0)
    {
        burst.packets = std::min(burst.packets, left);
    }
    return burst;
}

Window::Burst
Window::ChooseEvenly(const Opener& open)
{
    // Any stretch of packets then serves all open generations alike, and a burst of losses harms
    // none of them much.
    if (generations.empty())
    {
        Fill(open, m_mostInterleaved);
    }
    const auto getShare = [](const OpenGeneration& generation) {
        return (generation.ledger.GetSentInPass() + 0.5) / generation.ledger.GetPackets();
    };
    const auto least =
        std::min_element(generations.begin(), generations.end(), [&](auto& a, auto& b) {
            return getShare(a) < getShare(b);
        });
    return least == generations.end() ? Burst() : Burst{&*least, least->policy->GetBurst()};
}

std::vector<double>
Window::CountVotes() const
{
    std::vector<double> votes(generations.size());
    std::vector<double> needs;
    for (uint32_t sink = 0;
         !generations.empty() && sink < generations.front().ledger.GetRecords().size();
         ++sink)
    {
        if (!generations.front().ledger.GetRoster()[sink].IsInNeed())
        {
            continue;
        }
        needs.clear();
        for (const OpenGeneration& generation : generations)
        {
            needs.push_back(generation.policy->PredictMissing(sink));
        }
        const double total = std::accumulate(needs.begin(), needs.end(), 0.0);
        for (size_t i = 0; total > 0 && i < needs.size(); ++i)
        {
            votes[i] += needs[i] / total;
        }
    }
    return votes;
}

std::optional<Window::Burst>
Window::ChooseByNeed(const Opener& open)
{
    // If the generations get equal shares, each sink finishes them all at about the same time, and
    // until then every packet is of use to it. But chance leaves some behind. So the sinks vote,
    // and votes give a generation a small lead.
    Fill(open, SIZE_MAX);
    const std::vector<double> votes = CountVotes();
    OpenGeneration* next = nullptr;
    double least = INFINITY;
    double progress = INFINITY;
    const double lead = LEAD / std::sqrt(m_settings.packets);
    auto vote = votes.begin();
    for (OpenGeneration& generation : generations)
    {
        generation.progress = std::max(generation.progress, m_progress);
        if (const double own = *vote++; own > 0)
        {
            const double place = generation.progress - lead * std::min(own, 1.0);
            next = place < least ? &generation : next;
            least = std::min(least, place);
            progress = std::min(progress, generation.progress);
        }
    }
    if (!next)
    {
        return std::nullopt;
    }
    m_progress = progress;
    OpenGeneration& chosen = *next;
    const Ledger& ledger = chosen.ledger;
    const uint32_t burst = chosen.policy->GetBurst();
    const uint32_t turn = std::min(burst, std::max(ledger.GetPackets() / 16, LEAST_TURN));

    // The loss rates of sinks that move change fast, so no prediction is trusted for long.
    const double usual =
        std::max(64.0, DATA_PER_REPORT * m_path.slotCost * ledger.CountUnfinished());
    const double period =
        m_settings.patience > 0 ? std::min(usual, m_settings.patience / 8.0) : usual;
    const bool due = turn == burst || chosen.policy->IsAnyDue() ||
                     ledger.GetSent() + turn >= chosen.policy->GetSentAtLastRound() + period ||
                     m_unpolled + turn >= period;
    m_unpolled = due ? 0 : m_unpolled + turn;
    chosen.retries = 0;
    chosen.progress += static_cast<double>(turn) / ledger.GetPackets();
    return Burst{&chosen, turn, false, !due};
}

Window::Burst
Window::ChooseInOrder(const Opener& open)
{
    for (OpenGeneration& generation : generations)
    {
        if (!generation.whole && generation.ledger.GetStock().IsWhole())
        {
            ChoosePolicy(generation);
        }
    }
    const auto find = [this](auto test) {
        return FindOldest(generations, [&](auto& g) { return test(g) && !IsExhausted(g); });
    };
    const auto usual = [](OpenGeneration* generation) {
        generation->retries = 0;
        const FeedbackPolicy& policy = *generation->policy;

        // A loss rate that is far too high must not keep the round away that would correct it.
        const Ledger& ledger = generation->ledger;
        const uint32_t respite = policy.GetRespite();
        const bool unhurried = ledger.GetUnsent() == 0 && respite > 0 &&
                               ledger.GetSent() < policy.GetSentAtLastRound() + 4 * respite;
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
        const uint32_t longest = blind && MayProbe() ? UINT32_MAX : m_path.roundTrip;
        const uint32_t grown = std::min(1U << std::min(++unconfirmed->retries, 24U), longest);
        return {unconfirmed, std::max(unconfirmed->policy->GetBurst(), grown), true};
    }
    const auto getSpare = [this](auto& g) { return g.policy->GetSpare(m_path.roundTrip); };
    auto* const insured = find([&](auto& g) { return g.whole && getSpare(g) > 0; });
    return {insured, insured ? getSpare(*insured) : 0, true};
}

} // namespace ns3::nc

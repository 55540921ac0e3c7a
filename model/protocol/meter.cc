/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "meter.h"

#include <algorithm>

namespace ns3::nc
{
namespace
{

std::optional<double>
Mean(double sum, uint64_t count)
{
    return count > 0 ? std::optional(sum / count) : std::nullopt;
}

/// @return the sum of one \p member over all the \p stats
template <typename Stats, typename T>
T
Sum(const std::vector<Stats>& stats, T Stats::* member)
{
    T sum{};
    for (const Stats& one : stats)
    {
        sum += one.*member;
    }
    return sum;
}

} // namespace

uint64_t
CountDrops(const Drops& drops)
{
    uint64_t sum = 0;
    for (const auto& [reason, count] : drops)
    {
        sum += count;
    }
    return sum;
}

void
AddProcessorUse(const std::vector<ReceiverStats>& users, CodedBroadcastResult& result)
{
    Time time;
    double joules = 0;
    uint64_t finished = 0;
    for (size_t number = 0; number < users.size(); ++number)
    {
        if (CodedBroadcastResult::User& user = result.perUser[number]; user.seconds)
        {
            user.decodeSeconds = users[number].processorTime.GetSeconds();
            user.decodeJoules = users[number].processorJoules;
            time += users[number].processorTime;
            joules += users[number].processorJoules;
            ++finished;
        }
    }
    result.decodeSeconds = Mean(time.GetSeconds(), finished);
    result.decodeJoules = Mean(joules, finished);
}

Meter::Meter(size_t users)
    : m_users(users)
{
}

void
Meter::NoteSent(const Data& data, uint64_t clock)
{
    if (data.generation >= m_nextGeneration)
    {
        m_packets = data.layout.CountPackets();
        m_nextGeneration = data.generation + uint64_t{1};
        m_unsent[data.generation].resize(data.layout.GetPackets(data.generation), true);
    }
    const auto unsent = m_unsent.find(data.generation);
    if (unsent == m_unsent.end())
    {
        return;
    }
    for (const Term& term : data.vector)
    {
        if (unsent->second.test_set(term.packet, false))
        {
            ++m_firstSent;
            m_firstClocks += clock;
        }
    }
    if (unsent->second.none())
    {
        m_unsent.erase(unsent);
    }
}

bool
Meter::NoteHeld(size_t user, uint64_t inOrder, bool complete, uint64_t clock)
{
    User& own = m_users[user];
    if (inOrder > own.inOrder)
    {
        own.inOrderClocks += double(inOrder - own.inOrder) * clock;
        own.inOrder = inOrder;
    }
    if (!complete || own.completion)
    {
        return false;
    }
    own.completion = clock;
    return true;
}

void
Meter::NoteCompletion(const std::vector<SenderStats>& senders)
{
    m_weight = Mean(Sum(senders, &SenderStats::weight), Sum(senders, &SenderStats::coded));
}

void
Meter::Summarise(CodedBroadcastResult& result) const
{
    double completions = 0;
    double bounds = 0;
    double delays = 0;
    uint64_t completed = 0;
    uint64_t bounded = 0;
    for (const CodedBroadcastResult::User& user : result.perUser)
    {
        if (user.completion)
        {
            ++completed;
            completions += *user.completion;
            delays += user.delay.value_or(0);
            result.completion = std::max(result.completion, user.completion);
        }
        if (user.completion && user.bound)
        {
            ++bounded;
            bounds += *user.bound;
            result.transferBound = std::max(result.transferBound, user.bound);
        }
    }
    result.userCompletion = Mean(completions, completed);
    result.userBound = Mean(bounds, bounded);
    result.delay = m_firstSent == m_packets ? Mean(delays, completed) : std::nullopt;
}

CodedBroadcastResult
Meter::GetResult(const std::vector<SenderStats>& senders,
                 const std::vector<ReceiverStats>& users,
                 const std::vector<bool>& confirmed) const
{
    CodedBroadcastResult result;
    result.users = users.size();
    for (uint32_t number = 0; number < users.size(); ++number)
    {
        const User& user = m_users[number];
        const ReceiverStats& stats = users[number];
        const bool complete = stats.complete && stats.content == senders.front().content;
        CodedBroadcastResult::User& own = result.perUser.emplace_back();
        own.completion = complete ? user.completion : std::nullopt; // It may not have decoded yet.
        own.bound = user.bound;
        own.rowOps = Mean(stats.rowOperations, stats.generations);
        own.reports = stats.reports;
        if (own.completion && m_firstSent == m_packets)
        {
            own.delay = Mean(user.inOrderClocks - m_firstClocks, m_packets);
        }
        if (!complete)
        {
            result.unfinished.push_back(number);
        }
        if (!confirmed[number])
        {
            result.unconfirmed.push_back(number);
        }
        result.dropped += CountDrops(stats.dropped);
    }
    for (const SenderStats& sender : senders)
    {
        result.dropped += CountDrops(sender.dropped);
    }
    Summarise(result);

    const uint64_t decodings = Sum(users, &ReceiverStats::generations);
    result.decoded = result.users - result.unfinished.size();
    result.rowOps = Mean(Sum(users, &ReceiverStats::rowOperations), decodings);
    result.decodeUs = Mean(Sum(users, &ReceiverStats::decodeUs), decodings);
    result.reports = Sum(users, &ReceiverStats::reports);
    result.weight = m_weight;
    result.sent = Sum(senders, &SenderStats::sent);
    result.reportsReceived = Sum(senders, &SenderStats::reports);
    result.overBudget = Sum(senders, &SenderStats::overBudget);
    result.encodeUs = Mean(Sum(senders, &SenderStats::encodeUs), Sum(senders, &SenderStats::coded));
    result.encodeWork = Sum(senders, &SenderStats::work);
    result.decodeWork = Sum(users, &ReceiverStats::work);
    result.generations = senders.front().content != 0 ? senders.front().layout.GetGenerations() : 0;
    return result;
}

} // namespace ns3::nc

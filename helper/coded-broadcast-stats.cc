/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-stats.h"

#include "../model/protocol/notice.h"
#include "senders.h"
#include "stats-observer.h"

#include <algorithm>
#include <numeric>

namespace ns3
{
namespace
{

bool
Contains(const std::vector<uint32_t>& nodes, uint32_t node)
{
    return std::count(nodes.begin(), nodes.end(), node) > 0;
}

/// Add the notices about \p application to \p result. @return whether there are any
bool
AddNotices(const Application& application, CodedBroadcastResult& result)
{
    const auto log = application.GetObject<nc::NoticeLog>();
    if (log)
    {
        result.notices.insert(result.notices.end(), log->texts.begin(), log->texts.end());
    }
    return log && !log->texts.empty();
}

} // namespace

std::vector<nc::SenderStats>
CodedBroadcastStats::Observer::GetSenderStats(std::optional<size_t> only) const
{
    std::vector<nc::SenderStats> stats;
    for (size_t hop = only.value_or(0); hop < (only ? *only + 1 : m_hops.size()); ++hop)
    {
        stats.push_back(hop == 0 ? m_source->GetStats() : m_hops[hop].relay->GetStats().sent);
    }
    stats.front().content = m_source->GetStats().content; // A relay may have heard nothing.
    return stats;
}

std::vector<nc::LossCount::Stay>
CodedBroadcastStats::Observer::ListStays(const Hop& hop, const nc::SenderStats& sender) const
{
    const Time linger = nc::ReadAttribute<TimeValue>(GetSender(hop), "Linger");
    const bool open = hop.discovers || linger.IsStrictlyPositive();
    using Stay = nc::LossCount::Stay;
    std::vector<Stay> stays;
    for (const size_t number : hop.users)
    {
        const User& user = m_users[number];
        const Time start = nc::ReadAttribute<TimeValue>(user.sink, "StartTime");
        const Time stop = nc::ReadAttribute<TimeValue>(user.sink, "StopTime");
        const bool left = Contains(sender.givenUp, user.node) && user.sink->GetStats().packets > 0;
        const bool visits =
            open || left || start > sender.started || (!stop.IsZero() && stop < sender.lastSent);
        stays.push_back(visits ? Stay::VISIT : (user.holdsAll ? Stay::UNTIL_DONE : Stay::ALWAYS));
    }
    return stays;
}

void
CodedBroadcastStats::Observer::AddUserResult(const User& user,
                                             const nc::ReceiverStats& stats,
                                             size_t place,
                                             CodedBroadcastResult& result) const
{
    if (!AddNotices(*user.sink, result) && user.holdsAll && !stats.complete)
    {
        result.notices.push_back("node " + std::to_string(user.node) +
                                 " has enough packets, but its processor has not decoded them "
                                 "yet: let the simulation run longer");
    }
    result.corrupt += user.corrupt;
    result.verified += user.seconds && !user.corrupt;
    result.seconds = std::max(result.seconds, user.seconds);
    result.perUser[place].seconds = user.seconds;
    if (stats.contact && stats.content == m_start.content)
    {
        const double first = std::max((*stats.contact - m_start.started).GetSeconds(), 0.0);
        result.perUser[place].contact = first;
        result.perUser[place].secondsFromContact =
            user.seconds ? std::optional(*user.seconds - first) : std::nullopt;
    }
}

void
CodedBroadcastStats::Observer::AddSenderResults(std::optional<size_t> only,
                                                const std::vector<nc::SenderStats>& all,
                                                CodedBroadcastResult& result) const
{
    if (const nc::SenderStats& sender = all[only.value_or(0)]; sender.sent > 0)
    {
        result.sourceSeconds = (sender.lastSent - sender.started).GetSeconds();
        result.account = sender.account;
    }

    result.ended = true;
    nc::LossCount::Totals losses;
    for (size_t number = only.value_or(0); number < (only ? *only + 1 : m_hops.size()); ++number)
    {
        const Hop& hop = m_hops[number];
        const bool ended = hop.relay ? hop.relay->IsFinished() : m_source->IsFinished();
        const auto own = hop.losses.GetTotals(hop.sent, ended, ListStays(hop, all[number]));
        result.ended = result.ended && ended;
        AddNotices(*GetSender(hop), result);
        losses = {losses.offered + own.offered, losses.missed + own.missed};
        if (hop.relay && !only)
        {
            const nc::ReceiverStats received = hop.relay->GetStats().received;
            result.reports += received.reports;
            result.dropped += nc::CountDrops(received.dropped);
        }
    }
    if (losses.offered > 0)
    {
        result.missed = double(losses.missed) / losses.offered;
    }
}

CodedBroadcastResult
CodedBroadcastStats::Observer::GetResult(std::optional<size_t> only) const
{
    std::vector<size_t> numbers(m_users.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    numbers = only ? m_hops[*only].users : numbers;

    const auto all = GetSenderStats(std::nullopt);
    std::vector<nc::ReceiverStats> users;
    std::vector<bool> confirmed;
    for (const size_t number : numbers)
    {
        const User& user = m_users[number];
        users.push_back(user.sink->GetStats());
        const auto knows = [&](const nc::SenderStats& sender) {
            return sender.content == users.back().content && Contains(sender.confirmed, user.node);
        };
        // A sink that stopped early is not confirmed by what its successor on the node achieved.
        confirmed.push_back(users.back().complete && std::any_of(all.begin(), all.end(), knows));
        if (user.early)
        {
            Refuse("cannot measure the sink of node " + std::to_string(user.node) +
                   ", which had part of the data before this source started");
        }
    }

    const nc::Meter& meter = only ? m_hops[*only].meter : m_meter;
    CodedBroadcastResult result = meter.GetResult(GetSenderStats(only), users, confirmed);
    for (size_t place = 0; place < numbers.size(); ++place)
    {
        const User& user = m_users[numbers[place]];
        AddUserResult(user, users[place], place, result);
        if (!confirmed[place] && Contains(all[user.hop].givenUp, user.node))
        {
            result.givenUp.push_back(place);
        }
        if (only && user.hearsOthers) // These have no meaning in the packets of one sender.
        {
            result.delay = result.userBound = result.perUser[place].delay = std::nullopt;
            result.transferBound = result.perUser[place].bound = std::nullopt;
        }
    }
    nc::AddProcessorUse(users, result);
    if (result.seconds > 0.0 && m_start.layout.packetSize > 0)
    {
        result.bitRate = 8.0 * m_start.layout.length / *result.seconds;
    }
    AddSenderResults(only, all, result);
    return result;
}

CodedBroadcastStats::CodedBroadcastStats(const ApplicationContainer& transfer)
    : m_observer(std::make_shared<Observer>())
{
    m_observer->Watch(transfer);
}

CodedBroadcastResult
CodedBroadcastStats::GetResult() const
{
    return m_observer->GetResult(std::nullopt);
}

std::vector<CodedBroadcastResult>
CodedBroadcastStats::GetHopResults() const
{
    std::vector<CodedBroadcastResult> results;
    for (size_t hop = 0; hop < m_observer->CountHops(); ++hop)
    {
        results.push_back(m_observer->GetResult(hop));
    }
    return results;
}

} // namespace ns3

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-result.h"

#include "tally.h"

#include <cmath>
#include <ostream>
#include <set>
#include <utility>

namespace ns3
{
namespace
{

std::optional<double>
Mean(double sum, uint64_t count)
{
    return count > 0 ? std::optional(sum / count) : std::nullopt;
}

uint64_t
Count(const nc::Drops& drops)
{
    uint64_t sum = 0;
    for (const auto& [reason, count] : drops)
    {
        sum += count;
    }
    return sum;
}

void
PrintUsers(std::ostream& os, const char* lead, const std::vector<uint32_t>& users)
{
    for (const uint32_t user : users)
    {
        os << std::exchange(lead, ", ") << user;
    }
}

} // namespace

void
nc::NoteCompletion(CodedBroadcastResult& result, const SenderStats& sender)
{
    result.completion = sender.sent;
    result.weight = Mean(sender.weight, sender.coded);
}

void
nc::Tally(CodedBroadcastResult& result,
          const SenderStats& sender,
          const std::vector<ReceiverStats>& users,
          const std::vector<uint32_t>& ids)
{
    result.sent = sender.sent;
    result.encodeUs = Mean(sender.encodeUs, sender.coded);
    result.overBudget = sender.overBudget;
    result.dropped = Count(sender.dropped);
    result.users = users.size();
    const std::set<uint32_t> confirmed(sender.confirmed.begin(), sender.confirmed.end());
    ReceiverStats total;
    for (uint32_t user = 0; user < result.users; ++user)
    {
        if (!users[user].complete)
        {
            result.unfinished.push_back(user);
        }
        if (confirmed.count(ids[user]) == 0)
        {
            result.unconfirmed.push_back(user);
        }
        total.packets += users[user].packets;
        total.generations += users[user].generations;
        total.rowOperations += users[user].rowOperations;
        total.decodeUs += users[user].decodeUs;
        result.reports += users[user].reports;
        result.dropped += Count(users[user].dropped);
    }
    result.decoded = result.users - result.unfinished.size();
    result.rowOps = Mean(total.rowOperations, total.generations);
    result.decodeUs = Mean(total.decodeUs, total.generations);
    const uint64_t offered = result.sent * result.users;
    result.missed = Mean(offered - std::min(total.packets, offered), offered);
}

std::ostream&
operator<<(std::ostream& os, const CodedBroadcastResult& result)
{
    os << result.verified << " of " << result.users << " users have the data";
    if (result.completion)
    {
        os << " after " << *result.completion << " packets";
    }
    if (result.seconds)
    {
        os << " and " << *result.seconds << " s";
    }
    os << "; " << result.sent << " packets and " << result.reports << " reports were sent";
    if (result.missed)
    {
        os << "; the users missed " << std::lround(100 * *result.missed) << "% of the packets";
    }
    if (result.weight)
    {
        os << "; mean weight " << std::round(100 * *result.weight) / 100;
    }
    PrintUsers(os, "; unfinished users: ", result.unfinished);
    if (result.ended)
    {
        PrintUsers(os, "; the source gave up on users: ", result.unconfirmed);
    }
    else
    {
        os << (result.sent == 0 ? "; the source did not start" : "; the source was cut short");
    }
    return os;
}

} // namespace ns3

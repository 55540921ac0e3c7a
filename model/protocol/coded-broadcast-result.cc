/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-result.h"

#include "tally.h"

#include <cmath>
#include <ostream>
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
nc::NoteCompletion(CodedBroadcastResult& result, const Sender& sender)
{
    const Sender::Counters& counters = sender.GetCounters();
    result.completion = counters.sent;
    result.weight = Mean(counters.weight, counters.coded);
}

void
nc::Tally(CodedBroadcastResult& result,
          const Sender* sender,
          const std::vector<const Receiver*>& receivers)
{
    if (sender)
    {
        const Sender::Counters& counters = sender->GetCounters();
        result.sent = counters.sent;
        result.encodeUs = Mean(counters.encodeUs, counters.coded);
        result.overBudget = sender->GetConfig().scheme->GetOverBudget();
    }
    result.users = receivers.size();
    Receiver::Counters total;
    for (uint32_t user = 0; user < result.users; ++user)
    {
        const Receiver* receiver = receivers[user];
        if (!receiver || !receiver->IsComplete())
        {
            result.unfinished.push_back(user);
        }
        if (receiver)
        {
            total.packets += receiver->GetCounters().packets;
            total.generations += receiver->GetCounters().generations;
            total.rowOperations += receiver->GetCounters().rowOperations;
            total.decodeUs += receiver->GetCounters().decodeUs;
        }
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

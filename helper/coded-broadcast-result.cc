/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-result.h"

#include "tally.h"

#include <ostream>

namespace ns3
{
namespace
{

std::optional<double>
Mean(double sum, uint64_t count)
{
    return count > 0 ? std::optional(sum / count) : std::nullopt;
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
            total.generations += receiver->GetCounters().generations;
            total.rowOperations += receiver->GetCounters().rowOperations;
            total.decodeUs += receiver->GetCounters().decodeUs;
        }
    }
    result.decoded = result.users - result.unfinished.size();
    result.rowOps = Mean(total.rowOperations, total.generations);
    result.decodeUs = Mean(total.decodeUs, total.generations);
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
    const char* lead = "; unfinished users: ";
    for (const uint32_t user : result.unfinished)
    {
        os << std::exchange(lead, ", ") << user;
    }
    return os;
}

} // namespace ns3

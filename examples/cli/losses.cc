/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "losses.h"

#include "ns3/double.h"
#include "ns3/nc-messages.h"

#include <algorithm>
#include <iostream>
#include <utility>

namespace ns3::nc::cli
{

static Ptr<RandomErasureProcess>
MakeProcess(const Flags& flags, const std::string& rate, const std::string& burst)
{
    const auto process = CreateObject<RandomErasureProcess>();
    process->SetAttribute("LossRate", DoubleValue(flags.GetReal(rate, 0, 1)));
    process->SetAttribute("BurstLength", DoubleValue(flags.GetReal(burst, 0, 1e6)));
    process->SetAttribute("SharedLossRate", DoubleValue(0));
    flags.Blame({rate, burst}, [&] { process->IsErased(0, 0, 0); });
    return process;
}

void
Losses::Declare(Flags& flags, bool wifi)
{
    flags.Add("loss",
              wifi ? "auto" : "0.3",
              wifi ? "The probability that a user's data packet is erased; auto is 0.3, or 0 if a "
                     "radius is given"
                   : "The probability that a user loses a data packet");
    flags.Add("burst", "0", "The mean length of a burst of losses; 0 for independent ones");
    flags.Add("lossSpread",
              "0",
              "The users' loss rates run evenly from loss minus this to loss plus this");
    flags.Add("sharedLoss", "0", "The probability of a further loss that strikes all users");
    flags.AddFile(
        "lossTrace",
        Flags::READ,
        "A file or folder of recorded losses to replay in place of random ones; it sets the "
        "number of users");
    flags.Add("lossTraceFormat",
              "none",
              "How to read the trace, as key:value pairs with commas between them. The keys "
              "sequence, user, received and lost name a column; lost:COLUMN:WORD and "
              "received:COLUMN:WORD also name its words; ones:lost inverts a table; "
              "flow:NUMBER chooses a flow of MGEN; wrap:BITS unwraps a counter");
    flags.Add("feedbackLoss", "0", "The probability that a report is erased");
    flags.Add("feedbackBurst", "0", "The mean length of a burst of erased reports");
    flags.Overrule("ns3::RandomErasureProcess");
    flags.Overrule("ns3::CodedBroadcastFeedbackChannel");
}

Losses::Losses(const Flags& flags)
    : users(flags.GetWhole("users", 1, MAX_USERS)),
      reports(MakeProcess(flags, "feedbackLoss", "feedbackBurst"))
{
    const auto process = MakeProcess(flags, "loss", "burst");
    const double loss = flags.GetReal("loss", 0, 1);
    if (loss == 0 && flags.IsChanged("lossSpread"))
    {
        flags.Refuse("lossSpread", "needs --loss above 0");
    }
    const double spread = flags.GetReal("lossSpread", 0, std::min(loss, 1 - loss) + 1e-12);
    process->SetAttribute("SharedLossRate", DoubleValue(flags.GetReal("sharedLoss", 0, 1)));
    data = process;

    if (flags.IsChanged("lossTrace"))
    {
        // A default of 0 adds nothing to the trace, so it may be given.
        for (const char* name : {"loss", "burst", "lossSpread", "sharedLoss"})
        {
            if (flags.IsGiven(name) && (flags.IsChanged(name) || flags.GetReal(name, 0, 1) > 0))
            {
                flags.Refuse(name, "does not go with --lossTrace, which decides every loss");
            }
        }
        const auto trace = CreateObject<TraceErasureProcess>();
        trace->Load(flags.GetText("lossTrace"),
                    flags.IsChanged("lossTraceFormat") ? flags.GetText("lossTraceFormat") : "");
        data = trace;
        names = trace->GetUserNames();
        const uint32_t asked = std::exchange(users, names.size());
        if (flags.IsGiven("users") && asked != users)
        {
            std::cerr << "--users=" << asked << " is ignored: the loss trace has " << users
                      << " users\n";
        }
        return;
    }

    if (flags.IsChanged("lossTraceFormat"))
    {
        flags.Refuse("lossTraceFormat", "needs --lossTrace");
    }
    for (uint32_t user = 0; user < users; ++user)
    {
        const double place = users == 1 ? 0 : 2.0 * user / (users - 1) - 1;
        rates.push_back(std::clamp(loss + place * spread, 0.0, 1.0));
        process->SetUserLossRate(user, rates.back());
        flags.Blame({"loss", "lossSpread", "burst"}, [&] { process->IsErased(user, 0, 0); });
    }
    if (const double shared = flags.GetReal("sharedLoss", 0, 1); shared > 0)
    {
        // A user with no losses of its own makes the process look at the shared ones. It comes
        // after the users and the relay.
        const uint32_t spare = users + 1;
        process->SetUserLossRate(spare, 0);
        flags.Blame({"sharedLoss", "burst"}, [&] { process->IsErased(spare, 0, 0); });
    }
    if (flags.IsChanged("burst") || flags.IsChanged("sharedLoss") || loss + spread > 0.99)
    {
        rates.clear();
    }
}

} // namespace ns3::nc::cli

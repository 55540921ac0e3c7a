/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/path/arrival-meter.h"
#include "../model/path/backlog.h"
#include "../model/path/path-estimate.h"
#include "../model/path/slots.h"
#include "../model/path/time-account.h"
#include "harness.h"

#include <cmath>

namespace ns3::nc::test
{
namespace
{

Time
Ms(double milliseconds)
{
    return MicroSeconds(std::lround(1000 * milliseconds));
}

/// A packet that takes 1 ms to leave, after which the medium must stay free for \p clearance.
Backlog::Entry
MakeEntry(uint64_t id, Time clearance = {})
{
    return {id, 1000, Ms(1), clearance};
}

/// Hand \p backlog all the packets that it takes \p now. @return how many
uint32_t
Fill(Backlog& backlog, uint64_t& id, Time now)
{
    const uint64_t before = id;
    while (backlog.GetSendTime() <= now && id - before < 100)
    {
        backlog.Add(MakeEntry(++id), now);
    }
    return id - before;
}

void
OnePacketAtATime()
{
    Backlog backlog;
    backlog.Add(MakeEntry(1, Ms(4)), Ms(0));
    NC_CHECK(backlog.NoteDeparture(1, Ms(1)) == Ms(1));
    NC_CHECK_EQ(backlog.GetSendTime(), Ms(5));
    uint64_t id = 1;
    NC_CHECK_EQ(Fill(backlog, id, Ms(5)), 1);
    NC_CHECK(!backlog.NoteDeparture(77, Ms(6)) && backlog.Holds(id));
}

void
SharedQueue()
{
    // Forty frames of other traffic were ahead. A fair share needs about as many places.
    Backlog backlog;
    uint64_t id = 1;
    backlog.Add(MakeEntry(id), Ms(0));
    backlog.NoteOther(40 * 1000);
    backlog.NoteDeparture(id, Ms(41));
    NC_CHECK_RANGE(Fill(backlog, id, Ms(41)), 20, 40);
}

void
FramesHeldBack()
{
    Backlog backlog;
    uint64_t id = 1;
    backlog.Add(MakeEntry(id), Ms(0));
    backlog.NoteDeparture(id, Ms(1));
    Fill(backlog, id, Ms(1));
    backlog.NoteDeparture(id, Ms(300));
    NC_CHECK_RANGE(Fill(backlog, id, Ms(300)), 2, 10);
}

void
TraceFallsSilent()
{
    Backlog backlog;
    uint64_t id = 1;
    backlog.Add(MakeEntry(id), Ms(0));
    Backlog mute = backlog;
    NC_CHECK(!mute.IsWatched() && mute.GetSendTime() > Ms(1) && mute.GetSendTime() < Ms(10));
    mute.Add(MakeEntry(2), Ms(10));
    NC_CHECK(mute.GetSendTime() <= Ms(10));

    backlog.NoteDeparture(id, Ms(1));
    Time now;
    while (backlog.IsWatched() && id < 100)
    {
        now = backlog.GetSendTime();
        backlog.Add(MakeEntry(++id), now);
    }
    NC_CHECK(id < 12 && now < Seconds(3)); // The waits double.
}

void
QueueingNeedsNoCommonClock()
{
    // The sender's clock is about to wrap around. The fourth packet is lost.
    const uint32_t origin = UINT32_MAX - 2500;
    ArrivalMeter meter;
    NC_CHECK(!meter.GetEcho(Ms(0)));
    for (const auto& [count, waitMs] : {std::pair{1U, 0}, {2, 0}, {3, 2}, {5, 3}})
    {
        meter.Add({origin + 1000 * count, false, count}, false, Ms(50 + count + waitMs));
    }
    const Echo echo = *meter.GetEcho(Ms(60));
    NC_CHECK(echo.queueUs == 3000 && echo.standingUs == 0 && echo.heldUs == 2000);
    NC_CHECK(echo.count == 5 && echo.heard == 4 && echo.disorderUs == 0);
    for (uint32_t count = 6; count < 40; ++count)
    {
        meter.Add({origin + 1000 * count, false, count}, false, Ms(57 + count));
    }
    NC_CHECK_EQ(meter.GetEcho(Ms(100))->standingUs, 7000);
}

void
OvertakenAndRepeated()
{
    ArrivalMeter meter;
    meter.Add({2000, false, 2}, false, Ms(12));
    meter.Add({1000, false, 1}, false, Ms(15));
    meter.Add({2000, false, 2}, false, Ms(16));
    const Echo echo = *meter.GetEcho(Ms(16));
    NC_CHECK(echo.count == 2 && echo.heard == 2 && echo.disorderUs == 14'000 - 10'000);
}

void
AnotherSender()
{
    ArrivalMeter meter;
    meter.Add({1000, false, 500}, false, Ms(2));
    meter.Add({9000, false, 1}, false, Ms(50));
    const Echo echo = *meter.GetEcho(Ms(50));
    NC_CHECK(echo.count == 1 && echo.heard == 1 && echo.queueUs == 0);
}

void
AllCopiesOfAPollAgree()
{
    Route route;
    route.Add({});
    route.SetComplete();
    for (const Time& slot : {NanoSeconds(1700), MicroSeconds(333)})
    {
        const RoundTimes times = PlanRoundTimes(route, 50, slot, MicroSeconds(900));
        for (uint8_t countdown = 0; countdown < 7; ++countdown)
        {
            Poll poll;
            poll.countdown = countdown;
            SetSlots(poll, times);
            const Time arrival = times.cycle * (6 - countdown);
            NC_CHECK_EQ(arrival + GetSlotStart(poll, 49), times.cycle * 6 + slot * 49);
        }
    }
}

/// Packets go out each millisecond, and are echoed by sinks that are 10 ms away.
struct Echoes
{
    std::optional<RateControl::Sample> Add(uint32_t sink,
                                           uint32_t count,
                                           uint32_t queueMs,
                                           uint32_t lateMs = 0)
    {
        const Echo
            echo{1000 * count, 0, 1000 * queueMs, 0, 1000 * queueMs, 0, count, uint16_t(count)};
        const uint32_t now = count + 20 + queueMs + lateMs;
        const auto sample = estimate.Add(sink, echo, {now, Ms(1), 16, Ms(0.1)}, Ms(now));
        estimate.Refresh();
        return sample;
    }

    PathEstimate estimate{Ms(500), Ms(0)};
};

void
MeasuresReplaceTheGuess()
{
    Echoes echoes;
    echoes.Add(1, 16, 0);
    NC_CHECK_EQ(echoes.estimate.GetRoundTrip(), Ms(20));
    const RateControl::Sample sample = *echoes.Add(1, 48, 32);
    NC_CHECK(sample.packets == 32 && sample.sendTime == Ms(32) && sample.arrivalTime == Ms(64));
    NC_CHECK(!echoes.estimate.Add(1, {0, 0, 0, 0, 0, 0, 999}, {100, Ms(1), 16, {}}, Ms(100)));
}

void
TheLongestQueueIsWatched()
{
    Echoes echoes;
    echoes.Add(1, 16, 0);
    echoes.Add(2, 17, 30);
    echoes.Add(1, 60, 0);
    NC_CHECK(echoes.estimate.GetWatched() == 2U);
    echoes.Add(1, 5000, 0); // The other has been silent for 5 s.
    NC_CHECK(echoes.estimate.GetWatched() == 1U);
}

void
LateReportsAreDear()
{
    Echoes echoes;
    uint32_t count = 0;
    const auto run = [&](int prompt) {
        for (int i = 0; i < 200; ++i)
        {
            echoes.Add(1, count += 100, 0, i % 4 < prompt ? 0 : 50);
        }
        return echoes.estimate.GetLateness();
    };
    // Of each four reports, so many are prompt. If none is for long, the path has become longer.
    NC_CHECK_EQ(run(4), 1.0);
    NC_CHECK(run(1) > 2 && echoes.estimate.GetAnswerTime() >= Ms(69));
    NC_CHECK(run(4) < 1.5 && echoes.estimate.GetAnswerTime() < Ms(30));
    run(0);
    NC_CHECK(run(0) < 1.5 && echoes.estimate.GetAnswerTime() >= Ms(69));
}

void
TheAccountAddsUp()
{
    using Totals = TimeAccount::Totals;
    TimeAccount account(Seconds(5));
    account.NoteSent(Seconds(2), Seconds(100), Seconds(6));
    account.Wait(&Totals::device, Seconds(6));
    account.Wait(&Totals::answers, Seconds(11));
    account.Wait(&Totals::idle, Seconds(15));
    const Totals& totals = account.GetTotals();
    NC_CHECK(totals.idle == 1 && totals.sending == 2 && totals.device == 3 && totals.answers == 4);
}

Suite g_suite("coded-broadcast-path",
              {{"a packet waits until the last has left", OnePacketAtATime},
               {"beside other traffic, several packets wait", SharedQueue},
               {"so they do at a device that holds frames back", FramesHeldBack},
               {"a trace source that does not fire is not waited for", TraceFallsSilent},
               {"a sink measures queues without the sender's clock", QueueingNeedsNoCommonClock},
               {"packets that are overtaken or repeated", OvertakenAndRepeated},
               {"another sender takes over", AnotherSender},
               {"all copies of a poll give the same slots", AllCopiesOfAPollAgree},
               {"echoes replace the first guess", MeasuresReplaceTheGuess},
               {"the sink behind the longest queue is watched", TheLongestQueueIsWatched},
               {"late reports count as dear, until they are prompt again", LateReportsAreDear},
               {"each moment goes to one part of the account", TheAccountAddsUp}});

} // namespace
} // namespace ns3::nc::test

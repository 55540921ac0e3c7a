/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "harness.h"

#include "ns3/nc-rate-control.h"
#include "ns3/object-factory.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <optional>
#include <random>
#include <utility>

/**
 * @file
 * The default rate control, on samples that are made up from a formula for one queue.
 */

namespace ns3::nc::test
{
namespace
{

/// A bottleneck. Times are in seconds, and rates in packets a second.
struct Pipe
{
    /// What has happened during one call of Run().
    struct Spell
    {
        double rate;    ///< of the packets that passed the bottleneck
        double wait;    ///< their mean time in its queue
        double dropped; ///< the share of all packets
    };

    explicit Pipe(double guess)
    {
        control->Start(Seconds(1 / guess), Seconds(2 * delay), Time());
    }

    /// Send for so many \p seconds, as fast as the rate control and its window allow.
    Spell Run(double seconds)
    {
        const uint64_t before = sent;
        double passed = 0;
        double waits = 0;
        for (const double end = now + seconds; now < end;)
        {
            const double window = 2 * control->GetPipe() + 3 * control->GetSamplePeriod();
            const bool full = !reports.empty() && sent - reported >= window;
            const double due = full ? INFINITY : control->GetSendTime().GetSeconds();
            if (!reports.empty() && reports.front().due <= due)
            {
                Report();
                continue;
            }
            now = std::max(now, due);
            if (const auto wait = Send())
            {
                ++passed;
                waits += *wait;
            }
        }
        return {passed / seconds, waits / passed, 1 - passed / (sent - before)};
    }

    /// @return how long the packet waits, unless the bottleneck drops it
    std::optional<double> Send()
    {
        control->NoteSent(1, Seconds(now));
        ++sent;
        const double wait = std::max(busy - now, 0.0);
        if (wait * capacity > room)
        {
            return std::nullopt;
        }
        busy = now + wait + 1 / capacity;
        std::uniform_real_distribution<> uniform;
        arrival = std::max(arrival, (polices ? now : busy) + delay + jitter * uniform(random));
        // A chain of two states, in which losses last for `burst` packets on average.
        const double enter = burst > 1 ? loss / burst / (1 - loss) : loss;
        lost = uniform(random) < (lost && burst > 1 ? 1 - 1 / burst : enter);
        if (!lost)
        {
            Hear();
        }
        return wait;
    }

    void Hear()
    {
        ++heard;
        fastest = std::min(fastest, arrival - now);
        transits.push_back(arrival - now);
        if (transits.size() > 16)
        {
            transits.pop_front();
        }
        if (sent - last.count < control->GetSamplePeriod())
        {
            return;
        }
        RateControl::Sample sample;
        sample.sent = Seconds(now);
        sample.queueing = Seconds(transits.back() - fastest);
        sample.standing = Seconds(*std::min_element(transits.begin(), transits.end()) - fastest);
        sample.roundTrip = Seconds(fastest + delay);
        sample.packets = sent - last.count;
        sample.arrived = std::exchange(heard, 0);
        sample.sendTime = sample.sent - last.sample.sent;
        sample.arrivalTime =
            Max(sample.sendTime + sample.queueing - last.sample.queueing, MicroSeconds(1));
        reports.push_back(last = {arrival + delay, sent, sample});
    }

    void Report()
    {
        Pending report = reports.front();
        reports.pop_front();
        now = std::max(now, report.due);
        reported = report.count;
        report.sample.later = sent - reported;
        control->Update(report.sample, Seconds(now));
    }

    struct Pending
    {
        double due{0};
        uint64_t count{0};
        RateControl::Sample sample;
    };

    double capacity{1000};
    double delay{0.02};
    double jitter{0};
    double loss{0}; ///< after the bottleneck
    double burst{1};
    double room{1000};   ///< packets that its queue holds
    bool polices{false}; ///< whether packets pass without that queue's wait

    Ptr<RateControl> control = ObjectFactory("ns3::nc::ProbingRateControl").Create<RateControl>();
    std::mt19937 random{5};
    bool lost{false};
    double now{0};
    double busy{0};
    double arrival{0};
    double fastest{INFINITY};
    uint64_t sent{0};
    uint64_t heard{0};
    uint64_t reported{0};
    std::deque<double> transits;
    std::deque<Pending> reports;
    Pending last;
};

/// Let \p pipe settle. Then check that it is kept nearly full, with a queue below a round trip.
void
CheckFull(Pipe& pipe)
{
    pipe.Run(4);
    const Pipe::Spell spell = pipe.Run(10);
    NC_CHECK_RANGE(spell.rate / pipe.capacity, 0.85, 1.01);
    NC_CHECK_RANGE(spell.wait, 0, 2 * pipe.delay + 6 / pipe.capacity);
    NC_CHECK_RANGE(spell.dropped, 0, 0.1);
}

void
AnyFirstGuess()
{
    for (const double guess : {100, 1000, 100'000})
    {
        const Context context(Text("guess ", guess));
        Pipe pipe(guess);
        CheckFull(pipe);
    }
}

void
RandomLoss()
{
    for (const double loss : {0.1, 0.3, 0.6})
    {
        for (const double burst : {1, 4, 12})
        {
            const Context context(Text("loss ", loss, " burst ", burst));
            Pipe pipe(1000);
            pipe.loss = loss;
            pipe.burst = burst;
            CheckFull(pipe);
        }
    }
}

void
LossThatBegins()
{
    Pipe pipe(1000);
    pipe.Run(2);
    pipe.loss = 0.4;
    CheckFull(pipe);
}

void
Jitter()
{
    for (const double jitter : {0.002, 0.01, 0.04})
    {
        const Context context(Text("jitter ", jitter));
        Pipe pipe(1000);
        pipe.jitter = jitter;
        CheckFull(pipe);
    }
}

void
DelayChanges()
{
    Pipe pipe(1000);
    for (const double delay : {0.02, 0.2, 0.005})
    {
        const Context context(Text("delay ", delay));
        pipe.delay = delay;
        CheckFull(pipe);
    }
}

void
CapacityChanges()
{
    Pipe pipe(1000);
    for (const double capacity : {1000, 200, 5000, 500})
    {
        const Context context(Text("capacity ", capacity));
        pipe.capacity = capacity;
        CheckFull(pipe);
    }
}

void
Policer()
{
    for (const double guess : {3000, 10'000, 50'000})
    {
        for (const double bucket : {5, 10, 40})
        {
            const Context context(Text("guess ", guess, " bucket ", bucket));
            Pipe pipe(guess);
            pipe.polices = true;
            pipe.room = bucket;
            pipe.Run(4);
            const Pipe::Spell spell = pipe.Run(10);
            NC_CHECK_RANGE(spell.rate / pipe.capacity, 0.85, 1.01);
            NC_CHECK_RANGE(spell.dropped, 0, 1.0 / 3); // The first guess would lose twice that.
        }
    }
}

void
ShortOutage()
{
    Pipe pipe(20);
    pipe.capacity = 20;
    pipe.Run(20);
    pipe.loss = 1;
    pipe.Run(2);
    pipe.loss = 0;
    NC_CHECK_RANGE(pipe.Run(20).rate / pipe.capacity, 0.75, 1.05);
}

Suite g_suite("coded-broadcast-rate-control",
              {{"it finds the capacity from any first guess", AnyFirstGuess},
               {"random loss does not slow it", RandomLoss},
               {"nor does loss that begins later", LossThatBegins},
               {"nor does jitter", Jitter},
               {"nor does a path that becomes longer or shorter", DelayChanges},
               {"it follows a capacity that falls and rises", CapacityChanges},
               {"it finds the rate of a policer, which delays nothing", Policer},
               {"a short outage does not stop a slow sender", ShortOutage}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/link/stream-downlink.h"
#include "../model/link/stream-listener.h"
#include "../model/wire/stream-headers.h"
#include "fixtures.h"

#include "ns3/object-factory.h"

#include <list>
#include <set>

/**
 * @file
 * The two ends of a stream, joined by a list of packets in place of a network and a simulator.
 * That list loses, delays, reorders and repeats them.
 */

namespace ns3::nc::test
{
namespace
{

constexpr uint32_t USERS = 3;

struct Ends
{
    explicit Ends(uint32_t seed)
        : random(seed)
    {
        const char* schemes[] = {"hedged", "arq", "hedged", "rlc", "block", "none"};
        settings.scheme =
            ObjectFactory(StreamScheme::Lookup(schemes[seed % 6]).GetName()).Create<StreamScheme>();
        settings.scheme->AssignStreams(seed);
        settings.deadline = seed % 6 < 2 && seed % 12 < 6 ? Time() : MilliSeconds(20 + Below(200));
        settings.room = 300 + Below(300);
        settings.sinks = Below(2) * USERS;
        // The clock wraps around, and the numbers pass a power of two at which their fields grow.
        settings.start = (uint64_t{1} << std::array{7, 8, 14, 16, 32, 35}[Below(6)]) - 50;
        now = MicroSeconds((uint64_t{1} << (31 + Below(2))) - 200'000);
        loss = Below(5) / 10.0;
        jitter = MicroSeconds(Below(2) * Below(8000));
    }

    uint32_t Below(uint32_t limit)
    {
        return random() % limit;
    }

    void AddSink()
    {
        const uint32_t user = listeners.size();
        const bool inOrder = user != 1;
        const auto ignore = [](auto...) {};
        const auto onDatagram = [this, user, inOrder](const Playout::Datagram& datagram) {
            if (damages)
            {
                return;
            }
            const auto& [birth, bytes] = given.at(datagram.number);
            auto& own = delivered[user];
            NC_CHECK(datagram.bytes == bytes);
            NC_CHECK(settings.deadline.IsZero() || now <= birth + settings.deadline);
            NC_CHECK(!inOrder || own.empty() || *own.rbegin() < datagram.number);
            NC_CHECK(own.insert(datagram.number).second);
        };
        const auto onDrop = [this](auto, DropReason) { NC_CHECK(damages); };
        listeners.emplace_back(
            StreamListener::Settings{user, 0, inOrder},
            StreamListener::Events{ignore, onDatagram, ignore, onDrop, ignore, ignore, ignore},
            now);
    }

    /// Let a \p packet travel to \p end. It must fit the room, or a packet socket would refuse it.
    void Carry(Ptr<const Packet> packet, Endpoint& end)
    {
        NC_CHECK(packet->GetSize() <= settings.room || &end == &*downlink);
        if (damages && Below(8) == 0)
        {
            Bytes bytes(packet->GetSize());
            packet->CopyData(bytes.data(), bytes.size());
            bytes[Below(std::min<size_t>(bytes.size(), 60))] ^= 1 << Below(8);
            packet = MakePacket(bytes);
        }
        for (uint32_t copies = Below(1000) < 1000 * loss ? 0 : 1 + (Below(10) == 0); copies > 0;
             --copies)
        {
            flying.emplace(now + MicroSeconds(200) + jitter * Below(101) / 100,
                           std::pair(packet, &end));
        }
    }

    /// Run until \p end, or until nothing is left to do.
    void RunUntil(Time end)
    {
        for (int idle = 0;;)
        {
            for (; !flying.empty() && flying.begin()->first <= now; flying.erase(flying.begin()))
            {
                flying.begin()->second.second->Receive({flying.begin()->second.first}, now);
            }
            while (const auto packet = downlink->Transmit(now))
            {
                for (StreamListener& listener : listeners)
                {
                    Carry(packet, listener);
                }
            }
            Time next = downlink->GetWakeTime();
            for (StreamListener& listener : listeners)
            {
                while (const auto report = listener.Transmit(now))
                {
                    Carry(report, *downlink);
                }
                next = Min(next, listener.GetWakeTime());
            }
            next = flying.empty() ? next : Min(next, flying.begin()->first);
            idle = next <= now ? idle + 1 : 0;
            NC_CHECK(idle < 3);
            if (next >= end)
            {
                now = end == Time::Max() ? now : end;
                return;
            }
            now = Max(now, next);
        }
    }

    void Run(uint32_t datagrams)
    {
        Hop hop;
        hop.data = {MicroSeconds(50), 2e-7};
        hop.report.access = MicroSeconds(50);
        hop.fixed = true;
        StreamDownlink::Settings link;
        link.route.Add(hop);
        link.route.SetComplete();
        link.switchboard = Switchboard::Of(channel);
        const auto ignore = [](auto...) {};
        const auto onShed = [this](const Intake::Datagram&) { ++unsent; };
        downlink.emplace(settings,
                         link,
                         StreamDownlink::Events{ignore, ignore, ignore, onShed, ignore});
        for (uint32_t i = 0; i < datagrams; ++i)
        {
            while (listeners.size() < (i < datagrams / 2 ? USERS - 1 : USERS))
            {
                AddSink();
            }
            const uint32_t kind = Below(50);
            Bytes bytes(kind == 0 ? 0 : kind == 1 ? Below(5000) : Below(600));
            std::generate(bytes.begin(), bytes.end(), std::ref(random));
            given[settings.start + i] = {now, bytes};
            NC_CHECK(downlink->Offer({settings.start + i, now, bytes}) || damages);
            const uint32_t gap = Below(60);
            RunUntil(now + (gap == 0 ? MilliSeconds(Below(500))
                                     : NanoSeconds(gap < 20 ? 0 : Below(6'000'000))));
        }
        const Time last = now;
        RunUntil(Time::Max());
        NC_CHECK(now < last + Seconds(damages ? 1e4 : 60) && !downlink->GetSender().GetOldest());
    }

    std::mt19937 random;
    StreamSettings settings;
    Ptr<CodedBroadcastFeedbackChannel> channel = CreateObject<CodedBroadcastFeedbackChannel>();
    bool damages{false}; ///< whether bits of the headers are flipped
    double loss;
    Time jitter;
    Time now;
    std::optional<StreamDownlink> downlink;
    std::list<StreamListener> listeners;
    std::multimap<Time, std::pair<Ptr<const Packet>, Endpoint*>> flying;
    std::map<uint64_t, std::pair<Time, Bytes>> given;
    std::array<std::set<uint64_t>, USERS> delivered;
    uint64_t unsent{0};
};

void
AnyStream()
{
    constexpr uint32_t DATAGRAMS = 200;
    for (uint32_t seed = 0; seed < 24; ++seed)
    {
        Ends ends(seed);
        const Context context(
            Text("seed ", seed, ", loss ", ends.loss, ", deadline ", ends.settings.deadline));
        ends.Run(DATAGRAMS);
        const uint64_t end = ends.settings.start + DATAGRAMS;
        auto listener = ends.listeners.begin();
        for (uint32_t user = 0; user < USERS; ++user, ++listener)
        {
            const auto& own = ends.delivered[user];
            const StreamSinkStats stats = listener->GetStats();
            const uint32_t due = user + 1 < USERS ? DATAGRAMS : DATAGRAMS / 2;
            NC_CHECK_EQ(stats.delivered, own.size());
            NC_CHECK(!own.empty() && stats.delivered + stats.skipped <= due + 10);
            if (ends.settings.deadline.IsZero())
            {
                // A sink that has joined later misses nothing after its first datagram.
                NC_CHECK_EQ(own.size(), due == DATAGRAMS ? due : end - *own.begin());
                NC_CHECK_EQ(stats.skipped, 0);
            }
            else if (seed % 6 < 3 && ends.settings.deadline > MilliSeconds(100))
            {
                NC_CHECK_RANGE(own.size(), 0.92 * due, due + 10);
            }
        }
    }
}

/// A sink's reports are numbered in one byte, and its count of packets has two.
void
ShortCountersWrap()
{
    Ends ends(0);
    ends.loss = 0.3;
    ends.jitter = MilliSeconds(1);
    ends.settings.start = 65'000;
    ends.Run(3000);
    NC_CHECK(ends.listeners.front().GetStats().reports > 256);
    NC_CHECK_EQ(ends.delivered[0].size(), 3000);
    NC_CHECK_RANGE(ends.downlink->GetSender().GetState().reportLoss, 0.15, 0.45);
}

/// The network is trusted to drop damaged packets. If it does not, both ends must still survive.
void
DamagedHeaders()
{
    uint64_t malformed = 0;
    for (uint32_t seed = 0; seed < 6; ++seed)
    {
        const Context context(Text("seed ", seed));
        Ends ends(seed);
        ends.damages = true;
        ends.Run(100);
        malformed += ends.listeners.front().GetStats().dropped[DropReason::MALFORMED];
    }
    NC_CHECK(malformed > 0);
}

Suite g_suite("coded-broadcast-stream-property",
              {{"random sizes through losses, reordering and duplicates", AnyStream},
               {"the short counters wrap", ShortCountersWrap},
               {"damaged headers stop neither end", DamagedHeaders}});

} // namespace
} // namespace ns3::nc::test

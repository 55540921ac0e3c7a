/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/link/downlink.h"
#include "../model/link/listener.h"
#include "fixtures.h"

#include "ns3/nc-headers.h"
#include "ns3/nc-slotted-experiment.h"
#include "ns3/object-factory.h"

#include <list>
#include <map>

/**
 * @file
 * The two ends of a transfer, joined by a list of packets in place of a network and a simulator.
 */

namespace ns3::nc::test
{
namespace
{

constexpr uint32_t USERS = 5;
constexpr uint32_t PACKETS = 640;
constexpr double FRAME = 1e-3;

struct Ends
{
    Ends()
    {
        settings.scheme = Scheme::Create("hedged");
        settings.scheme->AssignStreams(1);
        settings.length = data.size();
        settings.packetSize = 100;
        settings.packets = 32;
        for (uint32_t user = 0; user < USERS; ++user)
        {
            settings.sinks.push_back(user);
            Receiver& receiver = receivers.emplace_back(user, 0);
            const auto take = [&](auto&, const Data& header, auto*, Receiver::Outcome outcome) {
                if (outcome == Receiver::Outcome::DECODED)
                {
                    const Bytes bytes = receiver.TakeDecoded();
                    NC_CHECK(std::equal(bytes.begin(),
                                        bytes.end(),
                                        &data[header.layout.GetOffset(header.generation)]));
                }
            };
            listeners.emplace_back(receiver,
                                   Subscription(),
                                   true,
                                   Listener::Events{take, [this](auto) { ++reports; }, {}});
        }
    }

    /// Run until the sender has finished, and check that its account covers all the time.
    void Run()
    {
        Sender sender(settings, Supply::Reading(1, [this](uint64_t offset, auto& out) {
                          std::copy_n(&data[offset], out.size(), out.begin());
                      }));
        Hop hop;
        hop.data.access = Seconds(FRAME);
        hop.report.access = Seconds(FRAME / 10);
        hop.fixed = true;
        Downlink::Settings link;
        link.route.Add(hop);
        link.route.SetComplete();
        link.control = ObjectFactory("ns3::nc::ProbingRateControl").Create<RateControl>();
        link.switchboard = Switchboard::Of(CreateObject<CodedBroadcastFeedbackChannel>());
        bool finished = false;
        const auto ignore = [](auto...) {};
        Downlink downlink(sender,
                          link,
                          {ignore, ignore, ignore, ignore, [&] { finished = true; }},
                          now);
        while (Step(downlink), !finished)
        {
            now = GetNextTime(downlink);
            NC_CHECK(now < Seconds(1000));
        }
        downlink.Stop(now);
        stats = sender.GetStats();
        downlink.Complete(stats);
        const auto& [sending, slots, answers, control, device, idle, processor] = stats.account;
        NC_CHECK_RANGE(sending + slots + answers + control + device + idle + processor -
                           now.GetSeconds(),
                       -1e-6,
                       1e-6);
    }

    void Step(Downlink& downlink)
    {
        while (!travelling.empty() && travelling.begin()->first <= now)
        {
            const auto [to, packet] = travelling.extract(travelling.begin()).mapped();
            to->Receive({packet}, now);
        }
        for (Listener& listener : listeners)
        {
            while (const auto packet = listener.Transmit(now))
            {
                Carry(downlink, packet, Seconds(FRAME / 10) + getReportDelay());
            }
        }
        while (const auto packet = downlink.Transmit(now))
        {
            DataHeader header;
            packet->PeekHeader(header);
            probes += header.Get().probe;
            for (Listener& listener : listeners)
            {
                if (random() % 100 >= lossPercent)
                {
                    Carry(listener, packet, Seconds(FRAME));
                }
            }
        }
    }

    void Carry(Endpoint& to, Ptr<const Packet> packet, Time delay)
    {
        if (now < cutFrom || now >= cutUntil)
        {
            travelling.emplace(now + delay, std::pair(&to, packet));
        }
    }

    Time GetNextTime(const Downlink& downlink) const
    {
        Time next = Min(downlink.GetWakeTime(),
                        travelling.empty() ? Time::Max() : travelling.begin()->first);
        for (const Listener& listener : listeners)
        {
            next = Min(next, listener.GetWakeTime());
        }
        return next;
    }

    /// @return the packets that a perfect code needs
    double GetPerfect() const
    {
        return PACKETS / 32.0 * MeanCompletionBound(32, std::vector(USERS, lossPercent / 100.0));
    }

    uint32_t lossPercent{20};
    std::function<Time()> getReportDelay = [] { return Time(); };
    Time cutFrom; ///< nothing gets through from then on
    Time cutUntil;

    Bytes data = RandomBytes(size_t{PACKETS} * 100);
    TransferSettings settings;
    std::list<Receiver> receivers;
    std::list<Listener> listeners;
    std::multimap<Time, std::pair<Endpoint*, Ptr<const Packet>>> travelling;
    std::mt19937 random{3};
    Time now;
    SenderStats stats;
    uint64_t reports{0};
    uint64_t probes{0};
};

void
Calm()
{
    Ends ends;
    ends.Run();
    NC_CHECK_EQ(ends.stats.confirmed.size(), USERS);
    NC_CHECK_RANGE(ends.now.GetSeconds() / FRAME / ends.GetPerfect(), 0.95, 1.15);
    NC_CHECK_RANGE(ends.stats.account.sending / FRAME / ends.stats.sent, 0.99, 1.01);
}

void
LateReports()
{
    Ends calm;
    calm.Run();
    for (const uint32_t mostMs : {5, 50, 300})
    {
        const Context context(Text("up to ", mostMs, " ms"));
        Ends ends;
        ends.getReportDelay = [&] { return MicroSeconds(ends.random() % (1000 * mostMs)); };
        ends.Run();
        NC_CHECK_EQ(ends.stats.confirmed.size(), USERS);
        NC_CHECK_RANGE(ends.reports, 1, 1.25 * calm.reports);
        NC_CHECK_RANGE(ends.stats.sent, PACKETS, 1.25 * ends.GetPerfect() + mostMs);
    }
}

void
Silence()
{
    // A sender that met silence with data would send a further 3,000 packets.
    Ends ends;
    ends.cutFrom = Seconds(0.3);
    ends.cutUntil = Seconds(3.3);
    ends.Run();
    NC_CHECK_EQ(ends.stats.confirmed.size(), USERS);
    NC_CHECK_RANGE(ends.stats.sent, PACKETS, 1.6 * ends.GetPerfect());
    NC_CHECK_RANGE(ends.probes, 3, 3000 / 5.0);
    NC_CHECK_RANGE(ends.stats.account.answers, 2.5, 3.5);
}

void
SilenceForGood()
{
    Ends ends;
    ends.cutFrom = Seconds(0.3);
    ends.cutUntil = Time::Max();
    ends.Run();
    NC_CHECK(ends.stats.confirmed.empty());
    NC_CHECK_RANGE(ends.now.GetSeconds(), RADIO_OUTAGE_SECONDS, 10);
    NC_CHECK_RANGE(ends.stats.sent, PACKETS, 1.6 * ends.GetPerfect());
}

Suite g_suite("coded-broadcast-endpoint",
              {{"a calm link is used for little but useful packets", Calm},
               {"late reports are not asked for more often", LateReports},
               {"silence is met with probes, and not with data", Silence},
               {"a sender gives up by time", SilenceForGood}});

} // namespace
} // namespace ns3::nc::test

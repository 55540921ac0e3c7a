/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "testbed.h"

/**
 * @file
 * Audiences whose members differ: weak users, and users that pass by.
 */

namespace ns3::nc::test
{
namespace
{

void
QuorumGoesFirst()
{
    for (const std::string scheme : {"hedged", "gh", "rlnc"})
    {
        for (const char* size : {"32", "200"})
        {
            const Context context(Text(scheme, " N=", size));
            Testbed bed(5, 600, scheme);
            bed.Set("Quorum", "0.8");
            bed.Set("GenerationSize", size);
            bed.AddLan(bed.network.source, "100Mb/s");
            const auto losses = RandomLosses(0.05);
            losses->SetUserLossRate(4, 0.6);
            bed.Install(losses);
            const auto result = bed.Run();
            for (uint32_t user = 0; user < 4; ++user)
            {
                NC_CHECK_RANGE(*result.perUser[user].completion, 600, 1.25 * 600 / 0.95);
            }
            // The weak user keeps what it has heard, so it needs no more than if it went first.
            NC_CHECK_RANGE(1.0 * result.sent / *result.perUser[4].bound, 1, 1.12);
        }
    }
}

void
AnyQuorumServesAll()
{
    bool discover = false;
    for (const auto& scheme : ALL_SCHEMES)
    {
        const Context context(scheme);
        const Network network(Network::SIMPLE, 6);
        const auto losses = RandomLosses(0.2);
        losses->SetUserLossRate(5, 0.7);
        network.Erase(losses);
        Transfer transfer(scheme, 8000);
        transfer.helper.SetDiscovery(discover = !discover);
        transfer.helper.SetSourceAttribute("Quorum", DoubleValue(0.01));
        transfer.Install(network);
        transfer.RunAndCheck();
    }
}

/// A road: each user comes \p gap seconds after the last, and hears well only in the middle of its
/// time.
Ptr<ErasureProcess>
Road(double gap, double stay)
{
    return CreateObject<ScriptedLosses>(
        [=, random = std::mt19937(7)](uint32_t user, uint64_t) mutable {
            const double place = 2 * (Simulator::Now().GetSeconds() - 3 - gap * user) / stay - 1;
            return random() / 4294967296.0 < 0.1 + std::pow(place, 4);
        });
}

void
PassingUsers()
{
    constexpr uint32_t USERS = 8;
    constexpr uint32_t PACKETS = 512;
    for (const char* size : {"32", "256"})
    {
        for (const bool discover : {true, false})
        {
            // About four users are there at once. Each hears 1.4 times the packets of the file.
            const Context context(Text("N=", size, " discover=", discover));
            Testbed bed(USERS, PACKETS);
            bed.Set("GenerationSize", size);
            bed.Set("Redundancy", "1");
            bed.Set("Linger", "2s");
            bed.transfer.helper.SetDiscovery(discover);
            bed.AddLan(bed.network.source, "10Mb/s");
            bed.Install(Road(0.25, 1));
            std::vector<uint32_t> heard(USERS);
            for (uint32_t user = 0; user < USERS; ++user)
            {
                Watch<Ptr<const Packet>, const Address&>(
                    bed.transfer.Sink(user),
                    "Rx",
                    [&, user](auto...) { heard[user] += !bed.transfer.Sink(user)->IsComplete(); });
            }
            const auto result = bed.transfer.Run();
            NC_CHECK_EQ(result.verified, USERS);
            NC_CHECK_RANGE(*result.missed, 0.2, 0.3); // The mean of the road's loss is 0.28.
            for (uint32_t user = 0; user < USERS; ++user)
            {
                NC_CHECK_RANGE(heard[user], PACKETS - 1, 1.3 * PACKETS);
                const auto& own = result.perUser[user];
                NC_CHECK_RANGE(*own.contact - 1 - 0.25 * user, 0, 0.15);
                NC_CHECK_RANGE(*own.contact + *own.secondsFromContact - *own.seconds, -1e-9, 1e-9);
            }
        }
    }
}

void
ProbesAfterALongWait()
{
    for (const double interval : {0.1, 0.02})
    {
        Testbed bed(2, 8);
        bed.Set("Linger", "1h");
        bed.Set("ProbeInterval", Text(interval, "s"));
        bed.transfer.helper.SetDiscovery(true);
        bed.AddLan(bed.network.source, "10Mb/s");
        bed.Install(CreateObject<ScriptedLosses>(
            [](uint32_t user, uint64_t) { return user == 1 || Simulator::Now() < Seconds(102); }));
        Simulator::Stop(Seconds(103));
        Simulator::Run();
        const auto result = bed.transfer.stats->GetResult();
        NC_CHECK_RANGE(*result.perUser[0].contact, 100, 100 + interval + 1e-3);
        NC_CHECK_RANGE(*result.perUser[0].secondsFromContact, 0, 0.1);

        // The other user never came.
        NC_CHECK(!result.perUser[1].contact && result.givenUp.empty() && *result.missed == 0);
    }
}

void
DiscoveryAtAnySpeed()
{
    for (const char* rate : {"1Mb/s", "1Gb/s", "100Gb/s"})
    {
        // With so short a discovery, only the pause at the end gives all a turn.
        const Context context(rate);
        Testbed bed(20, 16);
        bed.loss = 0.4;
        bed.Set("DiscoveryPackets", "0");
        bed.transfer.helper.SetDiscovery(true);
        bed.AddLan(bed.network.source, rate);
        bed.Run();
    }
}

Suite g_suite("coded-broadcast-audience",
              {{"a quorum goes first, and a weak user loses little", QuorumGoesFirst},
               {"every scheme serves all with any quorum", AnyQuorumServesAll},
               {"a passing user needs at most 1.3 times the file", PassingUsers},
               {"probes keep their interval on an empty road", ProbesAfterALongWait},
               {"discovery finds all sinks at any link speed", DiscoveryAtAnySpeed}});

} // namespace
} // namespace ns3::nc::test

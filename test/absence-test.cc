/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "testbed.h"

#include "ns3/coded-broadcast-erasure-helper.h"

#include <utility>

/**
 * @file
 * Sinks that die, sleep and return, and what the source tells them and its user.
 */

namespace ns3::nc::test
{
namespace
{

/// @return erasures of a fifth, and of all that \p user would hear while \p isAway is true
Ptr<ErasureProcess>
Away(uint32_t user, const std::function<bool(double)>& isAway)
{
    const auto script = [=](uint32_t who, uint64_t) {
        return who == user && isAway(Simulator::Now().GetSeconds());
    };
    return CreateObject<ScriptedLosses>(script, 0.2);
}

void
DeadSinkCostsLittle()
{
    for (const std::string scheme : {"hedged", "gh", "rlnc", "lt"})
    {
        for (const bool inBand : {true, false})
        {
            if (scheme == "lt" && !inBand)
            {
                continue; // Free "done" reports cannot tell a dead sink from a weak one.
            }
            const Context context(Text(scheme, " inBand=", inBand));
            const auto send = [&](double death) {
                Testbed bed(5, 640, scheme);
                bed.transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(inBand));
                bed.AddLan(bed.network.source, "10Mb/s");
                bed.Install();
                bed.transfer.Sink(1)->SetStopTime(Seconds(death));
                return bed.transfer.Run();
            };
            const auto calm = send(1000);
            const auto result = send(2.05);
            NC_CHECK(result.verified == 4 && result.givenUp == std::vector<uint32_t>{1});
            NC_CHECK_RANGE(*result.seconds / *calm.seconds, 0.8, 1.15);
            NC_CHECK_RANGE(1.0 * result.sent / calm.sent, 0.8, 1.15);
            NC_CHECK_RANGE(*result.missed, 0.17, 0.23);
            NC_CHECK(HasOneNotice(result,
                                  scheme == "lt"
                                      ? "gave up on node 2,"
                                      : "gave up on node 2, because the answers stopped"));
        }
    }
}

void
PatienceCountsPackets()
{
    Testbed bed(3, 96);
    bed.Set("Patience", "500");
    bed.AddLan(bed.network.source, "10Mb/s");
    bed.Install(Away(0, [](double) { return true; }));
    uint32_t sent = 0;
    uint32_t sentAtGiveUp = 0;
    Watch<Ptr<const Packet>>(bed.transfer.source, "Tx", [&](Ptr<const Packet> packet) {
        sent += PeekData(*packet).generation == 0;
    });
    Watch<uint32_t>(bed.transfer.source, "GiveUp", [&](uint32_t) { sentAtGiveUp = sent; });
    NC_CHECK_EQ(bed.transfer.Run().verified, 2);
    NC_CHECK_EQ(sentAtGiveUp, 500);
}

void
SleeperIsServedAfterTheOthers()
{
    // It misses a third of the file, and is back long before the source would give up.
    Testbed bed(4, 960);
    bed.AddLan(bed.network.source, "10Mb/s");
    bed.Install(Away(0, [](double now) { return now > 2.2 && now < 2.6; }));
    Watch<uint32_t>(bed.transfer.source, "GiveUp", [](uint32_t) { NC_CHECK(false); });
    const auto result = bed.Run();
    const double least = bed.GetPerfect() * GetWireFrame(10e6);
    NC_CHECK_RANGE(*result.perUser[1].seconds / least, 0.9, 1.2);
    NC_CHECK_RANGE(*result.perUser[0].seconds - *result.perUser[1].seconds, 0.2, 0.5);
}

void
LongSleepIsExplained()
{
    Testbed bed(4, 320);
    bed.AddLan(bed.network.source, "10Mb/s");
    bed.Install(Away(2, [](double now) { return now > 2.1 && now < 4; }));
    NC_CHECK(HasOneNotice(bed.Run(), "waited for answers from node 3:"));
}

void
ReturningSinkIsAlwaysServed()
{
    for (const bool inBand : {true, false})
    {
        // It is there for 70 ms in every 20 s, so the source gives up on it many times.
        const Context context(Text("inBand=", inBand));
        Testbed bed(2, 128);
        bed.limit = Seconds(2000);
        bed.Set("Linger", "70s");
        bed.transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(inBand));
        bed.AddLan(bed.network.source, "2Mb/s");
        double contact = 0;
        bed.Install(Away(0, [&](double now) {
            contact = now > contact + 20 ? now : contact;
            return now > contact + 0.07;
        }));
        uint32_t givenUp = 0;
        Watch<uint32_t>(bed.transfer.source, "GiveUp", [&](uint32_t) { ++givenUp; });
        NC_CHECK(bed.Run().givenUp.empty());
        NC_CHECK(givenUp > 8);
    }
}

void
SleeperBehindARelay()
{
    // The relay has no room for what the sleeper misses, so its parent must stay.
    Testbed bed(3, 800);
    bed.Set("GenerationSize", "8");
    const auto relay = CreateObject<Node>();
    bed.AddLink(bed.network.source, relay, "10Mb/s", "1ms");
    bed.AddLan(relay, "10Mb/s");
    Transfer& transfer = bed.transfer;
    transfer.applications = transfer.helper.InstallChain(NodeContainer(bed.network.source, relay),
                                                         {NodeContainer(), bed.network.users});
    transfer.Observe();
    CodedBroadcastErasureHelper erasures;
    erasures.SetProcess(Away(0, [](double now) { return now > 0.1 && now < 2.5; }));
    erasures.Install(bed.lossy);
    Simulator::Run();
    const auto result = transfer.stats->GetResult();
    NC_CHECK(result.verified == 3 && result.ended);
}

void
SinkThatHearsOnlyProbes()
{
    for (const double healed : {25.0, 1e9})
    {
        Testbed bed(1, 320, "rlnc");
        bed.transfer.helper.SetDiscovery(true);
        bed.limit = Seconds(2000);
        bed.Set("Linger", "30s");
        bed.AddLan(bed.network.source, "100Mb/s");
        bool isData = false;
        bed.Install(CreateObject<ScriptedLosses>([&](uint32_t, uint64_t) {
            return std::exchange(isData, false) && Simulator::Now() < Seconds(healed);
        }));
        Watch<Ptr<const Packet>>(bed.transfer.source, "Tx", [&](Ptr<const Packet>) {
            isData = true;
        });
        Simulator::Stop(bed.limit);
        Simulator::Run();
        const auto result = bed.transfer.stats->GetResult();
        NC_CHECK(result.ended && result.sent < 25 * (1000 + 50 * 32));
        NC_CHECK_EQ(result.verified, healed < 1e9);
        NC_CHECK(healed < 1e9 || HasOneNotice(result, "no report showed progress"));
    }
}

void
ConfirmedSinksMaySleep()
{
    for (const bool inBand : {true, false})
    {
        for (const bool discover : {false, true})
        {
            const Context context(Text("inBand=", inBand, " discover=", discover));
            Testbed bed(20, 64);
            bed.loss = 0.3;
            bed.transfer.helper.SetDiscovery(discover);
            bed.transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(inBand));
            bed.transfer.helper.SetFeedbackAttribute("LossRate", DoubleValue(0.3));
            bed.AddLan(bed.network.source, "10Mb/s");
            bed.Install();
            uint32_t confirmed = 0;
            for (uint32_t user = 0; user < 20; ++user)
            {
                Watch<>(bed.transfer.Sink(user), "Confirmed", [&, user] {
                    const auto known = bed.transfer.source->GetStats().confirmed;
                    NC_CHECK_EQ(std::count(known.begin(), known.end(), user + 1), 1);
                    ++confirmed;
                    bed.transfer.Sink(user)->Dispose();
                });
            }
            bed.Run();
            Simulator::Run();
            NC_CHECK_EQ(confirmed, 20);
        }
    }
}

void
EarlyFinisherIsConfirmedEarly()
{
    Testbed bed(2, 256);
    bed.Set("GenerationSize", "256");
    bed.AddLan(bed.network.source, "10Mb/s");
    const auto losses = RandomLosses(0.1);
    losses->SetUserLossRate(1, 0.8);
    bed.Install(losses);
    double confirmed = 0;
    Watch<>(bed.transfer.Sink(0), "Confirmed", [&] {
        confirmed = Simulator::Now().GetSeconds() - 2;
        bed.transfer.Sink(0)->Dispose();
    });
    const auto result = bed.Run();
    NC_CHECK_RANGE(confirmed, *result.perUser[0].seconds, *result.seconds);
    NC_CHECK_RANGE(*result.missed, 0.45, 0.55); // It would be more with the time asleep.
}

void
UnroutedSinksAreNamedAtTheStart()
{
    Testbed bed(2, 320);
    const Ptr<NetDevice> own = bed.AddLan(bed.network.source, "100Mb/s");
    const NodeContainer far(2);
    bed.AddSubnet(Join(Network::CSMA, NodeContainer(bed.network.users.Get(1), far)));
    bed.network.users.Add(far);
    bed.AddRoutes(own);
    bed.Install();
    At(2.001, [&] {
        NC_CHECK(HasOneNotice(bed.transfer.stats->GetResult(), "from node 0 to nodes 3, 4:"));
    });
    const auto result = bed.transfer.Run();
    NC_CHECK(result.verified == 2 && result.givenUp == std::vector<uint32_t>{2, 3});
    NC_CHECK_RANGE(*result.seconds / (320 / 0.8 * GetWireFrame(100e6)), 1, 1.5);
    NC_CHECK(result.notices.back().find("nodes 3, 4, because no route") != std::string::npos);
}

Suite g_suite(
    "coded-broadcast-absence",
    {{"a dead sink costs the others almost nothing", DeadSinkCostsLittle},
     {"a Patience that the user sets counts data packets", PatienceCountsPackets},
     {"a sink that sleeps is served after the others", SleeperIsServedAfterTheOthers},
     {"a sink that the source has to wait for is named", LongSleepIsExplained},
     {"a sink is served however often it returns", ReturningSinkIsAlwaysServed},
     {"a sink that returns behind a relay is served", SleeperBehindARelay},
     {"a sink that hears only probes gets more turns, but not for ever", SinkThatHearsOnlyProbes},
     {"every sink learns that it is confirmed, and never too early", ConfirmedSinksMaySleep},
     {"a sink is confirmed while others are still being served", EarlyFinisherIsConfirmedEarly},
     {"sinks that no route reaches are named at the start", UnroutedSinksAreNamedAtTheStart}});

} // namespace
} // namespace ns3::nc::test

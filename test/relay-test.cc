/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "scenario.h"

#include "ns3/coded-broadcast-relay.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/nc-slotted-experiment.h"

#include <array>

namespace ns3::nc::test
{
namespace
{

using Relay = SlottedExperiment::Relay;

SlottedExperiment
MakeChain(const std::string& scheme, uint32_t hops, uint32_t packets, double loss)
{
    SlottedExperiment experiment;
    experiment.scheme = Scheme::Create(scheme);
    experiment.erasures = RandomLosses(loss);
    experiment.users = 4;
    experiment.hops = hops;
    experiment.packets = packets;
    experiment.packetSize = 9;
    return experiment;
}

/// @return the cut bound of the last run, from the slots in which each node reaches each rank
uint64_t
PlainBound(const SlottedExperiment& experiment)
{
    std::vector<uint64_t> sender(experiment.packets, 0);
    uint64_t bound = 0;
    for (uint32_t hop = 0; hop < experiment.hops; ++hop)
    {
        std::vector<uint64_t> listener;
        for (uint32_t user = 0; user <= experiment.users; ++user) // The last is the next relay.
        {
            listener.clear();
            uint64_t slot = 0;
            for (const uint64_t available : sender)
            {
                slot = std::max(slot, available) + 1;
                while (experiment.erasures->IsErased(user, slot - 1, hop))
                {
                    ++slot;
                }
                listener.push_back(slot);
            }
            bound = user < experiment.users ? std::max(bound, slot) : bound;
        }
        sender = listener;
    }
    return bound;
}

void
GreedyHittingMeetsTheCutBound()
{
    std::mt19937 random(21);
    for (int trial = 0; trial < 60; ++trial)
    {
        const Context context(Text("trial=", trial));
        auto experiment = MakeChain("gh", 2 + random() % 4, 1 + random() % 40, random() % 7 / 10.0);
        experiment.fieldSize = std::array{16, 256, 65536}[trial % 3];
        experiment.stream = 10 * trial;
        const auto result = experiment.Run();
        NC_CHECK_EQ(result.verified, 4 * experiment.hops);
        NC_CHECK_EQ(*result.bound, PlainBound(experiment));
        NC_CHECK_EQ(*result.completion, *result.bound);
        NC_CHECK(result.userCompletion == result.userBound && result.weight.value_or(1) <= 4);
    }
}

void
EverySchemeCrossesRelays()
{
    for (const auto& scheme : ALL_SCHEMES)
    {
        for (const Relay relay : {Relay::RECODE, Relay::DECODE, Relay::FORWARD})
        {
            const Context context(Text(scheme, " relay=", int(relay)));
            auto experiment = MakeChain(scheme, 3, 12, 0.3);
            experiment.feedbackErasures = RandomLosses(0.2);
            experiment.feedbackDelay = 2;
            experiment.relay = relay;
            if (relay == Relay::RECODE && scheme != "gh" && scheme != "hedged" &&
                scheme != "sparse" && scheme != "rlnc")
            {
                NC_CHECK_THROWS(experiment.Run(), "cannot recode");
                continue;
            }
            const auto result = experiment.Run();
            NC_CHECK(result.verified == 12 && result.unconfirmed.empty());
            NC_CHECK(result.completion >= PlainBound(experiment));
        }
    }
}

void
BaselinesWithoutLoss()
{
    // A packet takes one slot a hop, and a generation that is decoded first takes N.
    for (const auto& [relay, slots] :
         {std::pair{Relay::RECODE, 12U}, {Relay::FORWARD, 12U}, {Relay::DECODE, 30U}})
    {
        auto experiment = MakeChain("gh", 3, 10, 0);
        experiment.relay = relay;
        NC_CHECK(experiment.Run().completion == slots);
    }
}

/// A source, two relays and a user for each of the three, on one link of the given kind.
struct Chain : Transfer
{
    Chain(const std::string& scheme, size_t bytes, Network::Link link = Network::SIMPLE)
        : Transfer(scheme, bytes),
          network(link, 5)
    {
    }

    void Install()
    {
        const NodeContainer& nodes = network.users;
        applications = helper.InstallChain({network.source, nodes.Get(1), nodes.Get(3)},
                                           {nodes.Get(0), nodes.Get(2), nodes.Get(4)});
        Observe();
    }

    Ptr<CodedBroadcastRelay> GetRelay(uint32_t hop) const
    {
        return DynamicCast<CodedBroadcastRelay>(applications.Get(2 * hop));
    }

    /// Run until nothing is left to happen, which must be soon.
    CodedBroadcastResult RunOut() const
    {
        At(600, [] { NC_CHECK(Simulator::IsFinished()); });
        Simulator::Run();
        return stats->GetResult();
    }

    Network network;
};

void
OnASharedChannel()
{
    for (const auto link : {Network::SIMPLE, Network::CSMA, Network::AD_HOC_A})
    {
        for (const char* scheme : {"gh", "hedged", "sparse", "rlnc", "lt"})
        {
            const Context context(Text(scheme, " link=", link));
            Chain chain(scheme, 4321, link);
            chain.network.Erase(RandomLosses(0.2));
            chain.helper.SetRelayAttribute("Recode", BooleanValue(scheme != std::string("lt")));
            chain.helper.SetRelayAttribute("KeepData", BooleanValue(true));
            chain.Install();
            const auto result = chain.RunOut();
            NC_CHECK(result.ended && result.verified == 3 && result.unconfirmed.empty());
            NC_CHECK(chain.Sink(4)->GetData() == chain.data &&
                     chain.GetRelay(2)->GetData() == chain.data);
            uint64_t sent = 0;
            for (const auto& hop : chain.stats->GetHopResults())
            {
                NC_CHECK(hop.users == 1 && hop.verified == 1 && hop.sent >= 44);
                sent += hop.sent;
            }
            NC_CHECK_EQ(sent, result.sent);
        }
    }
    Chain chain("lt", 800);
    chain.Install();
    NC_CHECK_THROWS(chain.RunOut(), "cannot recode");
}

void
ASlowHopHoldsItsParentBack()
{
    Chain chain("hedged", 60'000);
    chain.network.Erase(RandomLosses(0.1));
    chain.helper.SetSourceAttribute("GenerationSize", UintegerValue(2));
    chain.helper.SetSourceAttribute("DataRate", StringValue("6Mb/s"));
    chain.Install();
    chain.GetRelay(2)->SetAttribute("DataRate", StringValue("300kb/s"));
    const auto result = chain.RunOut();
    NC_CHECK(result.verified == 3 && result.generations == 300);
    NC_CHECK_RANGE(chain.GetRelay(1)->GetStats().mostHeld, 32, 64);
    NC_CHECK_RANGE(chain.GetRelay(2)->GetStats().mostHeld, 32, 64);
    // The source waits; it does not send what the relay must throw away.
    const auto hops = chain.stats->GetHopResults();
    NC_CHECK(*hops[0].seconds > 0.5 * *hops[2].seconds);
    NC_CHECK_RANGE(hops[0].sent, 600, 2.5 * 600);
}

void
ALatecomerBehindTwoRelays()
{
    for (const bool inBand : {true, false})
    {
        Chain chain("gh", 60'000);
        chain.network.Erase(RandomLosses(0.1));
        chain.helper.SetSourceAttribute("GenerationSize", UintegerValue(2));
        chain.helper.SetFeedbackAttribute("InBand", BooleanValue(inBand));
        chain.Install();
        // It joins when the relays have long dropped the first generations.
        Ptr<CodedBroadcastSink> late;
        Watch<uint64_t, const std::vector<uint8_t>&>(
            chain.Sink(4),
            "Decoded",
            [&](uint64_t at, const auto&) {
                if (at == 30'000)
                {
                    const ApplicationContainer hop(chain.GetRelay(2));
                    late = DynamicCast<CodedBroadcastSink>(
                        chain.helper.InstallSink(hop, chain.network.users.Get(0)).Get(0));
                }
            });
        const auto result = chain.RunOut();
        NC_CHECK(result.ended && result.verified == 3 && late->GetData() == chain.data);
    }
}

void
ALatecomerAfterTheSourceHasFinished()
{
    // The last hop is slow. With 200 generations the relays hold the only copy of the last ones,
    // and must not drop them for a repair that nobody can supply. With 10 they still hold all.
    const auto run = [](size_t generations, bool joins) {
        Chain chain("gh", 200 * generations);
        chain.helper.SetSourceAttribute("GenerationSize", UintegerValue(2));
        chain.helper.SetSourceAttribute("DataRate", StringValue("6Mb/s"));
        chain.Install();
        chain.GetRelay(2)->SetAttribute("DataRate", StringValue("100kb/s"));
        Ptr<CodedBroadcastSink> late;
        Watch<>(chain.source, "Finished", [&] {
            const ApplicationContainer hop(chain.GetRelay(generations == 200 ? 1 : 2));
            late = !joins ? nullptr
                          : DynamicCast<CodedBroadcastSink>(
                                chain.helper.InstallSink(hop, chain.network.users.Get(0)).Get(0));
        });
        const auto result = chain.RunOut();
        NC_CHECK_EQ(result.verified, 3);
        if (joins)
        {
            NC_CHECK_EQ(late->IsComplete(), generations == 10);
            chain.CheckHonest(late);
        }
        return *result.seconds;
    };
    // At most, the others wait for a generation of repair that has begun: 2 packets at 100 kb/s.
    for (const size_t generations : {200, 10})
    {
        NC_CHECK_RANGE(run(generations, true) - run(generations, false), -0.03, 0.03);
    }
}

void
ACircleIsRefused()
{
    Chain chain("gh", 800);
    chain.Install();
    NC_CHECK_THROWS(chain.helper.AddParent(chain.GetRelay(1), chain.GetRelay(2)), "Overhear");
    chain.GetRelay(1)->Overhear(chain.GetRelay(2));
    const auto result = chain.RunOut();
    NC_CHECK(result.ended && result.verified == 3);
}

void
ADeadRelayIsNamed()
{
    Chain chain("hedged", 60'000);
    chain.helper.SetSourceAttribute("Patience", UintegerValue(100));
    chain.helper.SetSourceAttribute("DataRate", StringValue("6Mb/s"));
    chain.Install();
    chain.GetRelay(1)->SetStopTime(MilliSeconds(20));
    const auto result = chain.RunOut();
    NC_CHECK(result.verified == 1 && result.unfinished == std::vector<uint32_t>{1, 2});
    NC_CHECK(chain.source->GetUnconfirmedSinks() == std::vector<uint32_t>{2});
    NC_CHECK(!chain.Sink(4)->GetData().empty());
    chain.CheckHonest(chain.Sink(4));
}

/// @return the slots that 400 packets take to cross \p paths relays, with losses \p in and \p out
double
CrossDiamond(uint32_t paths, double in, double out)
{
    // Each sender has a link of its own: the source's to both relays, and each relay's to the sink.
    Network network(Network::SIMPLE, paths);
    network.Erase(RandomLosses(in));
    const auto end = CreateObject<Node>();
    InternetStackHelper().Install(end);
    Transfer transfer("rlnc", 400 * 1000);
    transfer.helper.SetSourceAttribute("GenerationSize", UintegerValue(400));
    transfer.helper.SetSourceAttribute("PacketSize", UintegerValue(1000));
    transfer.helper.SetSourceAttribute("DataRate", StringValue("100Gb/s"));
    transfer.helper.SetSourceAttribute("AccessTime", TimeValue(MilliSeconds(1)));
    transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
    transfer.applications = transfer.helper.Install(network.source, NodeContainer());
    for (uint32_t path = 0; path < paths; ++path)
    {
        Network last = network;
        last.devices = Join(Network::SIMPLE, NodeContainer(network.users.Get(path), end));
        AssignIpv4(last.devices, 2 + path);
        last.Erase(RandomLosses(out, 200 + path));
        const auto hop =
            transfer.helper.InstallRelay(transfer.applications.Get(0),
                                         network.users.Get(path),
                                         path == 0 ? NodeContainer(end) : NodeContainer());
        transfer.applications.Add(hop);
        if (path > 0)
        {
            transfer.helper.AddParent(transfer.applications.Get(2), hop.Get(0));
        }
    }
    transfer.Observe();
    Simulator::Run();
    NC_CHECK(transfer.Sink(1)->GetData() == transfer.data);
    return *transfer.stats->GetResult().seconds * 1000;
}

void
ADiamondReachesItsMinCut()
{
    // The cuts: both relays together hear 1 - in^2; both together deliver 2 (1 - out).
    for (const auto& [in, out] : {std::pair{0.5, 0.3}, {0.2, 0.6}})
    {
        const double cut = std::min(1 - in * in, 2 * (1 - out));
        const double rate = 400 / CrossDiamond(2, in, out);
        NC_CHECK_RANGE(rate, 0.9 * cut, 1.1 * cut);
        NC_CHECK(rate > 1.2 * 400 / CrossDiamond(1, in, out));
    }
}

void
OverhearingSavesPackets()
{
    const auto relayed = [](bool overhears) {
        Chain chain("rlnc", 8000);
        chain.network.Erase(RandomLosses(0.3));
        chain.helper.SetSourceAttribute("GenerationSize", UintegerValue(80));
        chain.helper.SetRelayAttribute("Recode", BooleanValue(false));
        chain.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
        chain.Install();
        if (overhears)
        {
            chain.Sink(4)->Overhear(chain.GetRelay(1));
        }
        NC_CHECK_EQ(chain.RunOut().verified, 3);
        NC_CHECK_EQ(chain.GetRelay(1)->GetStats().sent.confirmed.size(), 2);
        NC_CHECK_EQ(chain.stats->GetHopResults()[2].delay.has_value(), !overhears);
        return chain.GetRelay(2)->GetStats().sent.sent;
    };
    NC_CHECK(relayed(true) < relayed(false) / 2);
}

Suite g_suite("coded-broadcast-relay",
              {{"GH meets the cut bound, and stays sparse", GreedyHittingMeetsTheCutBound},
               {"every scheme crosses relays, or says why not", EverySchemeCrossesRelays},
               {"the three kinds of relay without loss", BaselinesWithoutLoss},
               {"a chain on one channel", OnASharedChannel},
               {"a slow hop holds its parents back", ASlowHopHoldsItsParentBack},
               {"a latecomer behind two relays gets everything", ALatecomerBehindTwoRelays},
               {"a latecomer costs the other users nothing", ALatecomerAfterTheSourceHasFinished},
               {"a circle of parents is refused", ACircleIsRefused},
               {"the users behind a dead relay are named", ADeadRelayIsNamed},
               {"a diamond reaches its min-cut", ADiamondReachesItsMinCut},
               {"overhearing saves packets", OverhearingSavesPackets}});

} // namespace
} // namespace ns3::nc::test

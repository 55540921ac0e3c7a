/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "testbed.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/coded-broadcast-processor-helper.h"
#include "ns3/coded-broadcast-relay.h"

#include <set>

namespace ns3::nc::test
{
namespace
{

using Processors = CodedBroadcastProcessorHelper;

Time
GetBusyTime(Ptr<Node> node)
{
    return node->GetObject<CodedBroadcastProcessor>()->GetBusyTime();
}

/// As Transfer::RunAndCheck(), but beyond the end of the source.
CodedBroadcastResult
Finish(const Transfer& transfer)
{
    Simulator::Run();
    return transfer.RunAndCheck();
}

/// After the uncoded phase, it sends 3 p0 + 5 p1 + 7 p2.
struct FixedScheme : Scheme
{
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::nc::test::FixedScheme").SetParent<Scheme>().AddConstructor<FixedScheme>();
        return tid;
    }

    CodingVector Next(const Audience&) override
    {
        CodingVector vector;
        for (const uint32_t packet : {0, 1, 2})
        {
            vector.Set(packet, 3 + 2 * packet);
        }
        return vector;
    }
};

void
ACaseWorkedOutByHand()
{
    // The user loses p1. It subtracts 3 p0 and 7 p2 from the fourth packet, and divides by 5. Those
    // are three row operations of 100 bytes. The test for innovation writes one row of 32 bytes.
    // At 1 ms for a byte and 2 W, that is 0.332 s and 0.664 J. Steps are almost free here.
    const Network network(Network::SIMPLE, 1);
    network.Erase(CreateObject<ScriptedLosses>([](auto, uint64_t packet) { return packet == 1; }));
    Processors("1e6:1e-6:2").Install(network.users);
    Transfer transfer(FixedScheme::GetTypeId().GetName(), 300);
    transfer.Install(network);
    std::vector<double> arrivals;
    Watch<Ptr<const Packet>, const Address&>(transfer.Sink(0), "Rx", [&](auto, auto&) {
        arrivals.push_back(Simulator::Now().GetSeconds());
    });
    const CodedBroadcastResult result = Finish(transfer);
    NC_CHECK_EQ(*result.rowOps, 3);
    NC_CHECK_RANGE(*result.decodeSeconds, 0.332, 0.332 + 1e-8);
    NC_CHECK_RANGE(*result.decodeJoules, 0.664, 0.664 + 2e-8);
    NC_CHECK_RANGE(*result.seconds - arrivals.at(2), 0.332, 0.332 + 1e-8);
}

void
SlowSinksChangeNothingOnTheAir()
{
    for (const std::string& scheme : ALL_SCHEMES)
    {
        const Context context(scheme);
        std::vector<CodedBroadcastResult> results;
        for (const char* processor : {"none", "1e5"})
        {
            const Network network(Network::SIMPLE, 4);
            network.Erase(RandomLosses(0.3));
            Processors(processor).Install(network.users);
            Transfer transfer(scheme, 4000);
            transfer.Install(network);
            results.push_back(Finish(transfer));
            Simulator::Destroy();
        }
        const CodedBroadcastResult& fast = results[0];
        const CodedBroadcastResult& slow = results[1];
        NC_CHECK(slow.sent == fast.sent && slow.reports == fast.reports);
        NC_CHECK(slow.completion == fast.completion && slow.delay == fast.delay);
        NC_CHECK(slow.rowOps == fast.rowOps && slow.sourceSeconds == fast.sourceSeconds);
        NC_CHECK(*fast.decodeSeconds == 0 && slow.notices == fast.notices);
        NC_CHECK(*slow.decodeSeconds >= *slow.rowOps * slow.generations * 100 * 1e-4);
        for (const CodedBroadcastResult::User& user : slow.perUser)
        {
            // Work waits for nothing but its packet.
            NC_CHECK_RANGE(*user.seconds - *user.decodeSeconds, 0, *fast.seconds);
        }
    }
}

void
DataComesOnlyAfterItsWork()
{
    // More deliveries wait than a sink lists one by one.
    const Network network(Network::SIMPLE, 1);
    network.Erase(RandomLosses(0.2));
    Processors("1e5").Install(network.users);
    Transfer transfer("rlnc", 160'000);
    transfer.helper.SetSourceAttribute("GenerationSize", UintegerValue(40));
    transfer.Install(network);
    const auto sink = transfer.Sink(0);
    const auto processor = network.users.Get(0)->GetObject<CodedBroadcastProcessor>();
    Bytes inOrder;
    std::string events;
    Watch<uint64_t, const Bytes&>(sink, "InOrder", [&](uint64_t offset, const Bytes& bytes) {
        NC_CHECK_EQ(offset, inOrder.size());
        inOrder.insert(inOrder.end(), bytes.begin(), bytes.end());
    });
    Watch<uint64_t, const Bytes&>(sink, "Decoded", [&](auto, auto&) {
        NC_CHECK(processor->GetBusyTime() >= processor->GetTime(sink->GetStats().work));
        NC_CHECK_EQ(sink->GetStats().inOrder * 100, inOrder.size());
        transfer.CheckHonest(sink);
    });
    Watch<>(transfer.source, "Finished", [&] {
        events += "finished ";
        NC_CHECK(!sink->IsComplete() && !sink->GetMissing().empty());
        NC_CHECK_EQ(sink->GetStats().decodable, 1600);
        const CodedBroadcastResult sofar = transfer.stats->GetResult();
        NC_CHECK(sofar.decoded == 0 && !sofar.completion && !sofar.decodeSeconds);
        NC_CHECK(HasOneNotice(sofar, "has not decoded them yet"));
    });
    Watch<>(sink, "Complete", [&] { events += "complete "; });
    Watch<>(sink, "Confirmed", [&] { events += "confirmed"; });
    Finish(transfer);
    NC_CHECK_EQ(events, "finished complete confirmed");
    NC_CHECK(inOrder == transfer.data);
}

void
TwoTransfersShareAProcessor()
{
    const Network network(Network::SIMPLE, 1);
    network.Erase(RandomLosses(0.3));
    Processors("1e5").Install(network.users);
    Transfer first("rlnc", 4000);
    Transfer second("hedged", 5000);
    first.Install(network);
    second.Install(network);
    const CodedBroadcastResult one = Finish(first);
    const CodedBroadcastResult other = second.RunAndCheck();
    const double sum = *one.decodeSeconds + *other.decodeSeconds;
    NC_CHECK_RANGE(GetBusyTime(network.users.Get(0)).GetSeconds() - sum, -1e-9, 1e-9);
    NC_CHECK(std::max(*one.seconds, *other.seconds) >= sum);
}

void
ASinkThatCannotFinishItsWork()
{
    for (const std::string cause : {"stop", "battery", "disposal"})
    {
        const Context context(cause);
        const Network network(Network::SIMPLE, 2);
        network.Erase(RandomLosses(0.3));
        Processors("1e6").Install(network.users);
        Transfer transfer("rlnc", 4000);
        transfer.Install(network);
        const auto sink = transfer.Sink(0);
        if (cause == "stop")
        {
            sink->SetStopTime(Seconds(4));
        }
        else if (cause == "battery")
        {
            BasicEnergySourceHelper batteries;
            batteries.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(4));
            batteries.Install(network.users.Get(0));
        }
        else
        {
            Watch<uint64_t, const Bytes&>(sink, "Decoded", [&](auto, auto&) { sink->Dispose(); });
        }
        Simulator::Stop(Seconds(100));
        Simulator::Run();
        transfer.CheckHonest(sink);
        NC_CHECK_RANGE(GetBusyTime(network.users.Get(0)).GetSeconds(), 1, 4);
        Simulator::Destroy();
        const CodedBroadcastResult result = transfer.stats->GetResult();
        NC_CHECK(result.verified == 1 && result.unfinished == std::vector<uint32_t>{0});
        NC_CHECK(!result.perUser[0].seconds && !result.perUser[0].completion);
        NC_CHECK(HasOneNotice(result, "before its processor had decoded"));
    }
}

void
ASlowSourceIsAsSlowAsItsWork()
{
    using Build = std::function<void(Testbed&)>;
    const std::pair<const char*, Build> networks[] = {
        {"a crowded cell", [](Testbed& bed) { bed.AddCell(bed.network.source, {}); }},
        {"a far bottleneck", [](Testbed& bed) { bed.AddBottleneck("5Mbps", "20ms"); }},
        {"out of band",
         [](Testbed& bed) {
             bed.AddLan(bed.network.source, "10Mbps");
             bed.transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
         }},
        {"no reports", [](Testbed& bed) {
             bed.AddLan(bed.network.source, "10Mbps");
             bed.Set("Feedback", "none");
             bed.Set("Redundancy", "2");
         }}};
    for (const auto& [name, build] : networks)
    {
        for (const char* scheme : {"hedged", "rlnc"})
        {
            const Context context(Text(name, ", ", scheme));
            std::vector<CodedBroadcastResult> results;
            double busy = 0;
            for (const char* processor : {"none", "2000"})
            {
                Testbed bed(name == networks[0].first ? 32 : 6, 128, scheme);
                build(bed);
                Processors(processor).Install(bed.network.source);
                bed.Install();
                Simulator::Run();
                results.push_back(bed.transfer.stats->GetResult());
                busy = bed.transfer.source->GetStats().processorTime.GetSeconds();
                Simulator::Destroy();
            }
            const CodedBroadcastResult& fast = results[0];
            const CodedBroadcastResult& slow = results[1];
            NC_CHECK(slow.verified == slow.users && slow.givenUp.empty());
            NC_CHECK_RANGE(slow.sent, 128, 1.1 * fast.sent);
            NC_CHECK_RANGE(*slow.sourceSeconds, 0.98 * busy, busy + 2 * *fast.sourceSeconds);
            NC_CHECK_RANGE(slow.account->processor, busy - 2 * *fast.sourceSeconds, busy);
            NC_CHECK(HasOneNotice(slow, "it waited for its processor"));
        }
    }
}

void
CodingOverlapsWithSending()
{
    // Each coded packet takes 32 x 1,024 bytes x 20 ns = 0.66 ms, and is on the wire for 0.86 ms.
    std::vector<double> seconds;
    for (const char* processor : {"none", "20:0.5"})
    {
        Testbed bed(4, 256, "rlnc");
        bed.AddLan(bed.network.source, "10Mbps");
        bed.Set("Feedback", "none");
        bed.Set("Redundancy", "3");
        Processors(processor).Install(bed.network.source);
        bed.Install();
        Simulator::Run();
        seconds.push_back(*bed.transfer.stats->GetResult().sourceSeconds);
        Simulator::Destroy();
    }
    NC_CHECK_RANGE(seconds[1] / seconds[0], 1, 1.03);
}

void
ARelaySendsOnlyAfterItsWork()
{
    for (const bool recodes : {true, false})
    {
        const Context context(Text("recodes=", recodes));
        const Network first(Network::SIMPLE, 2);
        const Ptr<Node> middle = first.users.Get(1);
        const NodeContainer far(2);
        InternetStackHelper().Install(far);
        AssignIpv4(Join(Network::SIMPLE, NodeContainer(NodeContainer(middle), far)), 7);
        first.Erase(RandomLosses(0.3));
        Processors("1e5").Install(middle);

        Transfer transfer("rlnc", 8000);
        transfer.helper.SetRelayAttribute("Recode", BooleanValue(recodes));
        transfer.applications =
            transfer.helper.InstallChain({first.source, middle}, {first.users.Get(0), far});
        transfer.Observe();
        Ptr<CodedBroadcastRelay> relay;
        for (uint32_t i = 0; !relay; ++i)
        {
            relay = DynamicCast<CodedBroadcastRelay>(transfer.applications.Get(i));
        }
        std::set<uint64_t> decoded;
        Watch<uint64_t, const Bytes&>(relay, "Decoded", [&](uint64_t offset, auto&) {
            decoded.insert(offset / 800);
        });
        Watch<Ptr<const Packet>>(relay, "Tx", [&](Ptr<const Packet> packet) {
            NC_CHECK(recodes || decoded.count(PeekData(*packet).generation) == 1);
        });
        Simulator::Run();
        const CodedBroadcastResult result = transfer.Run();
        NC_CHECK(result.verified == 3 && result.givenUp.empty());
        const auto stats = relay->GetStats();
        NC_CHECK_EQ(stats.received.processorTime + stats.sent.processorTime, GetBusyTime(middle));
        NC_CHECK_RANGE(*result.seconds / GetBusyTime(middle).GetSeconds(), 0.95, 1.2);
        NC_CHECK(*result.perUser[0].seconds < *result.seconds / 2);
        Simulator::Destroy();
    }
}

Suite g_suite("coded-broadcast-slow-node",
              {{"a case worked out by hand", ACaseWorkedOutByHand},
               {"slow sinks change nothing on the air", SlowSinksChangeNothingOnTheAir},
               {"data is delivered only after its work", DataComesOnlyAfterItsWork},
               {"two transfers share a processor", TwoTransfersShareAProcessor},
               {"a sink that cannot finish its work says so", ASinkThatCannotFinishItsWork},
               {"a slow source is as slow as its work", ASlowSourceIsAsSlowAsItsWork},
               {"coding overlaps with sending", CodingOverlapsWithSending},
               {"a relay sends only after its work", ARelaySendsOnlyAfterItsWork}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "scenario.h"

#include "ns3/config.h"
#include "ns3/inet-socket-address.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::nc::test
{
namespace
{

/// A transfer from another node with the id and the port of \p first, to the same sinks.
struct Rival
{
    Rival(const Transfer& first, Ptr<Node> node, std::vector<uint8_t> bytes)
        : data(std::move(bytes))
    {
        source->SetAttribute("GenerationSize", UintegerValue(8));
        source->SetAttribute("PacketSize", UintegerValue(100));
        source->SetAttribute("Patience", UintegerValue(150));
        source->SetData(data);
        source->AssignStreams(50);
        node->AddApplication(source);
        ApplicationContainer applications(source);
        for (uint32_t i = 1; i < first.applications.GetN(); ++i)
        {
            source->AddSink(first.applications.Get(i)->GetNode());
            applications.Add(first.applications.Get(i));
        }
        stats.emplace(applications);
    }

    std::vector<uint8_t> data;
    Ptr<CodedBroadcastSource> source = CreateObject<CodedBroadcastSource>();
    std::optional<CodedBroadcastStats> stats;
};

NodeContainer
FirstTwo(const Network& network)
{
    return {network.users.Get(0), network.users.Get(1)};
}

/// Have the source of \p transfer hear and send nothing more after \p packets packets.
void
KillAfter(const Transfer& transfer, uint64_t packets)
{
    Watch<Ptr<const Packet>>(transfer.source, "Tx", [&transfer, packets](Ptr<const Packet>) {
        if (transfer.source->GetStats().sent == packets)
        {
            At(0, [&transfer] { transfer.source->Dispose(); });
        }
    });
}

void
SecondSourceWithOtherData()
{
    for (const bool firstDies : {false, true})
    {
        const Network network(Network::SIMPLE, 3);
        Transfer first("hedged", 4000);
        first.Install(network.source, FirstTwo(network));
        auto other = first.data;
        other.back() ^= 1; // So even the first four generations are the same.
        const Rival second(first, network.users.Get(2), other);
        second.source->SetStartTime(Seconds(10));
        KillAfter(first, firstDies ? 20 : 0);
        Simulator::Run();

        const CodedBroadcastResult result = second.stats->GetResult();
        NC_CHECK(result.ended && result.decoded == 0 && result.verified == 0);
        NC_CHECK(result.unconfirmed == std::vector<uint32_t>{0, 1});
        NC_CHECK(second.source->GetUnconfirmedSinks() == std::vector<uint32_t>{1, 2});
        NC_CHECK_EQ(first.Sink(0)->IsComplete(), !firstDies);
        NC_CHECK(first.Sink(0)->GetStats().dropped.at(DropReason::OTHER_DATA) >= 150);
        first.CheckHonest(first.Sink(0));
    }
}

void
SecondSourceWithTheSameData()
{
    const Network network(Network::SIMPLE, 3);
    network.Erase(RandomLosses(0.2));
    Transfer first("gh", 16'000);
    first.Install(network.source, FirstTwo(network));
    const Rival second(first, network.users.Get(2), first.data);
    second.source->SetStartTime(Seconds(10));
    KillAfter(first, 150);
    Simulator::Run();
    NC_CHECK(second.source->GetUnconfirmedSinks().empty());
    NC_CHECK(first.Sink(0)->GetData() == first.data && first.Sink(1)->GetData() == first.data);
    // It learns what the sinks have, and so sends fewer packets than the data holds.
    NC_CHECK_RANGE(second.source->GetStats().sent, 20, 159);
    NC_CHECK_THROWS(second.stats->GetResult(), "before this source started");
}

void
MaxBytesAndItsCopy()
{
    for (const uint32_t size : {3, 5000, 200'000})
    {
        const Network network(Network::SIMPLE, 1);
        CodedBroadcastHelper helper;
        helper.SetSourceAttribute("MaxBytes", UintegerValue(size));
        const auto start = [&](const std::optional<Bytes>& data) {
            const auto source = DynamicCast<CodedBroadcastSource>(
                helper.Install(network.source, network.users).Get(0));
            data ? source->SetData(*data) : void();
            Simulator::Run();
            return source;
        };
        const auto first = start(std::nullopt);
        Bytes copy = first->ReadData(0, size);
        NC_CHECK_EQ(start(copy)->GetStats().content, first->GetStats().content);
        copy.back() ^= 1;
        NC_CHECK(start(copy)->GetStats().content != first->GetStats().content);
    }
}

void
SecondSourceWithAnotherLayout()
{
    // The sinks' 2 generations of 8 packets are not 2 of the rival's generations of 32.
    const Network network(Network::SIMPLE, 3);
    Transfer first("gh", 6400);
    first.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
    first.Install(network.source, FirstTwo(network));
    const Rival second(first, network.users.Get(2), first.data);
    PointerValue channel;
    first.source->GetAttribute("FeedbackChannel", channel);
    second.source->SetAttribute("FeedbackChannel", channel);
    second.source->SetAttribute("GenerationSize", UintegerValue(32));
    second.source->SetStartTime(Seconds(10));
    KillAfter(first, 20);
    Simulator::Run();
    NC_CHECK(second.source->GetUnconfirmedSinks() == std::vector<uint32_t>{1, 2});
}

void
StrayPacket()
{
    // It comes before the first real packet, and after the third.
    for (const uint64_t after : {1, 4})
    {
        const Network network(Network::SIMPLE, 2);
        Transfer transfer("gh", 4000);
        transfer.Install(network.source, network.users.Get(0));
        const auto stranger =
            Socket::CreateSocket(network.users.Get(1), UdpSocketFactory::GetTypeId());
        stranger->SetAllowBroadcast(true);
        Watch<Ptr<const Packet>>(transfer.source, "Tx", [&](Ptr<const Packet> packet) {
            if (transfer.source->GetStats().sent == after)
            {
                Data data = PeekData(*packet);
                data.generation = 3;
                data.poll.reset();
                ++data.checksum;
                const auto stray = Create<Packet>(100);
                stray->AddHeader(DataHeader(data));
                stranger->SendTo(stray, 0, InetSocketAddress(Ipv4Address::GetBroadcast(), 9100));
            }
        });
        NC_CHECK_RANGE(transfer.RunAndCheck().sent, 40, 60);
        NC_CHECK_EQ(transfer.Sink(0)->GetStats().dropped.at(DropReason::OTHER_DATA), 1);
    }
}

void
LatecomerAfterTheEnd()
{
    for (const bool inBand : {true, false})
    {
        for (const double linger : {0.0, 2.0})
        {
            const Context context(Text("inBand=", inBand, " linger=", linger));
            const Network network(Network::SIMPLE, 3);
            network.Erase(RandomLosses(0.2));
            Transfer transfer("hedged", 8000);
            transfer.helper.SetSourceAttribute("Linger", TimeValue(Seconds(linger)));
            transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(inBand));
            transfer.Install(network.source, network.users.Get(0));
            ApplicationContainer late =
                transfer.helper.InstallSink(transfer.applications, network.users.Get(1));
            late.Add(transfer.helper.InstallSink(transfer.applications, network.users.Get(2)));
            late.Start(Seconds(1));
            const auto result = transfer.RunAndCheck();
            for (uint32_t i = 0; i < 2; ++i)
            {
                const auto sink = DynamicCast<CodedBroadcastSink>(late.Get(i));
                NC_CHECK_EQ(sink->IsComplete() && sink->GetData() == transfer.data, linger > 0);
            }
            // One repair serves both: with one for each, it would take 3 * 80 / 0.8 packets.
            NC_CHECK_RANGE(result.sent, linger > 0 ? 160 : 80, linger > 0 ? 290 : 150);
        }
    }
}

void
RepairComesLast()
{
    const auto run = [](bool withLatecomer) {
        const Network network(Network::SIMPLE, 2);
        Transfer transfer("gh", 16'000);
        transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
        transfer.Install(network.source, network.users.Get(0));
        Watch<Ptr<const Packet>>(transfer.source, "Tx", [&](Ptr<const Packet>) {
            if (withLatecomer && transfer.source->GetStats().sent == 80)
            {
                transfer.helper.InstallSink(transfer.applications, network.users.Get(1));
            }
        });
        return transfer.RunAndCheck();
    };
    NC_CHECK(run(false).completion == 160U);
    const auto result = run(true);
    NC_CHECK_RANGE(*result.completion, 160, 168); // It may share the generation under way.
    NC_CHECK_RANGE(result.sent, 160 + 72, 160 + 88);
}

void
RestartCancelsConfirmation()
{
    const Network network(Network::SIMPLE, 1);
    bool deaf = false;
    network.Erase(CreateObject<ScriptedLosses>([&](uint32_t, uint64_t) { return deaf; }));
    Transfer transfer("gh", 800);
    transfer.helper.SetSourceAttribute("Linger", TimeValue(Seconds(2)));
    transfer.helper.SetSourceAttribute("Patience", UintegerValue(50));
    transfer.Install(network);
    transfer.Sink(0)->SetStopTime(Seconds(1));
    const auto successor = transfer.helper.InstallSink(transfer.applications, network.users.Get(0));
    successor.Get(0)->SetStartTime(Seconds(1.1));
    Watch<Ptr<const Packet>>(successor.Get(0), "ReportTx", [&](Ptr<const Packet>) { deaf = true; });
    At(1, [&] { NC_CHECK(transfer.source->GetUnconfirmedSinks().empty()); });
    transfer.Run();
    NC_CHECK(transfer.source->GetUnconfirmedSinks() == std::vector<uint32_t>{1});
}

void
DefaultsGivenAsTextAreNotShared()
{
    // This is what ConfigStore does when it loads saved defaults.
    Config::SetDefault("ns3::CodedBroadcastSource::Scheme", StringValue("ns3::nc::Arq"));
    Config::SetDefault("ns3::CodedBroadcastSource::FeedbackChannel",
                       StringValue("ns3::CodedBroadcastFeedbackChannel"));
    const auto one = CreateObject<CodedBroadcastSource>();
    const auto two = CreateObject<CodedBroadcastSource>();
    Config::Reset();
    const auto get = [](Ptr<Object> source, const char* name) {
        PointerValue value;
        source->GetAttribute(name, value);
        return value.GetObject();
    };
    NC_CHECK_EQ(get(two, "Scheme")->GetInstanceTypeId().GetName(), "ns3::nc::Arq");
    NC_CHECK(get(one, "Scheme") != get(two, "Scheme"));
    NC_CHECK(get(one, "FeedbackChannel") != get(two, "FeedbackChannel"));
}

Suite g_suite("coded-broadcast-identity",
              {{"a second source with other data serves nobody", SecondSourceWithOtherData},
               {"a second source with the same data carries on", SecondSourceWithTheSameData},
               {"MaxBytes and a copy of its bytes are the same data", MaxBytesAndItsCopy},
               {"the same bytes in another layout are other data", SecondSourceWithAnotherLayout},
               {"a stray packet blocks nothing", StrayPacket},
               {"a source that lingers serves latecomers together", LatecomerAfterTheEnd},
               {"repair does not delay the other sinks", RepairComesLast},
               {"a sink that restarts is no longer confirmed", RestartCancelsConfirmation},
               {"sources do not share a default scheme or channel",
                DefaultsGivenAsTextAreNotShared}});

} // namespace
} // namespace ns3::nc::test

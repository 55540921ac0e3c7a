/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-scenario.h"

#include "ns3/coded-broadcast-processor-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/mac48-address.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/udp-socket-factory.h"

/**
 * @file
 * What the applications of a stream promise to the applications around them.
 */

namespace ns3::nc::test
{
namespace
{

bool
IsInOrder(const std::vector<Stream::Delivery>& deliveries)
{
    return std::is_sorted(deliveries.begin(), deliveries.end(), [](auto& a, auto& b) {
        return a.number < b.number;
    });
}

void
ThroughPorts()
{
    for (const bool ipv6 : {false, true})
    {
        const Network network(Network::CSMA, 2, !ipv6);
        Stream stream(0);
        if (ipv6)
        {
            InternetStackHelper().Install(network.all);
            Ipv6AddressHelper().Assign(network.devices);
            stream.helper.SetGroup(Ipv6Address::GetAllNodesMulticast());
        }
        const Address port = ipv6 ? Address(Inet6SocketAddress(Ipv6Address::GetLoopback(), 5000))
                                  : Address(InetSocketAddress(Ipv4Address::GetLoopback(), 5000));
        network.Erase(RandomLosses(0.3));
        stream.Install(network, 5000);
        const auto client = Socket::CreateSocket(network.source, UdpSocketFactory::GetTypeId());
        const auto server =
            Socket::CreateSocket(network.users.Get(1), UdpSocketFactory::GetTypeId());
        server->Bind(port);
        std::vector<Bytes> sent;
        std::vector<Bytes> received;
        server->SetRecvCallback(Callback<void, Ptr<Socket>>(
            [&](Ptr<Socket> socket) { received.push_back(GetBytes(*socket->Recv())); }));
        for (const size_t size : {1, 1400, 1473, 65000, 30, 9000})
        {
            At(3 + sent.size(), [=, bytes = sent.emplace_back(RandomBytes(size))] {
                client->SendTo(Create<Packet>(bytes.data(), size), 0, port);
            });
        }
        NC_CHECK(stream.Run(30).notices.empty());
        NC_CHECK(received == sent);
    }
}

void
PacketSockets()
{
    const Network network(Network::CSMA, 3, false);
    PacketSocketHelper().Install(network.all);
    network.Erase(RandomLosses(0.2));
    Stream stream(0);
    stream.helper.SetGroup(Mac48Address::GetBroadcast());
    stream.Install(network);
    for (const size_t size : {0, 1, 2, 1396, 1397, 4000}) // Ethernet pads the short ones.
    {
        stream.Film(0, 0.2, 1, size);
    }
    const auto result = stream.Run(30);
    NC_CHECK(result.worstOnTime == 1.0 && result.notices.empty());
}

/// Packet 1 is lost. Each packet takes about a millisecond.
void
OrderAndDeadline()
{
    for (const bool inOrder : {true, false})
    {
        const Network network(Network::CSMA, 1);
        network.Erase(CreateObject<ScriptedLosses>([](uint32_t, uint64_t i) { return i == 1; }));
        Stream stream(0.1, "none");
        stream.helper.SetSinkAttribute("InOrder", BooleanValue(inOrder));
        stream.Install(network);
        for (const double time : {0.0, 1.0, 1.0})
        {
            At(time, [&] { NC_CHECK(stream.Send(60)); });
        }
        const auto sink = stream.Sink(0);
        const auto result = stream.Run(2);
        const auto& got = stream.deliveries[0];
        NC_CHECK(got.size() == 2 && got[0].number == 0 && got[1].number == 2);
        NC_CHECK(got[0].delay < MilliSeconds(2));
        NC_CHECK(inOrder ? got[1].delay == MilliSeconds(100) : got[1].delay < MilliSeconds(4));
        NC_CHECK(sink->GetStats().delivered == 2 && sink->GetStats().skipped == 1);
        NC_CHECK(result.onTime == 2 / 3.0 && result.framesOnTime == 0.5);
        NC_CHECK(Abs(*result.delay * 2 - got[0].delay - got[1].delay) < NanoSeconds(5));
        NC_CHECK_EQ(*result.delayP99, got[1].delay);
    }
}

void
JoinAndLeave()
{
    for (const double deadline : {0.15, 0.0})
    {
        Network network(Network::AD_HOC_A, 3);
        network.Erase(RandomLosses(0.2));
        const auto late = network.users.Get(2);
        network.users = NodeContainer(network.users.Get(0), network.users.Get(1));
        Stream stream(deadline);
        stream.Install(network);
        stream.Sink(1)->SetStopTime(Seconds(1.51));
        stream.Film(0, 4, 2, 3000);
        At(2.003,
           [&] { stream.Follow(stream.helper.InstallSink(stream.applications, late).Get(0)); });
        const auto result = stream.Run(20);
        NC_CHECK(result.notices.empty() && IsInOrder(stream.deliveries[2]));
        NC_CHECK(result.perUser[0].due == 240 && result.perUser[0].onTime == 240);
        NC_CHECK_EQ(result.perUser[1].due, deadline > 0 ? 82 : 92);
        NC_CHECK(result.perUser[2].due == 118 && result.perUser[2].onTime == 118);
        NC_CHECK(stream.deliveries[2].front().delay < MilliSeconds(150));
    }
}

/// A reliable stream waits for a sink that is cut off, but only for its Patience.
void
AnOutage()
{
    for (const double outage : {1.0, 3.0})
    {
        const Network network(Network::CSMA, 2);
        const Notices notices;
        network.Erase(CreateObject<ScriptedLosses>([=](uint32_t user, uint64_t) {
            return user == 0 && Simulator::Now() > Seconds(1) &&
                   Simulator::Now() < Seconds(1 + outage);
        }));
        Stream stream(0);
        stream.helper.SetSourceAttribute("Patience", TimeValue(Seconds(2)));
        stream.Install(network);
        stream.Film(0, 6, 4, 100);
        const auto sink = stream.Sink(0);
        const auto result = stream.Run(20);
        const uint64_t skipped = sink->GetStats().skipped;
        NC_CHECK(IsInOrder(stream.deliveries[0]) && result.perUser[1].onTime == 720);
        NC_CHECK_EQ(result.perUser[0].onTime + skipped, 720);
        NC_CHECK_RANGE(skipped, outage < 2 ? 0 : 110, outage < 2 ? 0 : 130);
        NC_CHECK_EQ(HasNotice(result, "see Patience"), outage > 2);
    }
}

/// User 0 hears nothing from \p start to \p end, and nothing is sent after second 1.
CodedBroadcastStreamResult
RunCutOff(double start, double end)
{
    const Network network(Network::CSMA, 3);
    network.Erase(CreateObject<ScriptedLosses>(
        [=](uint32_t user, uint64_t) {
            return user == 0 && Simulator::Now() >= Seconds(start) &&
                   Simulator::Now() < Seconds(end);
        },
        0.2));
    Stream stream(0);
    stream.Install(network);
    stream.Film(0, 1, 4, 100);
    At(25, [&] { end > 20 ? void(stream.Send(1)) : void(); });
    return stream.Run(40);
}

void
AnOutageAtEitherEnd()
{
    const Notices notices;
    const auto tail = RunCutOff(0.8, 10);
    NC_CHECK(tail.worstOnTime == 1.0 && tail.notices.empty());
    NC_CHECK(HasNotice(RunCutOff(0, 21), "see Patience"));
    NC_CHECK(HasNotice(RunCutOff(0, 99), "has heard no packet"));
}

/// The source is installed at second 5, and starts 2 s later. A watcher doubles each datagram.
void
InstalledDuringARun()
{
    const Network network(Network::CSMA, 1);
    const Notices notices;
    std::optional<CodedBroadcastStreamStats> stats;
    Ptr<CodedBroadcastStreamSource> source;
    At(5, [&] {
        ApplicationContainer applications =
            CodedBroadcastStreamHelper().Install(network.source, network.users);
        applications.Start(Seconds(2));
        source = DynamicCast<CodedBroadcastStreamSource>(applications.Get(0));
        Watch<Ptr<const Packet>, uint64_t>(source, "Datagram", [&](auto datagram, uint64_t) {
            NC_CHECK(datagram->GetSize() != 10 || source->Send(Create<Packet>(20)));
        });
        stats.emplace(applications);
    });
    At(6, [&] { NC_CHECK(!source->Send(Create<Packet>(5))); });
    At(7, [&] { NC_CHECK(source->Send(Create<Packet>(10))); });
    Simulator::Run();
    Simulator::Destroy();
    const auto result = stats->GetResult();
    NC_CHECK(result.unsent == 1 && result.corrupt == 0 && result.perUser[0].onTime == 2);
}

/// The link carries 1 Mb/s, and is offered 2.9 for a while.
void
Overload()
{
    for (const double deadline : {0.15, 0.0})
    {
        const Network network(Network::CSMA, 2);
        const Notices notices;
        Stream stream(deadline);
        stream.Install(network);
        uint64_t dropped = 0;
        Watch<Ptr<const Packet>, StreamDrop>(stream.source, "Unsent", [&](auto, StreamDrop reason) {
            dropped += reason == StreamDrop::OVERLOAD;
        });
        stream.Film(0, 6, 12, 1000);
        stream.Film(8, 9, 2, 1000);
        const auto result = stream.Run(30);
        NC_CHECK(notices.IsOne("faster than the link") && result.unsent == dropped);
        NC_CHECK_EQ(result.perUser[0].onTime + dropped, result.datagrams);
        NC_CHECK_RANGE(stream.GetShare(2, 6), 0.28, 0.33);
        NC_CHECK_EQ(stream.GetShare(8, 9), 1);
        NC_CHECK(*result.delayP99 < Seconds(deadline > 0 ? 0.15 : 1.2));
    }
}

void
Mistakes()
{
    const Network network(Network::CSMA, 1);
    const Notices notices;
    Stream stream;
    stream.Install(network);
    stream.source->SetStartTime(Seconds(1));
    stream.source->SetStopTime(Seconds(2));
    At(0.5, [&] { NC_CHECK(!stream.Send(10)); });
    At(1, [&] { NC_CHECK(stream.Send(10) && !stream.Send(65508)); });
    At(3, [&] { NC_CHECK(!stream.Send(10)); });
    const auto idle = CodedBroadcastStreamHelper().Install(network.source, network.users, 6000);
    const CodedBroadcastHelper blocks;
    NC_CHECK_THROWS(blocks.InstallRelay(stream.source, network.users.Get(0), {}),
                    "cannot listen to a live stream");
    NC_CHECK_THROWS(CodedBroadcastStreamStats(ApplicationContainer(idle.Get(1))),
                    "what Install() returned");
    NC_CHECK_THROWS(stream.stats->Add(ApplicationContainer(idle.Get(1))), "one source");
    NC_CHECK_THROWS(stream.helper.InstallSink(idle, network.source), "does not hear itself");
    const auto source = stream.source;
    const auto result = stream.Run(4);
    NC_CHECK(HasNotice(result, "too large") && HasNotice(result, "not running"));
    NC_CHECK(
        source->GetStats().unsent ==
        std::map<StreamDrop, uint64_t>{{StreamDrop::TOO_LARGE, 1}, {StreamDrop::NOT_RUNNING, 2}});
    NC_CHECK(result.onTime == 0.25 && notices.Get().find("send to port 6000") != std::string::npos);

    Stream blind(0, "rlc");
    blind.Install(Network(Network::CSMA, 1));
    NC_CHECK_THROWS(blind.Run(1), "set a Deadline");
}

void
BesideOthers()
{
    const Network network(Network::AD_HOC_A, 4);
    const Notices notices;
    network.Erase(RandomLosses(0.1));
    Stream first;
    Stream second(0, "arq");
    Transfer transfer("hedged", 20'000);
    first.Install(network);
    transfer.Install(network);
    second.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
    second.Install(network);
    first.Film(0, 2, 2);
    second.Film(0, 2, 2);
    NC_CHECK_RANGE(*first.Run(15).onTime, 0.997, 1);
    NC_CHECK(second.stats->GetResult().onTime == 1.0 && transfer.stats->GetResult().verified == 4);
}

/// At 1 microsecond a byte, a multiple of a symbol takes 1.2 ms, and a repair is too much work.
void
Processors()
{
    std::vector<CodedBroadcastStreamResult> results;
    for (const std::string processor : {"none", "100", "1000"})
    {
        const Network network(Network::AD_HOC_A, 2);
        const Notices notices;
        network.Erase(RandomLosses(0.2));
        CodedBroadcastProcessorHelper(processor).Install(network.users);
        Stream stream(0.15, "rlc");
        stream.Install(network);
        stream.Film(0, 2);
        const auto& result = results.emplace_back(stream.Run(3));
        NC_CHECK_EQ(HasNotice(result, "too slow"), processor == "1000");
    }
    const double payloads = *results[1].rowOperations * 360 * 1207 * 100e-9;
    NC_CHECK(results[0].decodeSeconds == 0 && results[1].rowOperations == results[0].rowOperations);
    NC_CHECK_RANGE(results[1].decodeSeconds, payloads, 1.3 * payloads);
    NC_CHECK(*results[1].delay > *results[0].delay && results[1].decodeJoules > 0);
    NC_CHECK_RANGE(*results[2].onTime, 0.75, *results[0].onTime - 0.02);

    const Network network(Network::AD_HOC_A, 2);
    network.Erase(RandomLosses(0.1));
    CodedBroadcastProcessorHelper("100").Install(network.source);
    Stream stream;
    stream.Install(network);
    stream.Film(0, 2);
    const auto source = stream.source;
    const auto sink = stream.Sink(0);
    NC_CHECK_RANGE(*stream.Run(3).onTime, 0.997, 1);
    NC_CHECK(sink->GetStats().dropped.empty());
    NC_CHECK(source->GetStats().processorTime > MilliSeconds(20));
}

void
DisposedByAWatcher()
{
    for (const std::string trace :
         {"Datagram", "Tx", "ReportRx", "sink Datagram", "sink Rx", "sink ReportTx"})
    {
        const Context context(trace);
        const Network network(Network::CSMA, 2);
        const Notices notices;
        network.Erase(RandomLosses(0.3));
        Stream stream(0);
        stream.Install(network);
        const bool atSink = trace.find(' ') != trace.npos;
        Application* const application = PeekPointer(stream.applications.Get(atSink));
        int calls = 0;
        const auto dispose = [&](auto...) { ++calls == 3 ? application->Dispose() : void(); };
        const std::string name = trace.substr(atSink ? 5 : 0);
        name == "Datagram" ? Watch<Ptr<const Packet>, uint64_t>(application, name, dispose)
        : name == "Rx"     ? Watch<Ptr<const Packet>, const Address&>(application, name, dispose)
                           : Watch<Ptr<const Packet>>(application, name, dispose);
        stream.Film(0, 2, 4, 100);
        const auto result = stream.Run(20);
        NC_CHECK(trace == "Datagram" || calls == 3);
        NC_CHECK_EQ(result.perUser[1].onTime == 240, atSink);
    }
}

Suite g_suite("coded-broadcast-stream-application",
              {{"datagrams of any size pass from port to port", ThroughPorts},
               {"packet sockets", PacketSockets},
               {"in order until the deadline, or at once", OrderAndDeadline},
               {"sinks join and leave", JoinAndLeave},
               {"an outage in a reliable stream", AnOutage},
               {"an outage over its start or its end", AnOutageAtEitherEnd},
               {"a source that is installed during a run", InstalledDuringARun},
               {"an input that is faster than the link", Overload},
               {"mistakes are refused or get a notice", Mistakes},
               {"streams and a transfer share a channel", BesideOthers},
               {"processors delay the datagrams", Processors},
               {"a watcher may dispose of an application", DisposedByAWatcher}});

} // namespace
} // namespace ns3::nc::test

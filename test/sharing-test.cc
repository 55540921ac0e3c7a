/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/protocol/memory-check.h"
#include "../model/protocol/receiver.h"
#include "../model/protocol/sender.h"
#include "testbed.h"

#include "ns3/coded-broadcast-feedback-channel.h"
#include "ns3/coded-broadcast-relay.h"
#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4.h"
#include "ns3/udp-socket-factory.h"

#include <utility>

/**
 * @file
 * The applications share their nodes, their channels and the machine with others.
 */

namespace ns3::nc::test
{
namespace
{

using Watched = Ptr<const Packet>;

/// Have the trace source \p name of \p application dispose of that, and then set \p fired.
void
DisposeIn(Ptr<Application> application, const std::string& name, bool& fired)
{
    const auto dispose = [raw = PeekPointer(application), &fired](auto...) {
        if (!std::exchange(fired, true))
        {
            raw->Dispose();
        }
    };
    TypeId::TraceSourceInformation source;
    application->GetInstanceTypeId().LookupTraceSourceByName(name, &source);
    const auto is = [&](const char* part) {
        return source.callback.find(part) != std::string::npos;
    };
    is("AddressTraced")   ? Watch<Watched, const Address&>(application, name, dispose)
    : is("Packet::")      ? Watch<Watched>(application, name, dispose)
    : is("SinkTraced")    ? Watch<uint32_t>(application, name, dispose)
    : is("DecodedTraced") ? Watch<uint64_t, const Bytes&>(application, name, dispose)
                          : Watch<>(application, name, dispose);
}

void
DisposeInEveryTraceSource()
{
    const TypeId types[] = {CodedBroadcastSource::GetTypeId(),
                            CodedBroadcastSink::GetTypeId(),
                            CodedBroadcastRelay::GetTypeId()};
    for (uint32_t place = 0; place < 2 * 3; ++place)
    {
        const TypeId type = types[place % 3];
        for (size_t i = 0; i < type.GetTraceSourceN(); ++i)
        {
            // The first user and the last are deaf for a while, so they are given up on and taken
            // back.
            const std::string name = type.GetTraceSource(i).name;
            const Context context(Text(type.GetName(), " ", name, " in band ", place < 3));
            const Notices unread;
            const Network network(Network::SIMPLE, 5);
            network.Erase(CreateObject<ScriptedLosses>(
                [](uint32_t user, uint64_t packet) { return user % 4 == 0 && packet < 60; },
                0.2));
            Transfer transfer("rlnc", 40'000);
            transfer.helper.SetSourceAttribute("Patience", UintegerValue(40));
            transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(place < 3));
            const auto user = [&](uint32_t number) { return network.users.Get(number); };
            transfer.applications =
                transfer.helper.InstallChain({network.source, user(2)},
                                             {{user(1), user(0)}, {user(3), user(4)}});
            transfer.Observe();
            bool fired = false;
            auto application = transfer.applications.Begin();
            while ((*application)->GetInstanceTypeId() != type)
            {
                ++application;
            }
            DisposeIn(*application, name, fired);
            At(0.001, [&] {
                const auto stranger = Socket::CreateSocket(user(4), UdpSocketFactory::GetTypeId());
                stranger->SetAllowBroadcast(true);
                for (const uint16_t port : {9100, 9101, 9102, 9103})
                {
                    stranger->SendTo(Create<Packet>(9),
                                     0,
                                     InetSocketAddress("255.255.255.255", port));
                }
            });
            Simulator::Run();
            NC_CHECK(fired);
        }
    }
}

void
TwoSendersShareAFeedbackChannel()
{
    for (const bool inBand : {true, false})
    {
        const Network network(Network::SIMPLE, 4);
        network.Erase(RandomLosses(0.2));
        const auto channel = CreateObject<CodedBroadcastFeedbackChannel>();
        channel->SetAttribute("InBand", BooleanValue(inBand));
        channel->SetAttribute("Delay", StringValue("1ms"));
        Transfer first("gh", 4000);
        Transfer second("gh", 5000);
        first.Install(network.source, NodeContainer(network.users.Get(0), network.users.Get(1)));
        second.Install(network.users.Get(3),
                       NodeContainer(network.users.Get(1), network.users.Get(2)));
        for (uint32_t i = 0; i < 6; ++i)
        {
            (i < 3 ? first : second)
                .applications.Get(i % 3)
                ->SetAttribute("FeedbackChannel", PointerValue(channel));
        }
        Simulator::Run();
        for (const Transfer* transfer : {&first, &second})
        {
            NC_CHECK_RANGE(transfer->RunAndCheck().reportsReceived, 1, transfer->Run().reports);
            NC_CHECK(transfer->source->GetStats().dropped.empty());
        }
    }
}

void
EachParentGetsItsAcknowledgement()
{
    TransferSettings settings;
    settings.length = settings.packets = 8;
    settings.sinks = {0};
    settings.feedback = FEEDBACK_ACK;
    Receiver receiver(0, 0);
    std::vector<Poll> polls;
    for (const uint16_t parent : {0, 1})
    {
        settings.scheme = Scheme::Create("gh");
        settings.transfer = parent;
        Sender sender(settings, Supply::Reading(1, nullptr), 100 * parent);
        sender.Advance();
        receiver.Receive(sender.Next(), nullptr, 0);
        polls.push_back(sender.GetPolls().at(0));
    }
    for (const uint16_t parent : {0, 1})
    {
        const auto report = receiver.Answer(polls[parent], parent);
        NC_CHECK(report && report->kind == Report::ACK && report->pass == 100 * parent);
    }
}

void
LateReportsDrawNoError()
{
    // The source gives up on its sinks, and ends, before their first reports are back.
    Testbed bed(2, 32);
    const Notices unread;
    bed.transfer.helper.SetSourceAttribute("Patience", UintegerValue(40));
    bed.AddBottleneck("10Mb/s", "300ms");
    bed.Install();
    uint32_t late = 0;
    const auto ipv4 = bed.network.source->GetObject<Ipv4>();
    Watch<const Ipv4Header&, Watched, uint32_t>(ipv4, "LocalDeliver", [&](auto...) {
        late += bed.transfer.source->IsFinished();
    });
    Watch<const Ipv4Header&, Watched, uint32_t>(ipv4,
                                                "SendOutgoing",
                                                [](const Ipv4Header& header, auto...) {
                                                    NC_CHECK(header.GetProtocol() !=
                                                             Icmpv4L4Protocol::PROT_NUMBER);
                                                });
    Simulator::Run();
    NC_CHECK(late > 0);
}

/// @return how many sockets a sink's node tries with a broadcast, after so many \p transfers
uint32_t
CountOpenPorts(uint32_t transfers)
{
    const Network network(Network::SIMPLE, 1);
    for (uint32_t i = 0; i < transfers; ++i)
    {
        Transfer transfer("gh", 300);
        transfer.Install(network);
        transfer.RunAndCheck();
    }
    uint32_t open = 0;
    for (uint16_t port = 9000; port < 10'000; ++port)
    {
        const auto socket =
            Socket::CreateSocket(network.users.Get(0), UdpSocketFactory::GetTypeId());
        open += socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), port)) != 0;
    }
    return open;
}

void
FinishedApplicationsFreeTheirPorts()
{
    NC_CHECK(CountOpenPorts(1) > 0);
    NC_CHECK_EQ(CountOpenPorts(60), CountOpenPorts(20));
}

void
OnALanNoSinkHearsAnother()
{
    Testbed bed(5);
    bed.AddLan(bed.network.source, "100Mb/s");
    uint64_t delivered = 0;
    Watch<const Ipv4Header&, Watched, uint32_t>(bed.network.users.Get(0)->GetObject<Ipv4>(),
                                                "LocalDeliver",
                                                [&](const Ipv4Header& header, auto...) {
                                                    NC_CHECK_EQ(header.GetSource(),
                                                                Ipv4Address("10.1.0.1"));
                                                    ++delivered;
                                                });
    NC_CHECK(bed.Run().reports > 0 && delivered >= 128);
}

void
NoVectorTakesAPacketPastTheMtu()
{
    for (const char* scheme : {"hedged", "gh"})
    {
        // Each coded packet could have a hundred terms, but only 100 bytes are left for the header.
        const Context context(scheme);
        Testbed bed(100, 300, scheme);
        const Notices unread;
        bed.loss = 0.1;
        bed.transfer.helper.SetSourceAttribute("GenerationSize", UintegerValue(0));
        bed.transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(scheme[0] == 'h'));
        bed.AddLan(bed.network.source, "1Gb/s")->SetMtu(1024 + 28 + 100);
        bed.Install();
        Watch<Watched>(bed.transfer.source, "Tx", [](Watched packet) {
            NC_CHECK_RANGE(packet->GetSize(), 1024, 1024 + 100);
        });
        bed.Run();
    }
}

void
MemoryForEveryOpenGeneration()
{
    // Each needs more memory than any machine has. The message says how much.
    const auto getNeeded = [](uint64_t generations) {
        TransferSettings settings;
        settings.scheme = Scheme::Create("hedged");
        settings.packets = 1000;
        settings.packetSize = 1000;
        settings.length = generations * 1'000'000;
        try
        {
            RequireMemory(settings, 100'000'000, 0);
        }
        catch (const std::invalid_argument& error)
        {
            const std::string text = error.what();
            return std::stod(text.substr(text.find("about ") + 6));
        }
        return 0.0;
    };
    NC_CHECK_RANGE(getNeeded(1), 1e5, 2e5);
    NC_CHECK_RANGE(getNeeded(100) / getNeeded(1), 3.9, 64);
}

void
HeapScheduler()
{
    const auto run = [](const char* scheduler) {
        Testbed bed;
        Simulator::SetScheduler(ObjectFactory(scheduler));
        bed.AddCell(bed.network.source, {});
        return *bed.Run().seconds;
    };
    NC_CHECK_EQ(run("ns3::HeapScheduler"), run("ns3::MapScheduler"));
}

Suite g_suite("coded-broadcast-sharing",
              {{"any trace source may dispose of its application", DisposeInEveryTraceSource},
               {"two senders share a feedback channel", TwoSendersShareAFeedbackChannel},
               {"each parent gets its own acknowledgement", EachParentGetsItsAcknowledgement},
               {"reports to a finished source draw no ICMP error", LateReportsDrawNoError},
               {"finished applications free their ports", FinishedApplicationsFreeTheirPorts},
               {"on a LAN, no sink hears the reports of another", OnALanNoSinkHearsAnother},
               {"no vector takes a packet past the MTU", NoVectorTakesAPacketPastTheMtu},
               {"the memory check counts every open generation", MemoryForEveryOpenGeneration},
               {"the result does not depend on the scheduler", HeapScheduler}});

} // namespace
} // namespace ns3::nc::test

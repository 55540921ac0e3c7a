/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "scenario.h"

#include "ns3/coded-broadcast-erasure-helper.h"
#include "ns3/enum.h"
#include "ns3/nc-slotted-experiment.h"

#include <numeric>

namespace ns3::nc::test
{
namespace
{

void
AgreesWithSlotted()
{
    struct Setting
    {
        Feedback feedback;
        uint32_t every;
        double loss;
    };

    for (const auto& scheme : ALL_SCHEMES)
    {
        for (const auto& [feedback, every, loss] :
             {Setting{FEEDBACK_AUTO, 1, 0}, {FEEDBACK_ACK, 1, 0.2}, {FEEDBACK_CUMULATIVE, 3, 0.2}})
        {
            const Context context(Text(scheme, " feedback=", int(feedback)));
            std::vector<CodingVector> slotted;
            SlottedExperiment experiment;
            experiment.scheme = Scheme::Create(scheme);
            experiment.erasures = RandomLosses(0.3);
            experiment.feedbackErasures = RandomLosses(loss);
            experiment.users = 5;
            experiment.packets = 8;
            experiment.feedback = feedback;
            experiment.reportEvery = every;
            experiment.onSend = [&](const CodingVector& vector) { slotted.push_back(vector); };
            const auto expected = experiment.Run();

            const Network network(every == 3 ? Network::CSMA
                                             : (loss > 0 ? Network::SIMPLE : Network::AD_HOC_A),
                                  5);
            network.Erase(experiment.erasures);
            Transfer transfer(scheme, 800);
            transfer.helper.SetSourceAttribute("Feedback", EnumValue(feedback));
            transfer.helper.SetSourceAttribute("ReportEvery", UintegerValue(every));
            transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
            transfer.helper.SetFeedbackAttribute("LossRate", DoubleValue(loss));
            transfer.Install(network);
            std::vector<CodingVector> sent;
            Watch<Ptr<const Packet>>(transfer.source, "Tx", [&](Ptr<const Packet> packet) {
                sent.push_back(PeekData(*packet).vector);
            });
            const auto result = transfer.RunAndCheck();
            NC_CHECK(sent == slotted);
            NC_CHECK(result.completion == expected.completion && result.weight == expected.weight);
            NC_CHECK(result.reports == expected.reports && result.rowOps == expected.rowOps);
        }
    }
}

void
EachUserFinishesAtItsNthReception()
{
    constexpr uint32_t USERS = 6;
    const Network network(Network::AD_HOC_A, USERS);
    network.Erase(RandomLosses(0.3));
    Transfer transfer("gh", 3200);
    transfer.helper.SetSourceAttribute("GenerationSize", UintegerValue(32));
    transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
    transfer.Install(network);
    std::vector<uint32_t> received(USERS);
    std::vector<uint32_t> finishedAt(USERS);
    uint32_t useless = 0;
    for (uint32_t user = 0; user < USERS; ++user)
    {
        Watch<Ptr<const Packet>, const Address&>(
            transfer.Sink(user),
            "Rx",
            [&, user](Ptr<const Packet> packet, const Address&) {
                NC_CHECK_RANGE(PeekData(*packet).vector.GetWeight(), 1, USERS);
                ++received[user];
            });
        Watch<Ptr<const Packet>>(transfer.Sink(user), "NotInnovative", [&](Ptr<const Packet>) {
            ++useless;
        });
        Watch<>(transfer.Sink(user), "Complete", [&, user] { finishedAt[user] = received[user]; });
    }
    transfer.RunAndCheck();
    NC_CHECK(finishedAt == std::vector<uint32_t>(USERS, 32));
    NC_CHECK_EQ(useless + 32 * USERS, std::accumulate(received.begin(), received.end(), 0U));
}

void
AwkwardLengths()
{
    struct Shape
    {
        size_t bytes;
        uint32_t packetSize{100};
        uint32_t field{0};
    };

    for (const auto& scheme : ALL_SCHEMES)
    {
        for (const Shape& shape : {Shape{0},
                                   {1},
                                   {99},
                                   {100},
                                   {101},
                                   {799},
                                   {800},
                                   {801},
                                   {3684, 194},
                                   {700, 69},
                                   {700, 69, 65536}})
        {
            const Context context(Text(scheme, " bytes=", shape.bytes, " q=", shape.field));
            const Network network(Network::SIMPLE, 2);
            network.Erase(RandomLosses(0.3, shape.bytes));
            Transfer transfer(scheme, shape.bytes);
            transfer.helper.SetSourceAttribute("PacketSize", UintegerValue(shape.packetSize));
            transfer.helper.SetSourceAttribute("FieldSize", UintegerValue(shape.field));
            transfer.helper.SetFeedbackAttribute("LossRate", DoubleValue(0.2));
            transfer.Install(network);
            transfer.RunAndCheck();
        }
    }
}

void
FeedbackIsErasedAndDelayed()
{
    // Unicast reports are retried by the MAC, which must not undo the erasures.
    const Network network(Network::AD_HOC_A, 3);
    network.Erase(RandomLosses(0.3));
    Transfer transfer("gh", 12'000);
    transfer.helper.SetSinkAttribute("BroadcastReports", BooleanValue(false));
    transfer.helper.SetFeedbackAttribute("LossRate", DoubleValue(0.5));
    transfer.helper.SetFeedbackAttribute("Delay", TimeValue(MilliSeconds(2)));
    transfer.Install(network);
    PointerValue channel;
    transfer.source->GetAttribute("FeedbackChannel", channel);
    std::map<uint64_t, Time> sentAt;
    double heard = 0;
    double erased = 0;
    for (uint32_t user = 0; user < 3; ++user)
    {
        Watch<Ptr<const Packet>>(transfer.Sink(user), "ReportTx", [&](Ptr<const Packet> p) {
            sentAt[p->GetUid()] = Simulator::Now();
        });
    }
    Watch<Ptr<const Packet>>(transfer.source, "ReportRx", [&](Ptr<const Packet> p) {
        NC_CHECK(Simulator::Now() - sentAt.at(p->GetUid()) >= MilliSeconds(2));
        ++heard;
    });
    Watch<Ptr<const Packet>>(channel.Get<Object>(), "Erase", [&](Ptr<const Packet>) { ++erased; });
    transfer.RunAndCheck();
    NC_CHECK(heard > 100);
    NC_CHECK_RANGE(erased / (erased + heard), 0.42, 0.58);
}

void
EachInstallKeepsItsLossRate()
{
    const Network network(Network::SIMPLE, 2);
    CodedBroadcastErasureHelper erasures;
    erasures.SetLossRate(0);
    erasures.Install(network.devices.Get(1));
    erasures.SetLossRate(1);
    erasures.Install(network.devices.Get(2));
    Transfer transfer("rlnc", 100);
    transfer.helper.SetSourceAttribute("Patience", UintegerValue(20));
    transfer.Install(network);
    NC_CHECK(transfer.Run().unfinished == std::vector<uint32_t>{1});
}

void
Discovery()
{
    for (const char* scheme : {"hedged", "gh", "rlnc"})
    {
        for (const bool inBand : {true, false})
        {
            const Context context(Text(scheme, " inBand=", inBand));
            const Network network(inBand ? Network::AD_HOC_A : Network::SIMPLE, 4);
            network.Erase(RandomLosses(0.3));
            Transfer transfer(scheme, 2000);
            transfer.helper.SetDiscovery(true);
            transfer.helper.SetSourceAttribute("PacketSize", UintegerValue(inBand ? 1000 : 100));
            transfer.helper.SetSourceAttribute("DiscoveryPackets", UintegerValue(100));
            transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(inBand));
            const auto firstHello = [](uint32_t, uint64_t report) { return report == 0; };
            transfer.helper.SetFeedbackAttribute(
                "Erasures",
                PointerValue(CreateObject<ScriptedLosses>(firstHello)));
            transfer.Install(network);
            NC_CHECK(transfer.RunAndCheck().notices.empty());
        }
    }
    const Network lonely(Network::SIMPLE, 0);
    Transfer transfer("gh", 900);
    transfer.Install(lonely);
    const auto result = transfer.Run();
    NC_CHECK_EQ(result.sent, 200 + DEFAULT_REDUNDANCY); // The second generation has one packet.
    NC_CHECK(result.notices.size() == 1 &&
             result.notices[0].find("No report") != std::string::npos);
}

Suite g_suite("coded-broadcast-application",
              {{"the applications and the slotted model agree packet for packet",
                AgreesWithSlotted},
               {"GH finishes each user at its N-th reception", EachUserFinishesAtItsNthReception},
               {"awkward lengths", AwkwardLengths},
               {"reports are erased and delayed", FeedbackIsErasedAndDelayed},
               {"each Install keeps its loss rate", EachInstallKeepsItsLossRate},
               {"sinks are discovered", Discovery}});

} // namespace
} // namespace ns3::nc::test

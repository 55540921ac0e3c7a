/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "testbed.h"

#include "ns3/config.h"
#include "ns3/error-model.h"
#include "ns3/ipv6-address.h"
#include "ns3/mac48-address.h"
#include "ns3/nc-slotted-experiment.h"

namespace ns3::nc::test
{
namespace
{

bool
Contains(const std::string& text, const std::string& part)
{
    return text.find(part) != std::string::npos;
}

void
SetUpsThatCannotWork()
{
    const auto attempt = [](Network::Link link,
                            bool ipv4,
                            const std::function<void(CodedBroadcastHelper&)>& change) {
        const Network network(link, 1, ipv4);
        Transfer transfer("gh", 100);
        change(transfer.helper);
        transfer.Install(network);
        transfer.Run();
    };
    NC_CHECK_THROWS(attempt(Network::CSMA, false, [](auto&) {}), "no IPv4 stack");
    NC_CHECK_THROWS(attempt(Network::NONE, true, [](auto&) {}), "no IP address");
    NC_CHECK_THROWS(
        attempt(Network::CSMA, true, [](auto& h) { h.SetGroup(Ipv4Address("225.1.2.3")); }),
        "no route. Add one with Ipv4StaticRoutingHelper().SetDefaultMulticastRoute(");
    NC_CHECK_THROWS(
        attempt(Network::CSMA, true, [](auto& h) { h.SetGroup(Ipv6Address("ff02::1")); }),
        "no IPv6 stack");
    NC_CHECK_THROWS(
        attempt(Network::CSMA,
                true,
                [](auto& h) { h.SetSourceAttribute("PacketSize", UintegerValue(1470)); }),
        "MTU of 1500");
    NC_CHECK_THROWS(
        attempt(Network::CSMA, false, [](auto& h) { h.SetGroup(Mac48Address::GetBroadcast()); }),
        "PacketSocketHelper");
    NC_CHECK_THROWS(attempt(Network::CSMA,
                            true,
                            [](auto& h) { h.SetSourceAttribute("TransferId", UintegerValue(1)); }),
                    "itself");

    CodedBroadcastHelper helper("sparse");
    NC_CHECK_THROWS(helper.SetSinkAttribute("Typo", UintegerValue(1)), "no attribute \"Typo\"");
    NC_CHECK_THROWS(helper.SetSourceAttribute("PacketSize", UintegerValue(60'001)), "0:60000");
    NC_CHECK_THROWS(helper.SetSchemeAttribute("Weight", TimeValue()), "Weight needs an ns3::");
    NC_CHECK_THROWS(helper.SetFeedbackAttribute("Delay", UintegerValue(1)), "ns3::TimeValue");
}

void
StartBeforeAssociation()
{
    for (const double start : {0.0, 0.5})
    {
        const Notices notices;
        const Network network(Network::INFRASTRUCTURE_A, 2);
        Transfer transfer("gh", 100);
        transfer.Install(network);
        transfer.applications.Start(Seconds(start));
        transfer.RunAndCheck();
        NC_CHECK(start == 0 ? Contains(notices.Get(), "before node 1 has associated")
                            : notices.Get().empty());
    }
}

void
SinkBeyondARouter()
{
    const Notices notices;
    const Network network(Network::SIMPLE, 2);
    const auto remote = CreateObject<Node>();
    Join(Network::SIMPLE, NodeContainer(network.users.Get(0), remote));
    CodedBroadcastHelper helper;
    helper.Install(network.source, network.users);
    helper.SetGroup(Ipv4Address("225.1.2.3"));
    helper.Install(network.source, remote);
    NC_CHECK_EQ(notices.Get(), "");
    CodedBroadcastHelper().Install(network.source, NodeContainer(network.users, remote));
    NC_CHECK(Contains(notices.Get(), "node 3 shares no link"));
}

void
PacketSocketsOnPointToPoint()
{
    Testbed bed(1, 1);
    bed.AddLink(bed.network.source, bed.network.users.Get(0), "1Mb/s", "1ms");
    bed.transfer.helper.SetGroup(Mac48Address::GetBroadcast());
    NC_CHECK_THROWS(bed.Run(), "does not carry the protocol number");
}

void
DeviceWithoutAddress()
{
    Testbed bed(1, 1);
    bed.AddLan(bed.network.source, "10Mb/s");
    bed.transfer.helper.SetDevice(Join(Network::CSMA, bed.network.all).Get(0));
    NC_CHECK_THROWS(bed.Run(), "has no IP address");
}

/// Each of these simulations is stopped from the Finished trace, so the notice must come before it.
void
QueueDrops()
{
    Testbed bed(2);
    const Notices notices;
    const auto slow = bed.AddBottleneck("1Mb/s", "5ms").Get(0);
    Testbed::AddTraffic(slow->GetNode(), bed.lossy.Get(0), MilliSeconds(2));
    bed.transfer.helper.SetSourceAttribute("DataRate", StringValue("100Mb/s"));
    bed.Run();
    NC_CHECK(notices.IsOne(Text("A queue of node ", slow->GetNode()->GetId(), " dropped")));
}

void
FragmentsOnTheWay()
{
    Testbed bed(2, 32);
    const Notices notices;
    bed.AddBottleneck("1Mb/s", "5ms").Get(0)->SetMtu(600);
    bed.Run();
    NC_CHECK(notices.IsOne("sent in fragments"));
}

void
LostReports()
{
    // The loss that the user has set for reports explains itself. That of the network does not.
    for (const bool inNetwork : {false, true})
    {
        Testbed bed;
        const Notices notices;
        const auto own = bed.AddLan(bed.network.source, "10Mb/s");
        const auto errors = CreateObject<RateErrorModel>();
        errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        errors->SetRate(inNetwork ? 0.7 : 0);
        errors->AssignStreams(77);
        own->SetAttribute("ReceiveErrorModel", PointerValue(errors));
        bed.transfer.helper.SetFeedbackAttribute("LossRate", DoubleValue(inNetwork ? 0 : 0.7));
        bed.Run();
        const Context context(notices.Get());
        NC_CHECK(inNetwork ? notices.IsOne("reports crossed the network") : notices.Get().empty());
    }
}

void
NoWayBack()
{
    // The notice comes also if the user's stop time ends the transfer.
    for (const bool cutShort : {false, true})
    {
        Testbed bed(2, 32);
        const Notices notices;
        bed.AddBottleneck("10Mb/s", "1ms");
        const auto errors = CreateObject<RateErrorModel>();
        errors->SetRate(1);
        bed.network.source->GetDevice(0)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
        bed.Install();
        if (cutShort)
        {
            bed.transfer.source->SetStopTime(Seconds(3));
        }
        Simulator::Run();
        NC_CHECK_EQ(bed.transfer.source->IsFinished(), !cutShort);
        NC_CHECK(notices.IsOne("No report arrived, although the sinks sent some"));
    }
}

void
OverruledDefault()
{
    const Notices notices;
    const Network network(Network::SIMPLE, 1);
    Config::SetDefault("ns3::CodedBroadcastSource::Scheme", StringValue("ns3::nc::Arq"));
    CodedBroadcastHelper().Install(network.source, network.users);
    Config::Reset();
    NC_CHECK(Contains(notices.Get(), "installs ns3::nc::Hedged"));
}

void
TheResultShowsTheLossAndTheEnd()
{
    const Network network(Network::SIMPLE, 2);
    network.Erase(CreateObject<ScriptedLosses>(
        [](uint32_t user, uint64_t packet) { return user == 0 && packet < 2; }));
    Transfer transfer("gh", 800);
    transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
    transfer.Install(network);
    NC_CHECK(Contains(Text(transfer.stats->GetResult()), "the source did not start"));
    Simulator::Stop(MilliSeconds(1));
    Simulator::Run();
    NC_CHECK(Contains(Text(transfer.stats->GetResult()), "the source was cut short"));
    // One user of two missed 2 of the 10 packets.
    const std::string line = Text(transfer.RunAndCheck());
    NC_CHECK_EQ(line.substr(line.find("; the users")),
                "; the users missed 10% of the packets; mean weight 1");

    SlottedExperiment unheard;
    unheard.scheme = Scheme::Create("rlnc");
    unheard.users = 2;
    unheard.feedbackErasures = RandomLosses(1);
    NC_CHECK(Contains(Text(unheard.Run()), "the source gave up on users: 0, 1"));
}

/// Asks for no reports, then looks for users; and cannot be made from its TypeId.
class Muddled : public Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::test::Muddled").SetParent<Scheme>();
        return tid;
    }

    Traits GetTraits() const override
    {
        return {Reports::NONE, FieldSize::BINARY, Decoding::ELIMINATION, false};
    }

    CodingVector Next(const Audience& audience) override
    {
        return CodingVector::Sum(GreedyHittingSet(audience.GetNullSpaces()));
    }
};

void
MistakesInAScheme()
{
    NC_CHECK_THROWS(Scheme::Create(Muddled::GetTypeId().GetName()), "AddConstructor");
    SlottedExperiment experiment;
    experiment.scheme = CreateObject<Muddled>();
    NC_CHECK_THROWS(experiment.Run(), "no reports");
}

Suite g_suite("coded-broadcast-mistake",
              {{"set-ups that cannot work name the cause", SetUpsThatCannotWork},
               {"a start before association gets a notice", StartBeforeAssociation},
               {"a broadcast to a sink beyond a router gets a notice", SinkBeyondARouter},
               {"packet sockets on a point-to-point link are refused", PacketSocketsOnPointToPoint},
               {"a device with no IP address is refused", DeviceWithoutAddress},
               {"packets dropped in a queue get a notice", QueueDrops},
               {"packets that a router splits get a notice", FragmentsOnTheWay},
               {"reports that the network loses get a notice", LostReports},
               {"a transfer without any report gets a notice", NoWayBack},
               {"a default that the helper overrules gets a notice", OverruledDefault},
               {"the result shows the loss, and how it ended", TheResultShowsTheLossAndTheEnd},
               {"mistakes in a scheme are named", MistakesInAScheme}});

} // namespace
} // namespace ns3::nc::test

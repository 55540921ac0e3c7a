/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "scenario.h"

#include "ns3/enum.h"
#include "ns3/inet-socket-address.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::nc::test
{
namespace
{

/// Run \p check for every scheme, on three users whose data losses are \p script's and 20% more.
void
ForEachScheme(size_t bytes,
              const std::function<bool(uint32_t, uint64_t)>& script,
              const std::function<void(const Network&, Transfer&)>& check)
{
    for (const auto& scheme : ALL_SCHEMES)
    {
        const Context context(scheme);
        const Network network(Network::SIMPLE, 3);
        network.Erase(CreateObject<ScriptedLosses>(script, 0.2));
        Transfer transfer(scheme, bytes);
        check(network, transfer);
    }
}

bool
Never(uint32_t /* user */, uint64_t /* packet */)
{
    return false;
}

void
StartErased()
{
    for (const uint64_t erased : {3, 8, 30})
    {
        ForEachScheme(
            1000,
            [=](uint32_t, uint64_t i) { return i < erased; },
            [](const Network& network, Transfer& transfer) {
                transfer.Install(network);
                transfer.RunAndCheck();
            });
    }
}

void
LoneLastPacketErased()
{
    bool erase = false;
    uint32_t erased = 0;
    ForEachScheme(
        801,
        [&](uint32_t, uint64_t) { return erase && ++erased; },
        [&](const Network& network, Transfer& transfer) {
            transfer.Install(network);
            Watch<Ptr<const Packet>>(transfer.source, "Tx", [&](Ptr<const Packet> packet) {
                const Data data = PeekData(*packet);
                erase = data.generation == 1 && data.index == 0;
            });
            transfer.RunAndCheck();
        });
    NC_CHECK_EQ(erased, 3 * ALL_SCHEMES.size());
}

void
LateStart()
{
    ForEachScheme(4000, Never, [](const Network& network, Transfer& transfer) {
        transfer.Install(network);
        transfer.Sink(0)->SetStartTime(MilliSeconds(2));
        transfer.Sink(1)->SetStartTime(MilliSeconds(100));
        transfer.RunAndCheck();
    });
}

void
GenerationsLate()
{
    ForEachScheme(16'000, Never, [](const Network& network, Transfer& transfer) {
        transfer.Install(network.source, NodeContainer(network.users.Get(0), network.users.Get(1)));
        const auto late = DynamicCast<CodedBroadcastSink>(
            transfer.helper.InstallSink(transfer.applications, network.users.Get(2)).Get(0));
        late->SetStartTime(MilliSeconds(30));
        transfer.RunAndCheck();
        NC_CHECK(late->IsComplete() && late->GetData() == transfer.data);
        NC_CHECK_EQ(transfer.source->GetStats().confirmed.size(), 3);
    });
}

void
Restart()
{
    ForEachScheme(16'000, Never, [](const Network& network, Transfer& transfer) {
        transfer.Install(network);
        transfer.Sink(1)->SetStopTime(MilliSeconds(40));
        const auto successor = DynamicCast<CodedBroadcastSink>(
            transfer.helper.InstallSink(transfer.applications, network.users.Get(1)).Get(0));
        successor->SetStartTime(MilliSeconds(45));
        const auto result = transfer.Run();
        NC_CHECK(result.unfinished == std::vector<uint32_t>{1} &&
                 result.unconfirmed == result.unfinished);
        transfer.CheckHonest(transfer.Sink(1));
        NC_CHECK(successor->IsComplete() && successor->GetData() == transfer.data);
    });
}

void
DeafOrStopped()
{
    ForEachScheme(
        2000,
        [](uint32_t user, uint64_t) { return user == 0; },
        [](const Network& network, Transfer& transfer) {
            transfer.helper.SetSourceAttribute("Patience", UintegerValue(150));
            transfer.Install(network);
            transfer.Sink(2)->SetStopTime(MilliSeconds(2));
            std::vector<uint32_t> givenUp;
            Watch<uint32_t>(transfer.source, "GiveUp", [&](uint32_t node) {
                givenUp.push_back(node);
            });
            const auto result = transfer.Run();
            NC_CHECK(result.unfinished == std::vector<uint32_t>{0, 2} &&
                     result.unconfirmed == result.unfinished);
            NC_CHECK(givenUp == std::vector<uint32_t>{1, 3} &&
                     transfer.source->GetUnconfirmedSinks() == givenUp);
            NC_CHECK(transfer.Sink(0)->GetMissing() == ByteRanges{{0, UINT64_MAX}});
            transfer.CheckHonest(transfer.Sink(2));
            NC_CHECK_EQ(transfer.Sink(2)->GetMissing().back().second, 2000);
            NC_CHECK(transfer.Sink(1)->GetData() == transfer.data);
        });
}

void
UplinkLost()
{
    for (const bool returns : {false, true})
    {
        ForEachScheme(16'000, Never, [=](const Network& network, Transfer& transfer) {
            bool down = true;
            uint32_t takenBack = 0;
            transfer.helper.SetSourceAttribute("Patience", UintegerValue(150));
            transfer.helper.SetFeedbackAttribute(
                "Erasures",
                PointerValue(CreateObject<ScriptedLosses>(
                    [&](uint32_t user, uint64_t) { return user == 1 && down; })));
            transfer.Install(network);
            Watch<uint32_t>(transfer.source, "GiveUp", [&](uint32_t) { down = !returns; });
            Watch<uint32_t>(transfer.source, "TakeBack", [&](uint32_t) { ++takenBack; });
            NC_CHECK(transfer.Run().unconfirmed == std::vector<uint32_t>(returns ? 0 : 1, 1));
            NC_CHECK_EQ(takenBack, returns);
            NC_CHECK(transfer.Sink(0)->GetData() == transfer.data &&
                     transfer.Sink(2)->GetData() == transfer.data);
            transfer.CheckHonest(transfer.Sink(1));
            NC_CHECK(!returns || transfer.Sink(1)->GetData() == transfer.data);
        });
    }
}

void
DownlinkReturns()
{
    // Alone, with late reports and with loss, so that no generation lasts until it is decoded.
    for (const auto& [scheme, kind] :
         {std::pair{"hedged", FEEDBACK_AUTO}, {"rlnc", FEEDBACK_DONE}, {"lt", FEEDBACK_AUTO}})
    {
        const Context context(scheme);
        const Network network(Network::SIMPLE, 1);
        network.Erase(
            CreateObject<ScriptedLosses>([](uint32_t, uint64_t i) { return i < 220; }, 0.3));
        Transfer transfer(scheme, 32'000);
        transfer.helper.SetSourceAttribute("Patience", UintegerValue(150));
        transfer.helper.SetSourceAttribute("Feedback", EnumValue(kind));
        transfer.helper.SetFeedbackAttribute("Delay", TimeValue(MilliSeconds(1)));
        transfer.Install(network);
        transfer.RunAndCheck();
    }
}

void
PatienceOutlastsTheDelay()
{
    const Network network(Network::SIMPLE, 1);
    Transfer transfer("gh", 800);
    transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
    transfer.helper.SetFeedbackAttribute("Delay", TimeValue(Seconds(1)));
    transfer.Install(network);
    Watch<uint32_t>(transfer.source, "GiveUp", [](uint32_t) { NC_CHECK(false); });
    transfer.RunAndCheck();
    NC_CHECK(Simulator::Now() >= Seconds(1));
}

void
SlowSink()
{
    const auto slow = RandomLosses(0.875, 7); // 90% with the rest
    ForEachScheme(
        1600,
        [&](uint32_t user, uint64_t i) { return user == 0 && slow->IsErased(0, i, 0); },
        [](const Network& network, Transfer& transfer) {
            transfer.helper.SetFeedbackAttribute("LossRate", DoubleValue(0.3));
            transfer.Install(network);
            Watch<uint32_t>(transfer.source, "GiveUp", [](uint32_t) { NC_CHECK(false); });
            transfer.RunAndCheck();
        });
}

void
StoppedEarly()
{
    ForEachScheme(40'000, Never, [](const Network& network, Transfer& transfer) {
        transfer.Install(network);
        transfer.source->SetStopTime(MilliSeconds(60));
        Simulator::Run();
        NC_CHECK(!transfer.source->IsFinished() && !transfer.stats->GetResult().completion);
        NC_CHECK_EQ(transfer.source->GetUnconfirmedSinks().size(), 3);
        NC_CHECK_RANGE(transfer.Sink(0)->GetMissing().at(0).first, 800, 20'000);
        transfer.CheckHonest(transfer.Sink(0));
    });
}

/// @return unsound datagrams, made from the sound data packet \p model
std::vector<Ptr<Packet>>
Spoil(const Packet& model)
{
    const auto noise = RandomBytes(3000);
    std::vector<Ptr<Packet>> spoilt = {Create<Packet>(),
                                       Create<Packet>(noise.data(), noise.size()),
                                       model.CreateFragment(0, 9),
                                       model.CreateFragment(0, model.GetSize() - 1),
                                       model.Copy()};
    spoilt.back()->AddPaddingAtEnd(1);
    for (const auto change :
         std::initializer_list<void (*)(Data&)>{[](Data& d) { ++d.transfer; },
                                                [](Data& d) { ++d.checksum; },
                                                [](Data& d) { d.layout.length = INT32_MAX; },
                                                [](Data& d) { d.layout.packets = MAX_PACKETS; },
                                                [](Data& d) { d.layout.fieldOrder = 65536; },
                                                [](Data& d) { d.generation = 1000; }})
    {
        Data data = PeekData(model);
        change(data);
        spoilt.push_back(Create<Packet>(100));
        spoilt.back()->AddHeader(DataHeader(data));
    }
    return spoilt;
}

void
UnsoundDatagrams()
{
    for (const auto& scheme : ALL_SCHEMES)
    {
        const Context context(scheme);
        const Network network(Network::SIMPLE, 2);
        Transfer transfer(scheme, 800);
        transfer.Install(network.source, network.users.Get(0));
        const auto stranger =
            Socket::CreateSocket(network.users.Get(1), UdpSocketFactory::GetTypeId());
        stranger->SetAllowBroadcast(true);
        uint32_t sent = 0;
        uint32_t traced = 0;
        Watch<Ptr<const Packet>>(transfer.source, "Tx", [&](Ptr<const Packet> packet) {
            for (const auto& spoilt : ++sent == 3 ? Spoil(*packet) : std::vector<Ptr<Packet>>())
            {
                stranger->SendTo(spoilt->Copy(),
                                 0,
                                 InetSocketAddress(Ipv4Address::GetBroadcast(), 9100));
                stranger->SendTo(spoilt->Copy(),
                                 0,
                                 InetSocketAddress(Ipv4Address::GetBroadcast(), 9101));
            }
        });
        Watch<Ptr<const Packet>>(transfer.source, "Drop", [&](Ptr<const Packet>) { ++traced; });
        Watch<Ptr<const Packet>>(transfer.Sink(0), "Drop", [&](Ptr<const Packet>) { ++traced; });
        NC_CHECK_EQ(transfer.RunAndCheck().dropped, 2 * 11);
        NC_CHECK_EQ(traced, 2 * 11);
        NC_CHECK(transfer.source->GetStats().dropped == Drops{{DropReason::MALFORMED, 11}});
        NC_CHECK(transfer.Sink(0)->GetStats().dropped == Drops{{DropReason::MALFORMED, 4},
                                                               {DropReason::OTHER_TRANSFER, 1},
                                                               {DropReason::OTHER_DATA, 4},
                                                               {DropReason::INCONSISTENT, 2}});
    }
}

Suite g_suite("coded-broadcast-fault",
              {{"the first packets are erased", StartErased},
               {"a last generation of one packet is erased", LoneLastPacketErased},
               {"listed sinks that start late get everything", LateStart},
               {"an unlisted late sink gets everything", GenerationsLate},
               {"a sink restarts", Restart},
               {"deaf and stopped sinks are given up on and named", DeafOrStopped},
               {"an uplink is lost, for good or for a while", UplinkLost},
               {"a sink that hears again is taken back, and gets everything", DownlinkReturns},
               {"late reports are waited for", PatienceOutlastsTheDelay},
               {"a slow sink is not given up on", SlowSink},
               {"a transfer is stopped early", StoppedEarly},
               {"unsound datagrams are dropped, counted and traced", UnsoundDatagrams}});

} // namespace
} // namespace ns3::nc::test

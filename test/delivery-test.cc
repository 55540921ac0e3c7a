/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "scenario.h"

#include "ns3/channel.h"
#include "ns3/error-model.h"
#include "ns3/inet-socket-address.h"

namespace ns3::nc::test
{
namespace
{

void
PartOfAGeneration()
{
    // Of the second generation of 32, packets 0 to 19 arrive, but not packet 5.
    const TempDir folder;
    const Network network(Network::SIMPLE, 1);
    network.Erase(
        CreateObject<ScriptedLosses>([](uint32_t, uint64_t i) { return i == 37 || i >= 52; }));
    Transfer transfer("gh", 6400);
    transfer.helper.SetSourceAttribute("GenerationSize", UintegerValue(32));
    transfer.helper.SetSourceAttribute("Patience", UintegerValue(40));
    transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(false));
    transfer.helper.SetSinkAttribute("OutputFile", StringValue(folder.Path() / "out"));
    transfer.Install(network);
    Bytes inOrder;
    uint64_t decoded = 0;
    Watch<uint64_t, const Bytes&>(transfer.Sink(0),
                                  "InOrder",
                                  [&](uint64_t at, const Bytes& bytes) {
                                      NC_CHECK(at == inOrder.size() && bytes.size() == 100);
                                      inOrder.insert(inOrder.end(), bytes.begin(), bytes.end());
                                  });
    Watch<uint64_t, const Bytes&>(transfer.Sink(0), "Decoded", [&](uint64_t, const Bytes& bytes) {
        decoded += bytes.size();
    });
    transfer.Run();

    Bytes expected(transfer.data.begin(), transfer.data.begin() + 5200);
    std::fill_n(expected.begin() + 3700, 100, 0);
    NC_CHECK(transfer.Sink(0)->GetMissing() == ByteRanges{{3700, 3800}, {5200, 6400}});
    NC_CHECK(transfer.Sink(0)->GetUnchecked() == ByteRanges{{3200, 3700}, {3800, 5200}});
    NC_CHECK(transfer.Sink(0)->GetData() == expected);
    NC_CHECK(ReadFile(folder.Path() / "out.part") == expected);
    NC_CHECK(inOrder == Bytes(expected.begin(), expected.begin() + 3700));
    NC_CHECK_EQ(decoded, 3200);
}

void
InOrderWithoutKeeping()
{
    for (const auto& scheme : ALL_SCHEMES)
    {
        const Context context(scheme);
        const Network network(Network::SIMPLE, 2);
        network.Erase(RandomLosses(0.4));
        Transfer transfer(scheme, 4321);
        transfer.helper.SetSinkAttribute("KeepData", BooleanValue(false));
        transfer.Install(network);
        Bytes inOrder;
        Watch<uint64_t, const Bytes&>(transfer.Sink(0),
                                      "InOrder",
                                      [&](uint64_t at, const Bytes& bytes) {
                                          NC_CHECK_EQ(at, inOrder.size());
                                          inOrder.insert(inOrder.end(), bytes.begin(), bytes.end());
                                      });
        NC_CHECK_EQ(transfer.Run().verified, 2);
        NC_CHECK(inOrder == transfer.data && transfer.Sink(0)->GetUnchecked().empty());
    }
}

/// Flips the last bit of the second data packet.
class Damage : public ErrorModel
{
    bool DoCorrupt(Ptr<Packet> frame) override
    {
        if (frame->GetSize() > 100 && ++m_frames == 2)
        {
            uint8_t last = 0;
            frame->CreateFragment(frame->GetSize() - 1, 1)->CopyData(&last, 1);
            last ^= 1;
            frame->RemoveAtEnd(1);
            frame->AddAtEnd(Create<Packet>(&last, 1));
        }
        return false;
    }

    void DoReset() override
    {
    }

    uint32_t m_frames{0};
};

void
WrongBytesAreTakenBack()
{
    const Network network(Network::SIMPLE, 1);
    network.devices.Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(CreateObject<Damage>()));
    Transfer transfer("gh", 1600);
    transfer.Install(network);
    Bytes inOrder;
    uint32_t returns = 0;
    Watch<uint64_t, const Bytes&>(transfer.Sink(0),
                                  "InOrder",
                                  [&](uint64_t at, const Bytes& bytes) {
                                      returns += at < inOrder.size();
                                      inOrder.resize(at);
                                      inOrder.insert(inOrder.end(), bytes.begin(), bytes.end());
                                  });
    transfer.RunAndCheck();
    NC_CHECK(returns == 1 && inOrder == transfer.data);
    NC_CHECK(transfer.Sink(0)->GetStats().dropped == Drops{{DropReason::WRONG_CHECKSUM, 1}});
}

void
StatisticsThatCannotMeasureRefuse()
{
    const Network network(Network::SIMPLE, 2);
    Transfer first("gh", 800);
    Transfer second("gh", 900);
    first.Install(network);
    second.Install(network);
    ApplicationContainer mixed(first.source);
    mixed.Add(second.Sink(0));
    NC_CHECK_THROWS(CodedBroadcastStats{mixed}, "another transfer");
    second.Sink(0)->SetAttribute("TransferId", UintegerValue(0)); // Its port still differs.
    NC_CHECK_THROWS(CodedBroadcastStats{mixed}, "another transfer");
    second.Sink(0)->SetAttribute("TransferId", UintegerValue(1));

    uint32_t decoded = 0; // A result can be read at any moment.
    Watch<Ptr<const Packet>, const Address&>(first.Sink(0), "Rx", [&](auto, const Address&) {
        decoded = first.stats->GetResult().decoded;
    });
    first.RunAndCheck();
    NC_CHECK(decoded > 0);
    NC_CHECK_THROWS(CodedBroadcastStats{first.applications}, "too late");
}

void
MissedLeavesOutFlightAndRepeats()
{
    // Every fourth packet is lost. The others take 50 ms, and each arrives twice.
    const Network network(Network::SIMPLE, 1);
    network.devices.Get(0)->GetChannel()->SetAttribute("Delay", TimeValue(MilliSeconds(50)));
    network.Erase(CreateObject<ScriptedLosses>([](uint32_t, uint64_t i) { return i % 4 == 0; }));
    Transfer transfer("rlnc", 100'000);
    transfer.helper.SetSourceAttribute("GenerationSize", UintegerValue(1000));
    transfer.helper.SetSourceAttribute("DataRate", StringValue("1Mb/s"));
    transfer.Install(network);
    Watch<Ptr<const Packet>>(transfer.source, "Tx", [&](Ptr<const Packet> packet) {
        const auto repeater =
            Socket::CreateSocket(network.source, TypeId::LookupByName("ns3::UdpSocketFactory"));
        repeater->SetAllowBroadcast(true);
        repeater->SendTo(packet->Copy(), 0, InetSocketAddress(Ipv4Address::GetBroadcast(), 9100));
    });
    Simulator::Stop(MilliSeconds(200));
    Simulator::Run();
    const auto result = transfer.stats->GetResult();
    NC_CHECK(transfer.Sink(0)->GetStats().packets > result.sent);
    NC_CHECK_RANGE(*result.missed, 0.24, 0.26);
}

Suite g_suite("coded-broadcast-delivery",
              {{"every packet that is known is usable", PartOfAGeneration},
               {"bytes are handed on in order", InOrderWithoutKeeping},
               {"bytes that fail their checksum are handed on again", WrongBytesAreTakenBack},
               {"statistics that cannot measure refuse", StatisticsThatCannotMeasureRefuse},
               {"missed counts neither packets in flight nor repeats",
                MissedLeavesOutFlightAndRepeats}});

} // namespace
} // namespace ns3::nc::test

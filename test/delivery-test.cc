/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "scenario.h"

#include "ns3/channel.h"
#include "ns3/error-model.h"
#include "ns3/inet-socket-address.h"

#include <fstream>

namespace ns3::nc::test
{
namespace
{

namespace fs = std::filesystem;
using Bytes = std::vector<uint8_t>;
using Ranges = std::vector<std::pair<uint64_t, uint64_t>>;

Bytes
ReadFile(const fs::path& path)
{
    std::ifstream file(path, std::ios::binary);
    NC_CHECK(file.is_open());
    return {std::istreambuf_iterator<char>(file), {}};
}

void
WriteFile(const fs::path& path, const Bytes& bytes)
{
    std::ofstream(path, std::ios::binary)
        .write(reinterpret_cast<const char*>(bytes.data()), bytes.size());
}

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
    NC_CHECK(transfer.Sink(0)->GetMissing() == Ranges{{3700, 3800}, {5200, 6400}});
    NC_CHECK(transfer.Sink(0)->GetUnchecked() == Ranges{{3200, 3700}, {3800, 5200}});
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

/// Send the file \p input to sinks with these \p outputs. They start before the source.
void
SendFile(const fs::path& input, const std::vector<fs::path>& outputs)
{
    const Network network(Network::SIMPLE, outputs.size());
    CodedBroadcastHelper helper;
    helper.SetSourceAttribute("InputFile", StringValue(input));
    const auto applications = helper.Install(network.source, network.users);
    applications.Get(0)->SetStartTime(Seconds(1));
    for (uint32_t user = 0; user < outputs.size(); ++user)
    {
        applications.Get(user + 1)->SetAttribute("OutputFile", StringValue(outputs[user]));
    }
    Simulator::Run();
}

void
TheInputIsNeverTouched()
{
    const TempDir folder;
    const fs::path& in = folder.Path();
    const Bytes data = RandomBytes(3000);
    WriteFile(in / "file.part", data);
    fs::create_directory(in / "sub");
    fs::create_directory_symlink(in, in / "here");
    fs::create_symlink(in / "file.part", in / "soft");
    fs::create_hard_link(in / "file.part", in / "hard");
    for (const char* name :
         {"file.part", "file", "sub/../file.part", "here/file.part", "soft", "hard"})
    {
        const Context context(name);
        NC_CHECK_THROWS(SendFile(in / "file.part", {in / name}), "overwrite the input file");
        NC_CHECK(ReadFile(in / "file.part") == data);
        NC_CHECK_EQ(std::distance(fs::directory_iterator(in), {}), 5);
    }
}

void
OneFileForSeveralSinks()
{
    const TempDir folder;
    const fs::path& in = folder.Path();
    WriteFile(in / "in", RandomBytes(3000));
    WriteFile(in / "out", {1, 2, 3});
    NC_CHECK_THROWS(SendFile(in / "in", {in / "out", in / "." / "out"}), "another sink");
    NC_CHECK(Simulator::Now().IsZero() && ReadFile(in / "out") == Bytes{1, 2, 3});
    SendFile(in / "in", {in / "out"});
    NC_CHECK(ReadFile(in / "out") == RandomBytes(3000) && !exists(in / "out.part"));
}

void
AFileIsPassedOn()
{
    // The first transfer's output is the second's input, and both write a file that exists.
    const TempDir folder;
    const fs::path& in = folder.Path();
    WriteFile(in / "in", RandomBytes(3000));
    WriteFile(in / "middle", {1, 2, 3});
    const Network network(Network::SIMPLE, 1);
    double start = 0;
    for (const auto& [input, output] :
         {std::pair{"in", "middle"}, {"middle", "out"}, {"in", "out"}})
    {
        CodedBroadcastHelper helper;
        helper.SetSourceAttribute("InputFile", StringValue(in / input));
        helper.SetSinkAttribute("OutputFile", StringValue(in / output));
        helper.Install(network.source, network.users).Start(Seconds(start += 10));
    }
    At(29, [&] { NC_CHECK(ReadFile(in / "out") == RandomBytes(3000)); });
    Simulator::Run();
}

void
AnInputThatChanges()
{
    const TempDir folder;
    const fs::path in = folder.Path() / "in";
    WriteFile(in, RandomBytes(300'000));
    const Network network(Network::SIMPLE, 1);
    CodedBroadcastHelper helper;
    helper.SetSourceAttribute("InputFile", StringValue(in));
    const auto applications = helper.Install(network.source, network.users);
    Watch<Ptr<const Packet>>(applications.Get(0), "Tx", [&](Ptr<const Packet>) {
        fs::last_write_time(in, fs::last_write_time(in) + std::chrono::seconds(2));
    });
    NC_CHECK_THROWS(Simulator::Run(), "it has changed");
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

Suite g_suite(
    "coded-broadcast-delivery",
    {{"every packet that is known is usable", PartOfAGeneration},
     {"bytes are handed on in order", InOrderWithoutKeeping},
     {"bytes that fail their checksum are handed on again", WrongBytesAreTakenBack},
     {"an output that is the input is refused, however it is spelt", TheInputIsNeverTouched},
     {"one output for several sinks is refused at the start", OneFileForSeveralSinks},
     {"an output may be the input of a later transfer", AFileIsPassedOn},
     {"an input that changes is not sent in two versions", AnInputThatChanges},
     {"statistics that cannot measure refuse", StatisticsThatCannotMeasureRefuse},
     {"missed counts neither packets in flight nor repeats", MissedLeavesOutFlightAndRepeats}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * A source sends to its users over Wi-Fi: by default over 802.11a in ad hoc mode, or else as their
 * access point. The users stand so near that only an erasure model loses packets, or in a hall with
 * path loss and fading. With relays, each hop is such a cell. The folder cell/ builds them.
 */

#include "cell/association.h"
#include "cell/capture.h"
#include "cell/cell-chain.h"
#include "cell/radio-meter.h"
#include "cell/wifi-options.h"
#include "cli/study.h"

#include "ns3/boolean.h"
#include "ns3/coded-broadcast-erasure-helper.h"
#include "ns3/coded-broadcast-helper.h"
#include "ns3/coded-broadcast-relay.h"
#include "ns3/coded-broadcast-sink.h"
#include "ns3/coded-broadcast-source.h"
#include "ns3/coded-broadcast-stats.h"
#include "ns3/double.h"
#include "ns3/enum.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <filesystem>
#include <fstream>

using namespace ns3;
using namespace ns3::nc::cell;
using namespace ns3::nc::cli;
namespace fs = std::filesystem;

namespace
{

/// The flags of a transfer over Wi-Fi.
struct Options : WifiOptions
{
    uint64_t bytes{0};
    std::string input;     ///< empty for none
    std::string outputDir; ///< likewise
};

void
DeclareOptions(Flags& flags)
{
    flags.Add("bytes",
              "auto",
              "How many pseudo-random bytes to send; auto is N packets, or 32 if N is auto");
    flags.AddFile("input", Flags::READ, "A file to send instead");
    flags.Add("outputDir", "none", "A folder for what each user decodes");
    WifiOptions::Declare(flags);
    for (const std::string name : {"Scheme",
                                   "Feedback",
                                   "Remote",
                                   "TransferId",
                                   "MaxBytes",
                                   "InputFile",
                                   "PacketSize",
                                   "GenerationSize",
                                   "FieldSize",
                                   "ReportEvery",
                                   "Redundancy",
                                   "Patience"})
    {
        flags.Overrule("ns3::CodedBroadcastSource::" + name);
        flags.Overrule("ns3::CodedBroadcastRelay::" + name);
    }
    flags.Overrule("ns3::CodedBroadcastRelay::Recode");
}

Options
ReadOptions(Flags& flags)
{
    Options options;
    options.input = flags.GetPath("input");
    options.outputDir = flags.GetPath("outputDir");
    options.Read(flags);

    // Wi-Fi's MTU leaves 2,268 bytes for a payload and its header.
    const uint64_t packetSize = flags.GetWhole("packetSize", 0, 2200);
    options.bytes =
        flags.IsChanged("bytes")
            ? flags.GetWholeOrAuto("bytes", 0, 1'000'000'000'000)
            : (flags.GetText("packets") == "auto" ? 32
                                                  : flags.GetWhole("packets", 1, nc::MAX_PACKETS)) *
                  std::max<uint64_t>(packetSize, 1);
    if (flags.IsChanged("bytes") && flags.IsChanged("input"))
    {
        flags.Refuse("bytes", "does not go with --input");
    }
    if (packetSize == 0 &&
        (flags.IsChanged("bytes") || flags.IsChanged("input") || flags.IsChanged("outputDir")))
    {
        flags.Refuse("packetSize",
                     "carries no data, so it does not go with --bytes, --input or --outputDir");
    }
    if (std::error_code error;
        !options.input.empty() &&
        (!fs::is_regular_file(options.input, error) || !std::ifstream(options.input)))
    {
        flags.Refuse("input",
                     error ? error.message() : "must be an ordinary file that can be read");
    }
    return options;
}

ApplicationContainer
InstallTransfer(const nc::SlottedExperiment& settings,
                const Options& options,
                const CellChain& network)
{
    for (uint32_t hop = 0; hop < network.senders.GetN(); ++hop)
    {
        (hop == 0 ? options.sourceProcessor : options.processor).Install(network.senders.Get(hop));
        options.processor.Install(network.users[hop]);
    }
    CodedBroadcastHelper broadcast(settings.scheme->GetInstanceTypeId().GetName());
    broadcast.SetSourceAttribute("MaxBytes", UintegerValue(options.bytes));
    broadcast.SetSourceAttribute("InputFile", StringValue(options.input));
    broadcast.SetSourceAttribute("PacketSize", UintegerValue(settings.packetSize));
    broadcast.SetSourceAttribute("GenerationSize", UintegerValue(settings.packets));
    broadcast.SetSourceAttribute("FieldSize", UintegerValue(settings.fieldSize));
    broadcast.SetSourceAttribute("Feedback", EnumValue(settings.feedback));
    broadcast.SetSourceAttribute("ReportEvery", UintegerValue(settings.reportEvery));
    broadcast.SetSourceAttribute("Redundancy", DoubleValue(settings.redundancy));
    broadcast.SetSourceAttribute("Patience", UintegerValue(settings.patience));
    if (options.cell.adaptsRate)
    {
        broadcast.SetSourceAttribute("AdaptBitRate", BooleanValue(true));
    }
    broadcast.SetFeedbackAttribute("InBand", BooleanValue(options.inBand));
    broadcast.SetFeedbackAttribute("Erasures", PointerValue(settings.feedbackErasures));
    broadcast.SetFeedbackAttribute("Delay", TimeValue(options.feedbackDelay));
    broadcast.SetRelayAttribute(
        "Recode",
        BooleanValue(settings.relay == nc::SlottedExperiment::Relay::RECODE));
    return broadcast.InstallChain(network.senders, network.users);
}

/// Have each sink of \p applications write a file in \p folder.
void
NameOutputs(const Flags& flags,
            const ApplicationContainer& applications,
            const fs::path& folder,
            const fs::path& input)
{
    flags.Blame({"outputDir"}, [&] { fs::create_directories(folder); });
    const std::string extension = input.empty() ? ".bin" : input.extension().string();
    for (uint32_t i = 0, user = 0; i < applications.GetN(); ++i)
    {
        if (const auto sink = DynamicCast<CodedBroadcastSink>(applications.Get(i)))
        {
            const fs::path path = folder / ("user-" + std::to_string(user++) + extension);
            flags.ProtectFiles("outputDir", path);
            flags.ProtectFiles("outputDir", path.string() + ".part");
            sink->SetAttribute("OutputFile", StringValue(path.string()));
        }
    }
}

/// @return for how long the processors of the nodes of the \p applications have worked
Time
SumBusyTimes(const ApplicationContainer& applications)
{
    Time sum;
    for (auto application = applications.Begin(); application != applications.End(); ++application)
    {
        const auto processor = (*application)->GetNode()->GetObject<CodedBroadcastProcessor>();
        sum += processor ? processor->GetBusyTime() : Time();
    }
    return sum;
}

/// Simulate until the \p applications have ended. Beacons would go on for ever.
void
SimulateTransfer(const ApplicationContainer& applications)
{
    // It is on the heap, because the relays keep their callbacks after this function.
    const auto active = std::make_shared<Time>();
    std::vector<Ptr<CodedBroadcastRelay>> relays;
    for (uint32_t i = 0; i < applications.GetN(); ++i)
    {
        if (const auto relay = DynamicCast<CodedBroadcastRelay>(applications.Get(i)))
        {
            const auto onSent = [active](Ptr<const Packet>) { *active = Simulator::Now(); };
            relay->TraceConnectWithoutContext("Tx", Callback<void, Ptr<const Packet>>(onSent));
            relays.push_back(relay);
        }
    }
    const Time step = MilliSeconds(100);
    // Simulate one step, and tell whether a processor has worked in it.
    const auto computes = [&] {
        const Time before = SumBusyTimes(applications);
        Simulate(step);
        return SumBusyTimes(applications) > before;
    };
    while (!DynamicCast<CodedBroadcastSource>(applications.Get(0))->IsFinished())
    {
        Simulate(step);
        *active = Simulator::Now();
    }
    for (const auto& relay : relays)
    {
        // A relay whose parent has given up on it never finishes, but falls silent.
        while (!relay->IsFinished() && Simulator::Now() < *active + Minutes(1))
        {
            *active = computes() ? Simulator::Now() : *active;
        }
    }
    while (computes()) // The last frames are still on the air, and sinks may still be decoding.
    {
    }
}

Row
RunOnce(const Flags& flags, const Study& study, const Options& options, const std::string& scheme)
{
    nc::SlottedExperiment settings = study.GetSettings(scheme);
    settings.packets = study.ChoosesPackets() ? 0 : settings.packets;
    const CellChain network(options.cell, settings.hops, settings.users);
    Capture capture(flags, network.cells[0].Get(0));

    RadioMeter radios;
    WifiErasureHelper erasures;
    for (const NetDeviceContainer& cell : network.cells)
    {
        erasures.SetProcess(settings.erasures); // The users of each hop count from 0.
        for (auto device = cell.Begin() + 1; device != cell.End(); ++device)
        {
            erasures.Install(*device);
            radios.Add(*device, device - cell.Begin() <= settings.users);
        }
    }

    const auto applications = InstallTransfer(settings, options, network);
    // These are the slotted experiment's streams, so a run meets the same erasures in both.
    erasures.AssignStreams(CodedBroadcastHelper::AssignStreams(applications, 0));
    if (!options.outputDir.empty())
    {
        const std::string row = scheme + "-run" + std::to_string(RngSeedManager::GetRun());
        NameOutputs(flags,
                    applications,
                    fs::path(options.outputDir) / (study.HasSeveralRows() ? row : ""),
                    options.input);
    }

    radios.Follow(applications);
    const CodedBroadcastStats stats(applications);
    if (options.cell.HasAccessPoint())
    {
        SimulateTransfer(applications);
    }
    else
    {
        Simulator::Run();
    }
    Simulator::Destroy();
    capture.Finish();
    return {stats.GetResult(), radios.GetAirtime(), radios.GetJoules()};
}

} // namespace

int
main(int argc, char* argv[])
{
    return Guard([&] {
        Flags flags(__FILE__, "Broadcast data to many users over lossy Wi-Fi.");
        Study::Declare(flags, Study::WIFI);
        DeclareOptions(flags);
        flags.Parse(argc, argv);
        const Options options = ReadOptions(flags);
        const Study study(flags, Study::WIFI);
        return study.Run(
            [&](const std::string& scheme) { return RunOnce(flags, study, options, scheme); });
    });
}

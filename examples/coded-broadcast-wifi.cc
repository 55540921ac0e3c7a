/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * A source sends to users on a circle around it, over 802.11a in ad hoc mode. The radio itself
 * loses nothing at this distance but what collides; an erasure model adds the losses asked for.
 * With relays, each hop is such a circle on a channel of its own, and a relay has two radios.
 */

#include "cli/study.h"

#include "ns3/boolean.h"
#include "ns3/coded-broadcast-erasure-helper.h"
#include "ns3/coded-broadcast-helper.h"
#include "ns3/coded-broadcast-sink.h"
#include "ns3/coded-broadcast-stats.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/enum.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-helper.h"

#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>

using namespace ns3;
using namespace ns3::nc::cli;
namespace fs = std::filesystem;

namespace
{

/// The flags that only this program has.
struct Options
{
    uint64_t bytes{0};
    std::string input;     ///< empty for none
    std::string outputDir; ///< likewise
    std::string pcap;      ///< likewise
    uint32_t rate{0};      ///< Mb/s
    bool inBand{true};
    Time feedbackDelay;
};

void
DeclareOptions(Flags& flags)
{
    flags.Add("bytes",
              "auto",
              "How many pseudo-random bytes to send; auto is N packets, or 32 if N is auto");
    flags.Add("input", "none", "A file to send instead");
    flags.Add("outputDir", "none", "A folder for what each user decodes");
    flags.Add("feedbackPath",
              "in-band",
              "in-band shares the air with the data; out-of-band is free");
    flags.Add("feedbackDelayMs", "0", "Milliseconds added to the journey of every report");
    flags.Add("rate", "6", "The 802.11a bit rate, in Mb/s");
    flags.Add("pcap", "none", "A prefix for a capture at the source");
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
                                   "Patience"})
    {
        flags.Overrule("ns3::CodedBroadcastSource::" + name);
        flags.Overrule("ns3::CodedBroadcastRelay::" + name);
    }
    flags.Overrule("ns3::CodedBroadcastRelay::Recode");
}

Options
ReadOptions(const Flags& flags)
{
    const auto getPath = [&](const std::string& name) {
        if (flags.GetText(name).empty())
        {
            flags.Refuse(name, "must be a path, or none");
        }
        return flags.IsChanged(name) ? flags.GetText(name) : "";
    };
    Options options;
    options.input = getPath("input");
    options.outputDir = getPath("outputDir");
    options.pcap = getPath("pcap");
    options.inBand = flags.GetChoice("feedbackPath", {"in-band", "out-of-band"}) == 0;
    options.feedbackDelay = Seconds(flags.GetReal("feedbackDelayMs", 0, 1000) / 1000);
    options.rate = flags.GetWhole("rate", 6, 54);
    if (std::string(" 6 9 12 18 24 36 48 54 ").find(" " + std::to_string(options.rate) + " ") ==
        std::string::npos)
    {
        flags.Refuse("rate", "must be 6, 9, 12, 18, 24, 36, 48 or 54");
    }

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
    if (std::error_code error;
        !options.pcap.empty() && !fs::is_directory(fs::absolute(options.pcap).parent_path(), error))
    {
        flags.Refuse("pcap", "must be in a folder that exists");
    }
    return options;
}

/// Capture what \p device, which is the source's, sends and receives.
void
Capture(const Flags& flags, const Options& options, Ptr<NetDevice> device)
{
    // ns-3 would abort on a file that it cannot open.
    const std::string name = PcapHelper().GetFilenameFromDevice(options.pcap, device);
    if (std::error_code absent; fs::equivalent(name, options.input, absent))
    {
        flags.Refuse("pcap", "would overwrite the file of --input");
    }
    if (!std::ofstream(name, std::ios::app))
    {
        flags.Refuse("pcap", "cannot write " + name + ": " + std::strerror(errno));
    }
    YansWifiPhyHelper().EnablePcap(options.pcap, device);
}

/// Put the first of the \p nodes at the centre of the others. A relay stays where it is.
void
Place(const NodeContainer& nodes, uint32_t users)
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        if (!nodes.Get(i)->GetObject<MobilityModel>())
        {
            const double angle = 2 * M_PI * i / users;
            const double radius = i == 0 ? 0 : (i > users ? 1 : 5);
            const auto position = CreateObject<ConstantPositionMobilityModel>();
            position->SetPosition(Vector(radius * std::cos(angle), radius * std::sin(angle), 0));
            nodes.Get(i)->AggregateObject(position);
        }
    }
}

/// @return a new ad hoc network for the \p nodes, whose random streams start at \p stream
NetDeviceContainer
BuildCell(const NodeContainer& nodes, const Options& options, int64_t& stream)
{
    // Broadcast frames ignore DataMode and take NonUnicastMode.
    const StringValue mode("OfdmRate" + std::to_string(options.rate) + "Mbps");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 mode,
                                 "NonUnicastMode",
                                 mode);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    const NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    stream += wifi.AssignStreams(devices, stream);
    return devices;
}

/// The nodes and devices of a chain of hops.
struct Network
{
    NodeContainer senders;
    std::vector<NodeContainer> users;      ///< by hop
    std::vector<NetDeviceContainer> cells; ///< by hop: of the sender, its users and the next relay
};

Network
BuildNetwork(const nc::SlottedExperiment& settings, const Options& options)
{
    Network network;
    network.senders.Create(1);
    int64_t stream = 1'000;
    for (uint32_t hop = 0; hop < settings.hops; ++hop)
    {
        NodeContainer nodes(network.senders.Get(hop), network.users.emplace_back(settings.users));
        if (hop + 1 < settings.hops)
        {
            network.senders.Create(1);
            nodes.Add(network.senders.Get(hop + 1));
        }
        Place(nodes, settings.users);
        network.cells.push_back(BuildCell(nodes, options, stream));
    }
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.InstallAll();
    Ipv4AddressHelper addresses("10.1.0.0", "255.255.0.0");
    for (const NetDeviceContainer& cell : network.cells)
    {
        addresses.Assign(cell);
        addresses.NewNetwork();
    }
    internet.AssignStreams(NodeContainer::GetGlobal(), std::max<int64_t>(stream, 1'000'000));
    return network;
}

ApplicationContainer
InstallTransfer(const nc::SlottedExperiment& settings,
                const Options& options,
                const Network& network)
{
    CodedBroadcastHelper broadcast(settings.scheme->GetInstanceTypeId().GetName());
    broadcast.SetSourceAttribute("MaxBytes", UintegerValue(options.bytes));
    broadcast.SetSourceAttribute("InputFile", StringValue(options.input));
    broadcast.SetSourceAttribute("PacketSize", UintegerValue(settings.packetSize));
    broadcast.SetSourceAttribute("GenerationSize", UintegerValue(settings.packets));
    broadcast.SetSourceAttribute("FieldSize", UintegerValue(settings.fieldSize));
    broadcast.SetSourceAttribute("Feedback", EnumValue(settings.feedback));
    broadcast.SetSourceAttribute("ReportEvery", UintegerValue(settings.reportEvery));
    broadcast.SetSourceAttribute("Patience", UintegerValue(settings.patience));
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
            sink->SetAttribute("OutputFile", StringValue(path.string()));
        }
    }
}

void
StartFrame(Time* airtime, Ptr<const Packet> /* frame */, double /* power */)
{
    *airtime -= Simulator::Now();
}

void
EndFrame(Time* airtime, Ptr<const Packet> /* frame */)
{
    *airtime += Simulator::Now();
}

Row
RunOnce(const Flags& flags, const Study& study, const Options& options, const std::string& scheme)
{
    nc::SlottedExperiment settings = study.GetSettings(scheme);
    settings.packets = study.ChoosesPackets() ? 0 : settings.packets;
    const Network network = BuildNetwork(settings, options);
    if (!options.pcap.empty())
    {
        Capture(flags, options, network.cells[0].Get(0));
    }

    Time airtime;
    WifiErasureHelper erasures;
    for (const NetDeviceContainer& cell : network.cells)
    {
        erasures.SetProcess(settings.erasures); // The users of each hop count from 0.
        for (auto device = cell.Begin() + 1; device != cell.End(); ++device)
        {
            erasures.Install(*device);
            const auto phy = DynamicCast<WifiNetDevice>(*device)->GetPhy();
            phy->TraceConnectWithoutContext("PhyTxBegin", MakeBoundCallback(&StartFrame, &airtime));
            phy->TraceConnectWithoutContext("PhyTxEnd", MakeBoundCallback(&EndFrame, &airtime));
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

    const CodedBroadcastStats stats(applications);
    Simulator::Run();
    Simulator::Destroy();
    return {stats.GetResult(), airtime.GetSeconds()};
}

} // namespace

int
main(int argc, char* argv[])
{
    return Guard([&] {
        Flags flags(__FILE__, "Broadcast data to many users over lossy 802.11a.");
        Study::Declare(flags, Study::WIFI);
        DeclareOptions(flags);
        flags.Parse(argc, argv);
        const Options options = ReadOptions(flags);
        const Study study(flags, Study::WIFI);
        return study.Run(
            [&](const std::string& scheme) { return RunOnce(flags, study, options, scheme); });
    });
}

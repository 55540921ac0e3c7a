/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * A source sends live video to its users over Wi-Fi, in the cells of coded-broadcast-wifi. Each
 * frame is cut into equal datagrams of random bytes, and what the users deliver is compared with
 * them.
 */

#include "cell/association.h"
#include "cell/capture.h"
#include "cell/cell-chain.h"
#include "cell/wifi-options.h"
#include "cli/losses.h"
#include "cli/runs.h"
#include "cli/sheet.h"
#include "stream/air-meter.h"
#include "stream/video.h"

#include "ns3/boolean.h"
#include "ns3/coded-broadcast-erasure-helper.h"
#include "ns3/coded-broadcast-stream-helper.h"
#include "ns3/coded-broadcast-stream-source.h"
#include "ns3/coded-broadcast-stream-stats.h"
#include "ns3/data-rate.h"
#include "ns3/double.h"
#include "ns3/nc-stream-scheme.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

#include <iostream>
#include <random>
#include <sstream>

using namespace ns3;
using namespace ns3::nc::cell;
using namespace ns3::nc::cli;
using namespace ns3::nc::stream;

namespace
{

/// The flags of a stream over Wi-Fi.
struct Options : WifiOptions
{
    Video video;
    uint32_t datagramSize{0};
    Time deadline; ///< 0 for none
    Time duration;
    double redundancy{0};
};

void
DeclareOptions(Flags& flags)
{
    flags.Add(
        "scheme",
        "hedged",
        "hedged, rlc, block, arq, none or a TypeId name; a comma-separated list compares them");
    flags.Add("users", "40", "The number of users");
    flags.Add("bitRate", "2Mb/s", "The bit rate of the video, which has 30 equal frames a second");
    flags.AddFile("video",
                  Flags::READ,
                  "A trace of UdpTraceClient or of syncodecs, whose frames are sent instead");
    flags.Add("videoUnit",
              "auto",
              "The unit of that trace's times: s, ms or us; auto if its format tells");
    flags.Add("datagramSize",
              "1400",
              "A frame is cut into equal datagrams of at most so many bytes");
    flags.Add("deadlineMs",
              "150",
              "Milliseconds within which a datagram must arrive; 0 is a reliable stream");
    flags.Add("duration", "10", "Seconds of video; a trace starts again if it is shorter");
    flags.Add("redundancy", "1.5", "Packets sent for each datagram, for rlc and block");
    flags.Add("hops", "1", "Must be 1, since relays do not carry streams");
    Losses::Declare(flags, true);
    WifiOptions::Declare(flags);
    Runs::Declare(flags, "1");
    for (const std::string name : {"Scheme", "Remote", "TransferId", "Deadline", "FeedbackChannel"})
    {
        flags.Overrule("ns3::CodedBroadcastStreamSource::" + name);
    }
    flags.Overrule("ns3::nc::StreamRlc::Redundancy");
    flags.Overrule("ns3::nc::StreamBlock::Redundancy");
}

Video
ReadVideo(const Flags& flags)
{
    if (const std::string path = flags.GetPath("video"); !path.empty())
    {
        if (flags.IsGiven("bitRate"))
        {
            flags.Refuse("bitRate", "does not go with --video, which has the size of every frame");
        }
        const std::optional<double> units[] = {std::nullopt, 1, 1e-3, 1e-6};
        return Video::Load(path, units[flags.GetChoice("videoUnit", {"auto", "s", "ms", "us"})]);
    }
    if (flags.IsChanged("videoUnit"))
    {
        flags.Refuse("videoUnit", "needs --video");
    }
    // A number alone would be bits a second, and is more likely meant as megabits.
    const std::string& text = flags.GetText("bitRate");
    DataRate rate;
    std::istringstream stream(text);
    if (text.find_first_of(" ,-") != text.npos || std::count(text.begin(), text.end(), '.') > 1 ||
        !(stream >> rate) || rate < DataRate("1kb/s") || rate > DataRate("1Gb/s"))
    {
        flags.Refuse("bitRate", "must be from 1kb/s to 1Gb/s, and written like 2Mb/s or 500kb/s");
    }
    return Video::Even(rate.GetBitRate());
}

Options
ReadOptions(Flags& flags)
{
    Options options;
    options.Read(flags);
    options.video = ReadVideo(flags);
    options.datagramSize = flags.GetWhole("datagramSize", 1, 2100); // The stream then splits none.
    options.deadline = Seconds(flags.GetReal("deadlineMs", 0, 1e6) / 1000);
    options.duration = Seconds(flags.GetReal("duration", 1e-3, 1e6));
    options.redundancy = flags.GetReal("redundancy", 1, 100);
    if (flags.GetWhole("hops", 1, 200) > 1)
    {
        flags.Refuse("hops",
                     "relays do not carry streams: they recode generations, and a stream has none");
    }
    if (options.cell.adaptsRate)
    {
        flags.Refuse("rate",
                     "a stream does not choose its bit rate, since the trials would make datagrams "
                     "late: name one");
    }
    return options;
}

bool
HasRedundancy(const std::string& scheme)
{
    TypeId::AttributeInformation found;
    return nc::StreamScheme::Lookup(scheme).LookupAttributeByName("Redundancy", &found);
}

void
CheckSchemes(const Flags& flags, const Options& options, const std::vector<std::string>& schemes)
{
    for (const std::string& scheme : schemes)
    {
        flags.Blame({"scheme"}, [&] { nc::StreamScheme::Lookup(scheme); });
        const ObjectFactory factory(nc::StreamScheme::Lookup(scheme).GetName());
        if (options.deadline.IsZero() && !factory.Create<nc::StreamScheme>()->UsesReports())
        {
            flags.Refuse("deadlineMs",
                         "asks for a reliable stream, and with " + scheme +
                             " the users never report");
        }
    }
    if (flags.IsGiven("redundancy") && std::none_of(schemes.begin(), schemes.end(), HasRedundancy))
    {
        std::cerr << "--redundancy is ignored: it is for rlc and block\n";
    }
}

/// Gives the frames of the video to the source, each at its time.
class Camera
{
  public:
    Camera(const Options& options, Ptr<Application> source, AirMeter& air)
        : m_options(options),
          m_source(DynamicCast<CodedBroadcastStreamSource>(source)),
          m_air(air)
    {
        Simulator::ScheduleWithContext(source->GetNode()->GetId(), Time(), &Camera::Shoot, this, 0);
    }

  private:
    void Shoot(uint64_t number)
    {
        const Video::Frame frame = m_options.video.Get(number);
        const uint64_t count = (frame.bytes + m_options.datagramSize - 1) / m_options.datagramSize;
        for (uint64_t i = 0; i < count; ++i)
        {
            std::vector<uint8_t> bytes(frame.bytes * (i + 1) / count - frame.bytes * i / count);
            std::generate(bytes.begin(), bytes.end(), std::ref(m_random));
            m_air.AddPlain(bytes.size());
            m_source->Send(Create<Packet>(bytes.data(), bytes.size()));
        }
        if (const Time next = m_options.video.Get(number + 1).time; next < m_options.duration)
        {
            Simulator::Schedule(Max(next - frame.time, NanoSeconds(1)),
                                &Camera::Shoot,
                                this,
                                number + 1);
        }
    }

    const Options& m_options;
    Ptr<CodedBroadcastStreamSource> m_source;
    AirMeter& m_air;
    std::minstd_rand m_random; ///< No result depends on the bytes, so they need no ns-3 stream.
};

/// One run of one scheme.
struct Row
{
    CodedBroadcastStreamResult result;
    std::optional<double> air;
};

std::vector<Cell>
GetCells(const Row& row)
{
    const auto& [result, air] = row;
    const auto toMs = [](std::optional<Time> time) {
        return time ? std::optional(time->GetSeconds() * 1000) : std::nullopt;
    };
    return {{"users", result.perUser.size(), -1},
            {"sent", result.sent, 0},
            {"reports", result.reports, 0},
            {"notices", result.notices.size(), -1},
            {"on_time", result.onTime, 5},
            {"worst_on_time", result.worstOnTime, 5},
            {"frames_on_time", result.framesOnTime, 5},
            {"delay_ms", toMs(result.delay), 1},
            {"delay_p99_ms", toMs(result.delayP99), 1},
            {"air", air, 3},
            {"row_ops", result.rowOperations, 2},
            {"corrupt", result.corrupt, -1},
            {"datagrams", result.datagrams, 0},
            {"unsent", result.unsent, 0},
            {"decode_seconds", result.decodeSeconds, 4},
            {"decode_joules", result.decodeJoules, 4}};
}

Row
RunOnce(const Flags& flags, const Options& options, const Losses& losses, const std::string& scheme)
{
    const CellChain network(options.cell, 1, losses.users);
    const NetDeviceContainer& cell = network.cells[0];
    Capture capture(flags, cell.Get(0));
    options.sourceProcessor.Install(network.senders);
    options.processor.Install(network.users[0]);
    WifiErasureHelper erasures;
    erasures.SetProcess(losses.data);
    std::for_each(cell.Begin() + 1, cell.End(), [&](auto device) { erasures.Install(device); });

    CodedBroadcastStreamHelper helper(scheme);
    if (HasRedundancy(scheme))
    {
        helper.SetSchemeAttribute("Redundancy", DoubleValue(options.redundancy));
    }
    helper.SetSourceAttribute("Deadline", TimeValue(options.deadline));
    helper.SetFeedbackAttribute("InBand", BooleanValue(options.inBand));
    helper.SetFeedbackAttribute("Erasures", PointerValue(losses.reports));
    helper.SetFeedbackAttribute("Delay", TimeValue(options.feedbackDelay));
    const auto applications = helper.Install(network.senders.Get(0), network.users[0]);
    erasures.AssignStreams(CodedBroadcastStreamHelper::AssignStreams(applications, 0));

    const CodedBroadcastStreamStats stats(applications);
    AirMeter air(cell);
    Camera camera(options, applications.Get(0), air);
    // Beacons would go on for ever, and count as air. So the run ends with its last deadline.
    Simulate(options.duration + options.deadline + MicroSeconds(1));
    const auto source = DynamicCast<CodedBroadcastStreamSource>(applications.Get(0));
    std::optional<double> ratio = air.GetRatio();
    // A reliable stream goes on until all is delivered. The time after its last repair is no air.
    for (auto result = stats.GetResult();
         options.deadline.IsZero() && result.worstOnTime < 1 && source->GetStats().oldest;)
    {
        Simulate(MilliSeconds(100));
        const uint64_t before = result.sent;
        result = stats.GetResult();
        ratio = before < result.sent ? air.GetRatio() : ratio;
    }
    Simulator::Destroy();
    capture.Finish();
    return {stats.GetResult(), ratio};
}

} // namespace

int
main(int argc, char* argv[])
{
    return Guard([&] {
        Flags flags(__FILE__, "Broadcast live video to many users over lossy Wi-Fi.");
        DeclareOptions(flags);
        flags.Parse(argc, argv);
        const Options options = ReadOptions(flags);
        const Losses losses(flags);
        const Runs runs(flags);
        CheckSchemes(flags, options, runs.GetSchemes());
        if (runs.RunsNothing())
        {
            return 0;
        }
        Sheet sheet(flags, GetCells({}));
        runs.ForEach([&](const std::string& scheme, uint64_t run) {
            const Row row = RunOnce(flags, options, losses, scheme);
            sheet.Add(scheme, run, GetCells(row));
            if (row.result.corrupt > 0)
            {
                throw std::runtime_error(scheme + ", run " + std::to_string(run) +
                                         ": datagrams were delivered with wrong bytes, or twice");
            }
        });
        if (!sheet.IsOnStandardOutput())
        {
            sheet.PrintSchemes();
            sheet.PrintMeans();
            sheet.PrintRuns();
        }
        return 0;
    });
}

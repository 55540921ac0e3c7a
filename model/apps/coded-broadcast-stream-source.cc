/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-stream-source.h"

#include "../algebra/split-mix.h"
#include "../link/outlet.h"
#include "../link/stream-diagnosis.h"
#include "../link/stream-downlink.h"
#include "../processor/worker.h"
#include "local-node.h"
#include "local-port.h"
#include "own-pointer.h"
#include "part-accessor.h"
#include "start-count.h"

#include "ns3/inet-socket-address.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

using namespace nc;

NS_OBJECT_ENSURE_REGISTERED(CodedBroadcastStreamSource);

struct CodedBroadcastStreamSource::Part
{
    /// What joins the sender to the network. It outlives Stop(), which a trace source may call.
    struct Run
    {
        explicit Run(Part& part)
            : node(part.owner.GetNode()),
              outlet(node, part.owner.GetObject<Surveyor>(), part.link, part.stream.transfer, {}),
              downlink(part.Resolve(outlet.GetRoute()),
                       {outlet.GetRoute(),
                        GetNetworkOverhead(part.link.remote),
                        outlet.CountTransmitters(),
                        Switchboard::Of(part.link.channel),
                        &part.worker},
                       part.MakeEvents()),
              driver(part.owner, downlink, outlet),
              diagnosis(NoticeLog::Of(part.owner), node->GetId())
        {
        }

        Ptr<Node> node; ///< null after Stop()
        Outlet outlet;
        StreamDownlink downlink;
        Driver driver;
        StreamDiagnosis diagnosis;
        std::optional<LocalInput> input;

        /// Takes the reports that come out of band.
        std::function<void(const Ptr<const Packet>&)> line = [this](Ptr<const Packet> report) {
            downlink.Receive({report}, Simulator::Now());
            driver.Wake();
        };
    };

    explicit Part(Application& application)
        : owner(application),
          worker(application)
    {
    }

    /// @return the settings of the stream, for this \p route
    StreamSettings Resolve(const Route& route) const;

    StreamDownlink::Events MakeEvents();
    void Start();
    void Stop();
    bool Send(Ptr<const Packet> datagram);
    void SendAll(const LocalInput::Datagrams& arrived);
    void Drop(Ptr<const Packet> datagram, StreamDrop reason);

    Application& owner;
    Worker worker;
    StreamSettings stream;
    DownlinkSettings link;
    uint16_t inputPort{0};
    std::vector<uint32_t> sinks;
    std::vector<Ptr<const Packet>> early; ///< given in the instant of the start, but before it
    std::unique_ptr<Run> run;
    bool stopped{false};
    uint64_t datagrams{0};
    std::map<StreamDrop, uint64_t> unsent;

    TracedCallback<Ptr<const Packet>, uint64_t> datagramTrace;
    TracedCallback<Ptr<const Packet>, StreamDrop> unsentTrace;
    TracedCallback<Ptr<const Packet>> txTrace;
    TracedCallback<Ptr<const Packet>> reportRxTrace;
    TracedCallback<Ptr<const Packet>> dropTrace;
};

TypeId
CodedBroadcastStreamSource::GetTypeId()
{
    const PartAccessors<Part> part(&CodedBroadcastStreamSource::m_part);
    const Time longest = MicroSeconds(MAX_STREAM_US);
    static TypeId tid =
        TypeId("ns3::CodedBroadcastStreamSource")
            .SetParent<Application>()
            .SetGroupName("CodedBroadcast")
            .AddConstructor<CodedBroadcastStreamSource>()
            .AddAttribute("Deadline",
                          "A datagram is delivered within this time after the source got it, or "
                          "not at all. With 0 there is no deadline, and the stream is reliable.",
                          TimeValue(Seconds(0)),
                          part.Attribute<TimeValue>(&Part::stream, &StreamSettings::deadline),
                          MakeTimeChecker(Seconds(0), longest))
            .AddAttribute("InputPort",
                          "The UDP port of its node on which it takes datagrams; 0 for none.",
                          UintegerValue(0),
                          part.Attribute<UintegerValue>(&Part::inputPort),
                          MakeUintegerChecker<uint16_t>())
            .AddAttribute("Scheme",
                          "The way of repairing. CodedBroadcastStreamHelper replaces it with the "
                          "one given to its constructor.",
                          StringValue("ns3::nc::StreamHedged"),
                          part.Attribute<PointerValue>(&Part::stream, &StreamSettings::scheme),
                          Create<OwnPointerChecker<StreamScheme>>())
            .AddAttribute("Patience",
                          "With no deadline: a datagram is kept for repairs until no sink has "
                          "asked for it for this long.",
                          TimeValue(Seconds(10)),
                          part.Attribute<TimeValue>(&Part::stream, &StreamSettings::patience),
                          MakeTimeChecker(MilliSeconds(1), longest))
            .AddAttribute("MaxBacklog",
                          "A datagram is refused if those that wait would take the link longer "
                          "than this, and longer than the deadline.",
                          TimeValue(Seconds(1)),
                          part.Attribute<TimeValue>(&Part::stream, &StreamSettings::maxBacklog),
                          MakeTimeChecker(Seconds(0), longest / 4))
            .AddAttribute("FeedbackChannel",
                          "As for CodedBroadcastSource.",
                          StringValue("ns3::CodedBroadcastFeedbackChannel"),
                          part.Attribute<PointerValue>(&Part::link, &DownlinkSettings::channel),
                          Create<OwnPointerChecker<CodedBroadcastFeedbackChannel>>())
            .AddAttribute(
                "Remote",
                "As for CodedBroadcastSource.",
                AddressValue(InetSocketAddress(Ipv4Address::GetBroadcast(), DEFAULT_PORT)),
                part.Attribute<AddressValue>(&Part::link, &DownlinkSettings::remote),
                MakeAddressChecker())
            .AddAttribute("TransferId",
                          "As for CodedBroadcastSource.",
                          UintegerValue(0),
                          part.Attribute<UintegerValue>(&Part::stream, &StreamSettings::transfer),
                          MakeUintegerChecker<uint16_t>())
            .AddAttribute("DataRate",
                          "As for CodedBroadcastSource.",
                          DataRateValue(DataRate(0)),
                          part.Attribute<DataRateValue>(&Part::link, &DownlinkSettings::dataRate),
                          MakeDataRateChecker())
            .AddAttribute("AccessTime",
                          "As for CodedBroadcastSource.",
                          TimeValue(Seconds(-1)),
                          part.Attribute<TimeValue>(&Part::link, &DownlinkSettings::accessTime),
                          MakeTimeChecker(Seconds(-1), Seconds(1)))
            .AddTraceSource("Datagram",
                            "The source is given a datagram.",
                            part.Trace(&Part::datagramTrace),
                            "ns3::CodedBroadcastStreamSource::DatagramTracedCallback")
            .AddTraceSource("Unsent",
                            "A datagram is dropped without having been sent.",
                            part.Trace(&Part::unsentTrace),
                            "ns3::CodedBroadcastStreamSource::UnsentTracedCallback")
            .AddTraceSource("Tx",
                            "A packet is sent: a symbol, a repair or a probe.",
                            part.Trace(&Part::txTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("ReportRx",
                            "A report arrives and is accepted.",
                            part.Trace(&Part::reportRxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource(
                "Drop",
                "A packet that should be a report is rejected. GetStats() counts the reasons.",
                part.Trace(&Part::dropTrace),
                "ns3::Packet::TracedCallback");
    return tid;
}

StreamSettings
CodedBroadcastStreamSource::Part::Resolve(const Route& route) const
{
    // Where the route is not known, any link may be an Ethernet.
    const uint32_t mtu = std::min(route.GetLargestWhole(), route.IsComplete() ? UINT16_MAX : 1500U);
    const auto node = owner.GetNode();
    StreamSettings settings = stream;
    settings.sinks = sinks.size();
    settings.source = SplitMix(node->GetId()).At(StartCount::Of(node).senders++);
    // IP can split what is too large for a tiny frame.
    const uint32_t overhead = GetNetworkOverhead(link.remote);
    settings.room =
        std::max(mtu - std::min(mtu, overhead), overhead > 0 ? StreamSettings::LEAST_ROOM : 0);
    return settings;
}

StreamDownlink::Events
CodedBroadcastStreamSource::Part::MakeEvents()
{
    StreamDownlink::Events events;
    events.sent = [this](Ptr<const Packet> packet) {
        run->diagnosis.Check(run->downlink.GetSender(), run->outlet.GetMishaps());
        txTrace(packet);
    };
    events.reported = std::ref(reportRxTrace);
    events.dropped = [this](Ptr<const Packet> packet, DropReason) { dropTrace(packet); };
    events.shed = [this](const auto& shed) { Drop(MakePacket(shed.bytes), StreamDrop::OVERLOAD); };
    events.coded = [this] { run->driver.Wake(); };
    return events;
}

void
CodedBroadcastStreamSource::Part::Start()
{
    if (!link.channel)
    {
        throw std::invalid_argument("the source of a stream needs a FeedbackChannel");
    }
    const auto switchboard = Switchboard::Of(link.channel);
    RequireLocalSinks(*switchboard, sinks);
    switchboard->Enrol(sinks);
    run = std::make_unique<Run>(*this);
    run->outlet.Watch(run->downlink.GetPacer());
    switchboard->senders.Connect(stream.transfer, run->node->GetId(), run->line);
    if (inputPort != 0)
    {
        run->input.emplace(run->node, inputPort, [this](const auto& arrived) { SendAll(arrived); });
    }
    SendAll(std::exchange(early, {}));
}

void
CodedBroadcastStreamSource::Part::SendAll(const LocalInput::Datagrams& arrived)
{
    const Ptr<Object> alive(&owner); // A watcher may make the node drop the application.
    for (const auto& datagram : arrived)
    {
        Send(datagram);
    }
}

void
CodedBroadcastStreamSource::Part::Stop()
{
    worker.Cancel();
    if (std::exchange(stopped, true) || !run)
    {
        return;
    }
    run->outlet.ExpectLateReports();
    run->driver.Stop();
    if (run->input)
    {
        run->input->Close();
    }
    Switchboard::Of(link.channel)
        ->senders.HangUp(run->downlink.GetSender().GetSettings().transfer,
                         std::exchange(run->node, nullptr)->GetId(),
                         run->line);
    if (datagrams == 0 && inputPort != 0)
    {
        run->diagnosis.NoteNoInput(inputPort);
    }
    run->downlink.Stop();
}

bool
CodedBroadcastStreamSource::Part::Send(Ptr<const Packet> datagram)
{
    const Ptr<Object> alive(&owner);
    const uint64_t number = datagrams++;
    std::optional<StreamDrop> reason;
    if (datagram->GetSize() > MAX_DATAGRAM_SIZE)
    {
        reason = StreamDrop::TOO_LARGE;
    }
    else if (!run || stopped)
    {
        reason = StreamDrop::NOT_RUNNING;
    }
    else
    {
        std::vector<uint8_t> bytes(datagram->GetSize());
        datagram->CopyData(bytes.data(), bytes.size());
        if (!run->downlink.Offer({number, Simulator::Now(), std::move(bytes)}))
        {
            reason = StreamDrop::OVERLOAD;
        }
        run->driver.Wake();
    }
    datagramTrace(datagram, number);
    if (reason)
    {
        Drop(datagram, *reason);
    }
    return !reason;
}

void
CodedBroadcastStreamSource::Part::Drop(Ptr<const Packet> datagram, StreamDrop reason)
{
    if (unsent[reason]++ == 0)
    {
        NoticeLog::Of(owner).Add(StreamDiagnosis::Explain(reason, datagram->GetSize()));
    }
    unsentTrace(datagram, reason);
}

CodedBroadcastStreamSource::CodedBroadcastStreamSource()
    : m_part(std::make_unique<Part>(*this))
{
}

CodedBroadcastStreamSource::~CodedBroadcastStreamSource() = default;

bool
CodedBroadcastStreamSource::Send(Ptr<const Packet> datagram)
{
    if (!datagram)
    {
        throw std::invalid_argument("CodedBroadcastStreamSource::Send() needs a packet");
    }
    if (GetNode() && !IsLocal(GetNode()))
    {
        return true; // The rank that has the node sends it.
    }
    const bool starts =
        IsInitialized() ? TimeStep(m_startEvent.GetTs()) == Simulator::Now() : m_startTime.IsZero();
    if (!m_part->run && !m_part->stopped && starts && datagram->GetSize() <= MAX_DATAGRAM_SIZE)
    {
        m_part->early.push_back(datagram->Copy());
        return true;
    }
    return m_part->Send(datagram);
}

void
CodedBroadcastStreamSource::AddSink(Ptr<Node> node)
{
    m_part->sinks.push_back(node->GetId());
}

void
CodedBroadcastStreamSource::SetDevice(Ptr<NetDevice> device)
{
    m_part->link.device = device;
}

StreamSourceStats
CodedBroadcastStreamSource::GetStats() const
{
    auto stats = m_part->run ? m_part->run->downlink.GetSender().stats : StreamSourceStats();
    stats.oldest = m_part->run && !m_part->stopped ? m_part->run->downlink.GetSender().GetOldest()
                                                   : std::nullopt;
    stats.datagrams = m_part->datagrams;
    stats.unsent = m_part->unsent;
    stats.processorTime = m_part->worker.use.time;
    stats.processorJoules = m_part->worker.use.joules;
    return stats;
}

int64_t
CodedBroadcastStreamSource::AssignStreams(int64_t stream)
{
    const int64_t used = m_part->stream.scheme->AssignStreams(stream);
    return used + m_part->link.channel->AssignStreams(stream + used);
}

void
CodedBroadcastStreamSource::DoDispose()
{
    m_part->Stop();
    m_part->link.device = nullptr;
    Application::DoDispose();
}

void
CodedBroadcastStreamSource::StartApplication()
{
    if (IsLocal(GetNode()) && !m_part->stopped)
    {
        m_part->Start();
    }
}

void
CodedBroadcastStreamSource::StopApplication()
{
    const Ptr<Object> alive(this);
    m_part->Stop();
    for (const auto& datagram :
         m_part->run ? m_part->run->downlink.Drain() : std::vector<Intake::Datagram>())
    {
        m_part->Drop(MakePacket(datagram.bytes), StreamDrop::NOT_RUNNING);
    }
}

} // namespace ns3

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-stream-sink.h"

#include "../link/in-band-inlet.h"
#include "../link/stream-listener.h"
#include "../processor/worker.h"
#include "../protocol/notice.h"
#include "local-node.h"
#include "local-port.h"
#include "part-accessor.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <set>

namespace ns3
{

using namespace nc;

NS_OBJECT_ENSURE_REGISTERED(CodedBroadcastStreamSink);

struct CodedBroadcastStreamSink::Part
{
    /// What joins the receiver to the network. It outlives Stop(), which a trace source may call.
    struct Run
    {
        explicit Run(Part& part)
            : node(part.owner.GetNode()->GetId()),
              notices(NoticeLog::Of(part.owner)),
              inlet(part.OpenInlet()),
              listener({node, part.subscription.transfer, part.inOrder, &part.worker},
                       part.MakeEvents(),
                       started),
              driver(part.owner, listener, *inlet)
        {
        }

        uint32_t node;
        NoticeLog& notices;
        Time started = Simulator::Now();
        std::optional<Time> stopped;
        std::unique_ptr<Inlet> inlet;
        StreamListener listener;
        Driver driver;
        std::optional<LocalOutput> output;
    };

    explicit Part(Application& application)
        : owner(application),
          worker(application)
    {
    }

    std::unique_ptr<Inlet> OpenInlet();
    StreamListener::Events MakeEvents();
    void Deliver(const Playout::Datagram& datagram);
    void Stop();

    /// Give the notice that this sink does \p what, unless it has been given.
    void NoticeOnce(const std::string& what);

    Application& owner;
    Worker worker;
    Subscription subscription;
    std::optional<bool> broadcastReports;
    bool inOrder{true};
    uint16_t outputPort{0};
    std::unique_ptr<Run> run;
    std::set<std::string> noticed;

    TracedCallback<Ptr<const Packet>, uint64_t> datagramTrace;
    TracedCallback<Ptr<const Packet>, const Address&> rxTrace;
    TracedCallback<Ptr<const Packet>> dropTrace;
    TracedCallback<Ptr<const Packet>> reportTxTrace;
};

TypeId
CodedBroadcastStreamSink::GetTypeId()
{
    const PartAccessors<Part> part(&CodedBroadcastStreamSink::m_part);
    static TypeId tid =
        TypeId("ns3::CodedBroadcastStreamSink")
            .SetParent<Application>()
            .SetGroupName("CodedBroadcast")
            .AddConstructor<CodedBroadcastStreamSink>()
            .AddAttribute("InOrder",
                          "Whether a datagram waits for the earlier ones, at most until its "
                          "deadline. If not, it is delivered at once.",
                          BooleanValue(true),
                          part.Attribute<BooleanValue>(&Part::inOrder),
                          MakeBooleanChecker())
            .AddAttribute("OutputPort",
                          "The UDP port of its own node to which it sends the datagrams; 0 for "
                          "none. It uses IPv6 if the stream does, or if the node has no IPv4.",
                          UintegerValue(0),
                          part.Attribute<UintegerValue>(&Part::outputPort),
                          MakeUintegerChecker<uint16_t>())
            .AddAttribute("Local",
                          "As for CodedBroadcastSink.",
                          AddressValue(InetSocketAddress(Ipv4Address::GetAny(), DEFAULT_PORT)),
                          part.Attribute<AddressValue>(&Part::subscription, &Subscription::local),
                          MakeAddressChecker())
            .AddAttribute(
                "TransferId",
                "As for CodedBroadcastSink.",
                UintegerValue(0),
                part.Attribute<UintegerValue>(&Part::subscription, &Subscription::transfer),
                MakeUintegerChecker<uint16_t>())
            .AddAttribute("FeedbackChannel",
                          "As for CodedBroadcastSink.",
                          PointerValue(),
                          part.Attribute<PointerValue>(&Part::subscription, &Subscription::channel),
                          MakePointerChecker<CodedBroadcastFeedbackChannel>())
            .AddAttribute("BroadcastReports",
                          "As for CodedBroadcastSink.",
                          ChoiceValue(),
                          part.Attribute<BooleanValue>(&Part::broadcastReports),
                          Create<ChoiceChecker>())
            .AddTraceSource("Datagram",
                            "A datagram is delivered.",
                            part.Trace(&Part::datagramTrace),
                            "ns3::CodedBroadcastStreamSource::DatagramTracedCallback")
            .AddTraceSource("Rx",
                            "A packet of the stream is received: a symbol, a repair or a probe.",
                            part.Trace(&Part::rxTrace),
                            "ns3::Packet::AddressTracedCallback")
            .AddTraceSource("Drop",
                            "A packet is rejected. GetStats() counts the reasons.",
                            part.Trace(&Part::dropTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("ReportTx",
                            "A report is sent.",
                            part.Trace(&Part::reportTxTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

std::unique_ptr<Inlet>
CodedBroadcastStreamSink::Part::OpenInlet()
{
    if (subscription.channel && !Switchboard::Of(subscription.channel)->IsInBand())
    {
        // A stream has no polls. Its calls ride on the packets.
        return std::make_unique<OutOfBandInlet>(owner.GetNode(), subscription, [](auto&) {});
    }
    return std::make_unique<InBandInlet>(
        owner.GetNode(),
        subscription,
        broadcastReports,
        [this](const std::string& error) { NoticeOnce("cannot send a report: " + error); });
}

StreamListener::Events
CodedBroadcastStreamSink::Part::MakeEvents()
{
    StreamListener::Events events;
    events.received = [this](const Datagram& datagram) {
        run->inlet->NoteSender(datagram);
        rxTrace(datagram.packet, datagram.from);
    };
    events.delivered = [this](const Playout::Datagram& datagram) { Deliver(datagram); };
    events.reported = std::ref(reportTxTrace);
    events.dropped = [this](Ptr<const Packet> packet, DropReason reason) {
        if (reason == DropReason::OTHER_DATA)
        {
            NoticeOnce("ignores a second source with the same TransferId");
        }
        dropTrace(packet);
    };
    events.decoded = [this] { run->driver.Wake(); };
    events.swamped = [this] { NoticeOnce("ignores packets, because its processor is too slow"); };
    events.abandoned = [this] {
        NoticeOnce("has been out of touch with a reliable stream for longer than the source keeps "
                   "a datagram, and skips what is gone: see Patience");
    };
    return events;
}

void
CodedBroadcastStreamSink::Part::Deliver(const Playout::Datagram& datagram)
{
    const auto packet = MakePacket(datagram.bytes);
    if (const auto error = run->output ? run->output->Send(*packet) : std::nullopt)
    {
        NoticeOnce("cannot send to its OutputPort: " + *error);
    }
    datagramTrace(packet, datagram.number);
}

void
CodedBroadcastStreamSink::Part::NoticeOnce(const std::string& what)
{
    if (noticed.insert(what).second)
    {
        run->notices.Add("the sink of a stream at node " + std::to_string(run->node) + " " + what);
    }
}

void
CodedBroadcastStreamSink::Part::Stop()
{
    worker.Cancel();
    if (run && !run->stopped)
    {
        run->stopped = Simulator::Now();
        run->listener.Stop();
        run->driver.Stop();
        run->output.reset();
        if (run->listener.GetStats().packets == 0)
        {
            NoticeOnce("has heard no packet of it");
        }
    }
}

CodedBroadcastStreamSink::CodedBroadcastStreamSink()
    : m_part(std::make_unique<Part>(*this))
{
}

CodedBroadcastStreamSink::~CodedBroadcastStreamSink() = default;

StreamSinkStats
CodedBroadcastStreamSink::GetStats() const
{
    const auto& run = m_part->run;
    StreamSinkStats stats = run ? run->listener.GetStats() : StreamSinkStats();
    stats.started = run ? std::optional(run->started) : std::nullopt;
    stats.stopped = run ? run->stopped : std::nullopt;
    stats.processorTime = m_part->worker.use.time;
    stats.processorJoules = m_part->worker.use.joules;
    return stats;
}

void
CodedBroadcastStreamSink::DoDispose()
{
    m_part->Stop();
    Application::DoDispose();
}

void
CodedBroadcastStreamSink::StartApplication()
{
    if (!IsLocal(GetNode()))
    {
        return;
    }
    m_part->run = std::make_unique<Part::Run>(*m_part);
    if (m_part->outputPort != 0)
    {
        const bool ipv6 = Inet6SocketAddress::IsMatchingType(m_part->subscription.local);
        m_part->run->output.emplace(GetNode(), m_part->outputPort, ipv6);
    }
}

void
CodedBroadcastStreamSink::StopApplication()
{
    m_part->Stop();
}

} // namespace ns3

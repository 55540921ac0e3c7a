/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sending-part.h"

#include "../algebra/split-mix.h"
#include "../link/addresses.h"
#include "../protocol/memory-check.h"
#include "local-node.h"
#include "own-pointer.h"
#include "start-count.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/enum.h"
#include "ns3/inet-socket-address.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <stdexcept>
#include <utility>

namespace ns3::nc
{

struct SendingPart::Run
{
    Run(SendingPart& part, Ptr<RateControl> control)
        : node(part.m_owner.GetNode()->GetId()),
          notices(NoticeLog::Of(part.m_owner)),
          switchboard(Switchboard::Of(part.link.channel)),
          outlet(part.m_owner.GetNode(),
                 part.m_owner.GetObject<Surveyor>(),
                 part.link,
                 part.m_sender->GetSettings().transfer,
                 {part.m_sender->GetSettings().packetSize,
                  part.m_sender->GetSettings().feedback != FEEDBACK_NONE}),
          downlink(*part.m_sender,
                   {outlet.GetRoute(),
                    GetNetworkOverhead(part.link.remote),
                    outlet.CountTransmitters(),
                    control,
                    switchboard,
                    part.link.linger,
                    part.link.probeInterval,
                    outlet.GetModes(),
                    &part.m_worker},
                   part.MakeEvents(),
                   started),
          driver(part.m_owner, downlink, outlet)
    {
    }

    uint32_t node;
    Time started = Simulator::Now();
    NoticeLog& notices;
    Ptr<Switchboard> switchboard;
    Outlet outlet;
    Downlink downlink;
    Driver driver;
    bool stopped{false};

    /// Takes the reports that come out of band.
    std::function<void(const Ptr<const Packet>&)> line = [this](const Ptr<const Packet>& report) {
        downlink.Receive({report}, Simulator::Now());
        driver.Wake();
    };
};

void
SendingPart::Declare(TypeId type, const PartAccessors<SendingPart>& part, const std::string& drop)
{
    using Self = SendingPart;
    // EnumValue became a template in ns-3.41; this names its type on both sides of that.
    using FeedbackValue = decltype(EnumValue(FEEDBACK_AUTO));
    type.AddAttribute(
            "Scheme",
            "The coding scheme. CodedBroadcastHelper replaces it with the one given to its "
            "constructor.",
            StringValue("ns3::nc::Hedged"),
            part.Attribute<PointerValue>(&Self::transfer, &TransferSettings::scheme),
            Create<OwnPointerChecker<Scheme>>())
        .AddAttribute("FeedbackChannel",
                      "Erases and delays the reports, and says whether they are in band.",
                      StringValue("ns3::CodedBroadcastFeedbackChannel"),
                      part.Attribute<PointerValue>(&Self::link, &DownlinkSettings::channel),
                      Create<OwnPointerChecker<CodedBroadcastFeedbackChannel>>())
        .AddAttribute(
            "Remote",
            "The address and port to which data is sent. Reports come back to that port plus 1.",
            AddressValue(InetSocketAddress(Ipv4Address::GetBroadcast(), DEFAULT_PORT)),
            part.Attribute<AddressValue>(&Self::link, &DownlinkSettings::remote),
            MakeAddressChecker())
        .AddAttribute("TransferId",
                      "Tells this transfer from others. Each sink must have the same TransferId.",
                      UintegerValue(0),
                      part.Attribute<UintegerValue>(&Self::transfer, &TransferSettings::transfer),
                      MakeUintegerChecker<uint16_t>())
        .AddAttribute(
            "Feedback",
            "What the sinks report. With none they never do, and Redundancy decides what is sent.",
            FeedbackValue(FEEDBACK_AUTO),
            part.Attribute<FeedbackValue>(&Self::transfer, &TransferSettings::feedback),
            MakeEnumChecker(FEEDBACK_AUTO,
                            "auto",
                            FEEDBACK_ACK,
                            "ack",
                            FEEDBACK_CUMULATIVE,
                            "cumulative",
                            FEEDBACK_DONE,
                            "done",
                            FEEDBACK_NONE,
                            "none"))
        .AddAttribute("Redundancy",
                      "While no report has come: the packets sent for each packet of data.",
                      DoubleValue(DEFAULT_REDUNDANCY),
                      part.Attribute<DoubleValue>(&Self::transfer, &TransferSettings::redundancy),
                      MakeDoubleChecker<double>(1, MAX_REDUNDANCY))
        .AddAttribute("Quorum",
                      "The share of the sinks that must have a generation before the sender moves "
                      "on. It serves the others afterwards.",
                      DoubleValue(1),
                      part.Attribute<DoubleValue>(&Self::transfer, &TransferSettings::quorum),
                      MakeDoubleChecker<double>(1e-6, 1))
        .AddAttribute(
            "ReportEvery",
            "The packets between two rounds of cumulative reports, after the uncoded phase. 1 "
            "asks after every packet, and 0 lets the sender decide.",
            UintegerValue(0),
            part.Attribute<UintegerValue>(&Self::transfer, &TransferSettings::reportEvery),
            MakeUintegerChecker<uint32_t>(0, Report::WINDOW / 2))
        .AddAttribute(
            "Patience",
            "Stop waiting for a sink that has reported no progress for so many packets of a "
            "generation. 0 means 1000 + 50 N + 30 ReportEvery, or more if reports may take longer "
            "than that.",
            UintegerValue(0),
            part.Attribute<UintegerValue>(&Self::transfer, &TransferSettings::patience),
            MakeUintegerChecker<uint32_t>(0, 1 << 30))
        .AddAttribute(
            "DiscoveryPackets",
            "If the sender has no list of sinks, it stays with the first generation until no new "
            "sink has appeared for so many packets.",
            UintegerValue(200),
            part.Attribute<UintegerValue>(&Self::transfer, &TransferSettings::discoveryPackets),
            MakeUintegerChecker<uint32_t>(0, 100'000))
        .AddAttribute(
            "Linger",
            "How long the sender keeps listening after its end, in order to serve sinks that "
            "join, restart or return. With no feedback, it sends the data again and again for so "
            "long.",
            TimeValue(Seconds(0)),
            part.Attribute<TimeValue>(&Self::link, &DownlinkSettings::linger),
            MakeTimeChecker(Seconds(0)))
        .AddAttribute("ProbeInterval",
                      "The longest time between two probes while the sender lingers.",
                      TimeValue(MilliSeconds(100)),
                      part.Attribute<TimeValue>(&Self::link, &DownlinkSettings::probeInterval),
                      MakeTimeChecker(MicroSeconds(1)))
        .AddAttribute("AdaptBitRate",
                      "Whether the sender chooses the broadcast mode of its Wi-Fi device from the "
                      "reports. It puts the device's own mode back when it ends.",
                      BooleanValue(false),
                      part.Attribute<BooleanValue>(&Self::link, &DownlinkSettings::adaptsBitRate),
                      MakeBooleanChecker())
        .AddAttribute(
            "DataRate",
            "The bit rate of the slowest link that the data crosses. The source sends no faster. "
            "0 means that it finds the rate itself.",
            DataRateValue(DataRate(0)),
            part.Attribute<DataRateValue>(&Self::link, &DownlinkSettings::dataRate),
            MakeDataRateChecker())
        .AddAttribute(
            "AccessTime",
            "What a frame costs on that link beyond its bits, such as the mean wait and the "
            "preamble. A negative time means that the source finds it itself.",
            TimeValue(Seconds(-1)),
            part.Attribute<TimeValue>(&Self::link, &DownlinkSettings::accessTime),
            MakeTimeChecker(Seconds(-1), Seconds(1)))
        .AddAttribute(
            "RateControl",
            "The subclass of nc::RateControl that sets the pace where a queue may lie between "
            "the sender and its sinks.",
            StringValue("ns3::nc::ProbingRateControl"),
            part.Attribute<TypeIdValue>(&Self::link, &DownlinkSettings::rateControl),
            MakeTypeIdChecker())
        .AddTraceSource("Tx",
                        "A data packet is sent.",
                        part.Trace(&Self::m_txTrace),
                        "ns3::Packet::TracedCallback")
        .AddTraceSource("ReportRx",
                        "A report arrives and is accepted.",
                        part.Trace(&Self::m_reportRxTrace),
                        "ns3::Packet::TracedCallback")
        .AddTraceSource(
            drop,
            "A datagram that should be a report is rejected. GetStats() counts the reasons.",
            part.Trace(&Self::m_dropTrace),
            "ns3::Packet::TracedCallback")
        .AddTraceSource("GiveUp",
                        "The sender stops waiting for a sink.",
                        part.Trace(&Self::m_giveUpTrace),
                        "ns3::CodedBroadcastSource::SinkTracedCallback")
        .AddTraceSource("TakeBack",
                        "A sink that was given up on has reported progress.",
                        part.Trace(&Self::m_takeBackTrace),
                        "ns3::CodedBroadcastSource::SinkTracedCallback")
        .AddTraceSource("Finished",
                        "The sender has nothing left to send.",
                        part.Trace(&Self::m_finishedTrace),
                        "ns3::CodedBroadcastSource::FinishedTracedCallback");
}

SendingPart::SendingPart(Application& owner)
    : m_owner(owner),
      m_worker(owner)
{
}

SendingPart::~SendingPart() = default;

void
SendingPart::AddSink(Ptr<Node> node)
{
    RequireUnstarted("AddSink()");
    transfer.sinks.push_back(node->GetId());
}

Sender&
SendingPart::Prepare(Supply supply)
{
    Stop();
    m_run.reset();
    transfer.lingers = link.linger.IsStrictlyPositive();
    RequireMemory(transfer.Resolve(), transfer.sinks.size(), TYPICAL_LOSS);
    const auto node = m_owner.GetNode();
    const uint16_t firstPass = SplitMix(node->GetId()).At(StartCount::Of(node).senders++);
    return m_sender.emplace(transfer, std::move(supply), firstPass);
}

Downlink::Events
SendingPart::MakeEvents()
{
    Downlink::Events events;
    events.sent = std::ref(m_txTrace);
    events.reported = std::ref(m_reportRxTrace);
    events.dropped = [this](Ptr<const Packet> packet, DropReason reason) {
        ++m_dropped[reason];
        m_dropTrace(packet);
    };
    events.absence = [this](uint32_t sink, bool absent) {
        (absent ? m_giveUpTrace : m_takeBackTrace)(sink);
    };
    events.finished = [this] {
        m_finished = true;
        m_run->outlet.ExpectLateReports();
        Stop();
        m_finishedTrace();
    };
    events.coded = [this] { Wake(); };
    return events;
}

void
SendingPart::Start()
{
    if (!link.channel)
    {
        throw std::invalid_argument("a source or a relay needs a FeedbackChannel");
    }
    if (!link.rateControl.IsChildOf(RateControl::GetTypeId()) || !link.rateControl.HasConstructor())
    {
        throw std::invalid_argument(
            "RateControl must be a subclass of nc::RateControl with a constructor, not " +
            link.rateControl.GetName());
    }
    RequireLocalSinks(*Switchboard::Of(link.channel), transfer.sinks);
    m_finished = false;
    m_run = std::make_unique<Run>(*this,
                                  ObjectFactory(link.rateControl.GetName()).Create<RateControl>());
    NoticeAtStart();
    m_run->outlet.Watch(m_run->downlink.GetPacer());
    m_run->switchboard->senders.Connect(transfer.transfer, m_run->node, m_run->line);
    m_run->driver.Wake(); // Sinks that start at the same time are then listening.
}

void
SendingPart::NoticeAtStart()
{
    const std::string node = "node " + std::to_string(m_run->node);
    if (link.adaptsBitRate && !m_run->outlet.GetModes())
    {
        m_run->notices.Add("AdaptBitRate has no effect at " + node +
                           ": it needs reports, no DataRate or AccessTime, and broadcast or "
                           "multicast on one Wi-Fi link of an access point or an ad hoc node, "
                           "whose mode no other sender is choosing");
    }
    // If a broadcast cannot arrive, the helper has already given a notice.
    if (const auto& unreached = m_run->outlet.GetMishaps().unreached;
        !unreached.empty() && IsRouted(link.remote))
    {
        m_run->notices.Add("no static multicast route leads from " + node + " to " +
                           NameNodes(unreached) +
                           ": give each router on the way one, with AddMulticastRoute(router, "
                           "origin, group, input, outputs) of the static routing helper");
    }
}

void
SendingPart::Wake()
{
    if (m_run)
    {
        m_run->driver.Wake();
    }
}

void
SendingPart::ChargeStock(const Work& work)
{
    m_sender->ChargeStock(work);
    m_worker.Submit(work, {});
}

void
SendingPart::Stop()
{
    m_worker.Cancel();
    if (!m_run || std::exchange(m_run->stopped, true))
    {
        return;
    }
    m_run->driver.Stop();
    m_run->switchboard->senders.HangUp(m_sender->GetSettings().transfer, m_run->node, m_run->line);
    const Diagnosis diagnosis = m_run->downlink.Stop(Simulator::Now());
    const std::string causes =
        diagnosis.Explain(*m_sender, m_run->downlink.GetPacer(), m_run->outlet.GetMishaps());
    if (!causes.empty())
    {
        const TimeAccount::Totals& account = m_run->downlink.GetPacer().account.GetTotals();
        const bool slowed = account.processor > account.sending / 10;
        m_run->notices.Add((slowed ? "the network or the processor" : "the network") +
                           std::string(" has affected the transfer from node ") +
                           std::to_string(m_run->node) + "." + causes);
    }
}

void
SendingPart::Dispose()
{
    Stop();
    link.device = nullptr;
}

void
SendingPart::RequireUnstarted(const std::string& method) const
{
    if (m_sender)
    {
        throw std::logic_error(method + " comes too late: the application has started");
    }
}

Ptr<NetDevice>
SendingPart::GetDevice() const
{
    const auto surveyor = m_owner.GetObject<Surveyor>();
    if (link.device || !surveyor || !m_owner.GetNode())
    {
        return link.device;
    }
    const Devices devices = surveyor->FindDevices(m_owner.GetNode());
    return devices.size() == 1 ? devices[0] : nullptr;
}

bool
SendingPart::IsFinished() const
{
    return m_finished;
}

std::vector<uint32_t>
SendingPart::GetUnconfirmed() const
{
    return m_sender ? m_sender->GetUnconfirmed() : transfer.sinks;
}

SenderStats
SendingPart::GetStats() const
{
    SenderStats stats = m_sender ? m_sender->GetStats() : SenderStats();
    stats.dropped = m_dropped;
    stats.processorTime = m_worker.use.time;
    stats.processorJoules = m_worker.use.joules;
    if (m_run)
    {
        stats.started = m_run->started;
        m_run->downlink.Complete(stats);
    }
    return stats;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sending-part.h"

#include "../algebra/split-mix.h"
#include "../link/addresses.h"
#include "../protocol/memory-check.h"
#include "own-pointer.h"
#include "start-count.h"

#include "ns3/enum.h"
#include "ns3/inet-socket-address.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3::nc
{

void
SendingPart::Declare(PartAttributes& part, const std::string& drop)
{
    using Self = SendingPart;
    // EnumValue became a template in ns-3.41; this names its type on both sides of that.
    using FeedbackValue = decltype(EnumValue(FEEDBACK_AUTO));
    part.Add("Scheme",
             "The coding scheme. CodedBroadcastHelper replaces it with the one given to its "
             "constructor.",
             StringValue("ns3::nc::Hedged"),
             MakePointerAccessor(&TransferSettings::scheme),
             Create<OwnPointerChecker<Scheme>>())
        .Add("FeedbackChannel",
             "Erases and delays the reports, and says whether they are in band.",
             StringValue("ns3::CodedBroadcastFeedbackChannel"),
             MakePointerAccessor(&DownlinkSettings::channel),
             Create<OwnPointerChecker<CodedBroadcastFeedbackChannel>>())
        .Add("Remote",
             "The address and port to which data is sent. Reports come back to that port plus 1.",
             AddressValue(InetSocketAddress(Ipv4Address::GetBroadcast(), DEFAULT_PORT)),
             MakeAddressAccessor(&DownlinkSettings::remote),
             MakeAddressChecker())
        .Add("TransferId",
             "Tells this transfer from others. Each sink must have the same TransferId.",
             UintegerValue(0),
             MakeUintegerAccessor(&TransferSettings::transfer),
             MakeUintegerChecker<uint16_t>())
        .Add("Feedback",
             "What the sinks report.",
             FeedbackValue(FEEDBACK_AUTO),
             MakeAccessorHelper<FeedbackValue>(&TransferSettings::feedback),
             MakeEnumChecker(FEEDBACK_AUTO,
                             "auto",
                             FEEDBACK_ACK,
                             "ack",
                             FEEDBACK_CUMULATIVE,
                             "cumulative",
                             FEEDBACK_DONE,
                             "done"))
        .Add("ReportEvery",
             "The packets between two rounds of cumulative reports, after the uncoded phase. 1 "
             "asks after every packet, and 0 lets the sender decide.",
             UintegerValue(0),
             MakeUintegerAccessor(&TransferSettings::reportEvery),
             MakeUintegerChecker<uint32_t>(0, Report::WINDOW / 2))
        .Add("Patience",
             "Stop waiting for a sink that has reported no progress for so many packets of a "
             "generation. 0 means 1000 + 50 N + 30 ReportEvery, or more if reports may take longer "
             "than that.",
             UintegerValue(0),
             MakeUintegerAccessor(&TransferSettings::patience),
             MakeUintegerChecker<uint32_t>(0, 1 << 30))
        .Add("DiscoveryPackets",
             "If the sender has no list of sinks, it stays with the first generation until no new "
             "sink has appeared for so many packets.",
             UintegerValue(200),
             MakeUintegerAccessor(&TransferSettings::discoveryPackets),
             MakeUintegerChecker<uint32_t>(0, 100'000))
        .Add("Linger",
             "How long the sender keeps listening after its end, in order to serve sinks that "
             "join, restart or return.",
             TimeValue(Seconds(0)),
             MakeTimeAccessor(&DownlinkSettings::linger),
             MakeTimeChecker(Seconds(0)))
        .AddTraceSource("Tx",
                        "A data packet is sent.",
                        MakeTraceSourceAccessor(&Self::m_txTrace),
                        "ns3::Packet::TracedCallback")
        .AddTraceSource("ReportRx",
                        "A report arrives and is accepted.",
                        MakeTraceSourceAccessor(&Self::m_reportRxTrace),
                        "ns3::Packet::TracedCallback")
        .AddTraceSource(
            drop,
            "A datagram that should be a report is rejected. GetStats() counts the reasons.",
            MakeTraceSourceAccessor(&Self::m_dropTrace),
            "ns3::Packet::TracedCallback")
        .AddTraceSource("GiveUp",
                        "The sender stops waiting for a sink.",
                        MakeTraceSourceAccessor(&Self::m_giveUpTrace),
                        "ns3::CodedBroadcastSource::SinkTracedCallback")
        .AddTraceSource("TakeBack",
                        "A sink that was given up on has reported progress.",
                        MakeTraceSourceAccessor(&Self::m_takeBackTrace),
                        "ns3::CodedBroadcastSource::SinkTracedCallback")
        .AddTraceSource("Finished",
                        "The sender has nothing left to send.",
                        MakeTraceSourceAccessor(&Self::m_finishedTrace),
                        "ns3::CodedBroadcastSource::FinishedTracedCallback");
    AddDownlinkAttributes(part);
}

void
SendingPart::AddSink(Ptr<Node> node)
{
    RequireUnstarted("AddSink()");
    sinks.push_back(node->GetId());
}

Sender&
SendingPart::Prepare(Ptr<Node> node, Supply supply)
{
    Stop();
    RequireMemory(Resolve(),
                  sinks.size(),
                  0); // the least that it takes: the loss is not known here
    const uint16_t firstPass = SplitMix(node->GetId()).At(StartCount::Of(node).senders++);
    Sender& sender = m_senders.emplace_back(*this, std::move(supply), firstPass);
    sender.onAbsence = [this](uint32_t sink, bool absent) {
        (absent ? m_giveUpTrace : m_takeBackTrace)(sink);
    };
    return sender;
}

void
SendingPart::Start(Ptr<Node> node)
{
    Downlink::Events events;
    events.sent = std::ref(m_txTrace);
    events.reported = std::ref(m_reportRxTrace);
    events.dropped = [this](Ptr<const Packet> packet, DropReason reason) {
        ++m_dropped[reason];
        m_dropTrace(packet);
    };
    events.finished = [this] {
        m_finished = true;
        m_finishedTrace();
    };
    m_finished = false;
    m_started = Simulator::Now();
    m_downlinks.emplace_back(node, *this, m_senders.back(), std::move(events));
}

void
SendingPart::Wake()
{
    if (!m_downlinks.empty())
    {
        m_downlinks.back().Wake();
    }
}

void
SendingPart::Stop()
{
    if (!m_downlinks.empty())
    {
        m_downlinks.back().Stop();
    }
}

void
SendingPart::Dispose()
{
    Stop();
    m_downlinks.clear();
    device = nullptr;
}

void
SendingPart::RequireUnstarted(const std::string& method) const
{
    if (!m_senders.empty())
    {
        throw std::logic_error(method + " comes too late: the application has started");
    }
}

bool
SendingPart::IsFinished() const
{
    return m_finished;
}

std::vector<uint32_t>
SendingPart::GetUnconfirmed() const
{
    return m_senders.empty() ? sinks : m_senders.back().GetUnconfirmed();
}

SenderStats
SendingPart::GetStats() const
{
    SenderStats stats = m_senders.empty() ? SenderStats() : m_senders.back().GetStats();
    stats.started = m_started;
    stats.dropped = m_dropped;
    return stats;
}

} // namespace ns3::nc

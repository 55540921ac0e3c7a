/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../link/sockets.h"
#include "coded-broadcast-source.h"

#include "ns3/enum.h"
#include "ns3/inet-socket-address.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(CodedBroadcastSource);

TypeId
CodedBroadcastSource::GetTypeId()
{
    using Self = CodedBroadcastSource;
    // EnumValue became a template in ns-3.41; this names its type on both sides of that.
    using FeedbackValue = decltype(EnumValue(nc::FEEDBACK_AUTO));
    static TypeId tid =
        TypeId("ns3::CodedBroadcastSource")
            .SetParent<Application>()
            .SetGroupName("CodedBroadcast")
            .AddConstructor<Self>()
            .AddAttribute("Scheme",
                          "The coding scheme. CodedBroadcastHelper puts in its own.",
                          StringValue("ns3::nc::Hedged"),
                          MakePointerAccessor(&Self::m_scheme),
                          MakePointerChecker<nc::Scheme>())
            .AddAttribute("FeedbackChannel",
                          "Erases and delays the reports, and says whether they are in band.",
                          StringValue("ns3::CodedBroadcastFeedbackChannel"),
                          MakePointerAccessor(&Self::m_channel),
                          MakePointerChecker<CodedBroadcastFeedbackChannel>())
            .AddAttribute(
                "Remote",
                "The socket address of the data. Reports come to the next port.",
                AddressValue(InetSocketAddress(Ipv4Address::GetBroadcast(), nc::DEFAULT_PORT)),
                MakeAddressAccessor(&Self::m_remote),
                MakeAddressChecker())
            .AddAttribute("TransferId",
                          "Tells this transfer from others. The sinks need the same.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_transfer),
                          MakeUintegerChecker<uint16_t>())
            .AddAttribute("MaxBytes",
                          "How many pseudo-random bytes to send; packets if PacketSize is 0.",
                          UintegerValue(32768),
                          MakeUintegerAccessor(&Self::m_maxBytes),
                          MakeUintegerChecker<uint64_t>(0, INT64_MAX))
            .AddAttribute("InputFile",
                          "A file to send in place of pseudo-random bytes.",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_inputFile),
                          MakeStringChecker())
            .AddAttribute("PacketSize",
                          "Bytes of data per packet; 0 sends coefficients only.",
                          UintegerValue(1024),
                          MakeUintegerAccessor(&Self::m_packetSize),
                          MakeUintegerChecker<uint32_t>(0, nc::MAX_PACKET_SIZE))
            .AddAttribute("GenerationSize",
                          "N, the number of packets that are coded together.",
                          UintegerValue(32),
                          MakeUintegerAccessor(&Self::m_generationSize),
                          MakeUintegerChecker<uint32_t>(1, nc::MAX_PACKETS))
            .AddAttribute("FieldSize",
                          "q, or 0 for what suits the scheme and the number of sinks.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_fieldSize),
                          MakeUintegerChecker<uint32_t>(0, 65536))
            .AddAttribute("Feedback",
                          "What the sinks report.",
                          FeedbackValue(nc::FEEDBACK_AUTO),
                          MakeAccessorHelper<FeedbackValue>(&Self::m_feedback),
                          MakeEnumChecker(nc::FEEDBACK_AUTO,
                                          "auto",
                                          nc::FEEDBACK_ACK,
                                          "ack",
                                          nc::FEEDBACK_CUMULATIVE,
                                          "cumulative",
                                          nc::FEEDBACK_DONE,
                                          "done"))
            .AddAttribute("ReportEvery",
                          "Cumulative reports follow the first N packets and then every so many; "
                          "1 is after every packet, and 0 lets the source decide.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_reportEvery),
                          MakeUintegerChecker<uint32_t>(0, nc::Report::WINDOW / 2))
            .AddAttribute("DataRate",
                          "The bit rate of the slowest link that the data crosses.",
                          DataRateValue(DataRate("6Mb/s")),
                          MakeDataRateAccessor(&Self::m_dataRate),
                          MakeDataRateChecker())
            .AddAttribute("AccessTime",
                          "What a frame costs on that link beyond its bits. The default is the "
                          "mean wait and the preamble of 802.11a.",
                          TimeValue(MicroSeconds(125)),
                          MakeTimeAccessor(&Self::m_accessTime),
                          MakeTimeChecker(Seconds(0), Seconds(1)))
            .AddAttribute("Patience",
                          "A sink is given up on after so many packets of a generation without "
                          "a report of progress. 0 means 1000 + 50 N + 30 ReportEvery, "
                          "or more if reports may take longer than that.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_patience),
                          MakeUintegerChecker<uint32_t>(0, 1 << 30))
            .AddAttribute("DiscoveryPackets",
                          "With no list of sinks, the first generation goes on until so many "
                          "packets have brought no new one.",
                          UintegerValue(200),
                          MakeUintegerAccessor(&Self::m_discoveryPackets),
                          MakeUintegerChecker<uint32_t>(0, 100'000))
            .AddTraceSource("Tx",
                            "A data packet is sent.",
                            MakeTraceSourceAccessor(&Self::m_txTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("ReportRx",
                            "A report is taken in.",
                            MakeTraceSourceAccessor(&Self::m_reportRxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Drop",
                            "A datagram is dropped as malformed, foreign or impossible.",
                            MakeTraceSourceAccessor(&Self::m_dropTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("GiveUp",
                            "The source stops waiting for a sink.",
                            MakeTraceSourceAccessor(&Self::m_giveUpTrace),
                            "ns3::CodedBroadcastSource::SinkTracedCallback")
            .AddTraceSource("TakeBack",
                            "A sink that was given up on has reported progress.",
                            MakeTraceSourceAccessor(&Self::m_takeBackTrace),
                            "ns3::CodedBroadcastSource::SinkTracedCallback")
            .AddTraceSource("Finished",
                            "The source has nothing left to send.",
                            MakeTraceSourceAccessor(&Self::m_finishedTrace),
                            "ns3::CodedBroadcastSource::FinishedTracedCallback");
    return tid;
}

} // namespace ns3

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-sink.h"

#include "../algebra/split-mix.h"
#include "../link/sockets.h"
#include "../protocol/receiver.h"
#include "output-file.h"

#include "ns3/boolean.h"
#include "ns3/inet-socket-address.h"
#include "ns3/log.h"
#include "ns3/nc-headers.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <stdexcept>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastSink");
NS_OBJECT_ENSURE_REGISTERED(CodedBroadcastSink);

TypeId
CodedBroadcastSink::GetTypeId()
{
    using Self = CodedBroadcastSink;
    static TypeId tid =
        TypeId("ns3::CodedBroadcastSink")
            .SetParent<Application>()
            .SetGroupName("CodedBroadcast")
            .AddConstructor<Self>()
            .AddAttribute("Local",
                          "The socket address to listen on; for IPv6, that of the group.",
                          AddressValue(InetSocketAddress(Ipv4Address::GetAny(), nc::DEFAULT_PORT)),
                          MakeAddressAccessor(&Self::m_local),
                          MakeAddressChecker())
            .AddAttribute("TransferId",
                          "That of the source. Packets of other transfers are dropped.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_transfer),
                          MakeUintegerChecker<uint16_t>())
            .AddAttribute("FeedbackChannel",
                          "That of the source. It is needed only if it is out of band.",
                          PointerValue(),
                          MakePointerAccessor(&Self::m_channel),
                          MakePointerChecker<CodedBroadcastFeedbackChannel>())
            .AddAttribute("BroadcastReports",
                          "Whether reports to a source on the sink's own IPv4 subnet are "
                          "broadcast, which spares them ARP and MAC acknowledgements.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_broadcastReports),
                          MakeBooleanChecker())
            .AddAttribute("KeepData",
                          "Whether to keep the decoded data in memory, for GetData().",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_keepData),
                          MakeBooleanChecker())
            .AddAttribute("OutputFile",
                          "A file for the decoded data. Until it is whole, its name ends in .part.",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_outputPath),
                          MakeStringChecker())
            .AddTraceSource("Rx",
                            "A data packet of this transfer is received.",
                            MakeTraceSourceAccessor(&Self::m_rxTrace),
                            "ns3::Packet::AddressTracedCallback")
            .AddTraceSource("NotInnovative",
                            "A received packet is of no use to the decoder, or comes after it "
                            "has finished that generation.",
                            MakeTraceSourceAccessor(&Self::m_notInnovativeTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Drop",
                            "A datagram is dropped as malformed, foreign or inconsistent.",
                            MakeTraceSourceAccessor(&Self::m_dropTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("ReportTx",
                            "A report is sent.",
                            MakeTraceSourceAccessor(&Self::m_reportTxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Decoded",
                            "A generation is decoded.",
                            MakeTraceSourceAccessor(&Self::m_decodedTrace),
                            "ns3::CodedBroadcastSink::DecodedTracedCallback")
            .AddTraceSource("Complete",
                            "The whole transfer is decoded.",
                            MakeTraceSourceAccessor(&Self::m_completeTrace),
                            "ns3::CodedBroadcastSink::CompleteTracedCallback");
    return tid;
}

CodedBroadcastSink::CodedBroadcastSink() = default;
CodedBroadcastSink::~CodedBroadcastSink() = default;

void
CodedBroadcastSink::DoDispose()
{
    StopApplication();
    m_socket = nullptr;
    m_channel = nullptr;
    Application::DoDispose();
}

bool
CodedBroadcastSink::IsComplete() const
{
    return m_receiver && m_receiver->IsComplete();
}

std::vector<std::pair<uint64_t, uint64_t>>
CodedBroadcastSink::GetMissing() const
{
    if (!m_receiver || !m_receiver->GetLayout())
    {
        return {{0, UINT64_MAX}};
    }
    const nc::Layout& layout = *m_receiver->GetLayout();
    auto ranges = m_receiver->GetMissing();
    for (auto& [first, end] : ranges)
    {
        first = layout.GetOffset(first);
        end = std::min(layout.GetOffset(end), layout.length);
    }
    return ranges;
}

std::vector<uint8_t>
CodedBroadcastSink::GetData() const
{
    if (!m_keepData)
    {
        throw std::logic_error("CodedBroadcastSink::GetData() needs the KeepData attribute");
    }
    std::vector<uint8_t> data;
    for (const auto& [offset, bytes] : m_kept)
    {
        data.resize(offset);
        data.insert(data.end(), bytes.begin(), bytes.end());
    }
    return data;
}

bool
CodedBroadcastSink::IsInBand() const
{
    return !m_channel || m_channel->m_inBand;
}

void
CodedBroadcastSink::StartApplication()
{
    NS_LOG_FUNCTION(this);
    m_receiver = std::make_unique<nc::Receiver>(GetNode()->GetId(), m_transfer);
    if (!m_outputPath.empty())
    {
        m_output = std::make_unique<nc::OutputFile>(m_outputPath);
    }
    m_socket = nc::OpenSocket(GetNode(), m_local);
    m_socket->SetRecvPktInfo(true);
    m_socket->SetRecvCallback(MakeCallback(&CodedBroadcastSink::HandleRead, this));
    if (!IsInBand())
    {
        m_channel->m_sinks[GetNode()->GetId()] = MakeCallback(&CodedBroadcastSink::Answer, this);
    }
}

void
CodedBroadcastSink::StopApplication()
{
    NS_LOG_FUNCTION(this);
    if (m_socket && !IsInBand())
    {
        m_channel->m_sinks.erase(GetNode()->GetId());
    }
    m_slotEvent.Cancel();
    m_helloEvent.Cancel();
    m_uplink.reset();
    nc::CloseSocket(m_socket);
}

void
CodedBroadcastSink::HandleRead(Ptr<Socket> socket)
{
    Address from;
    while (const auto packet = socket->RecvFrom(from))
    {
        HandlePacket(packet, from);
    }
}

void
CodedBroadcastSink::HandlePacket(Ptr<Packet> packet, const Address& from)
{
    using Outcome = nc::Receiver::Outcome;
    nc::DataHeader header;
    const nc::Data& data = header.Get();
    Outcome outcome = Outcome::FOREIGN;
    if (const uint32_t headerSize = packet->PeekHeader(header))
    {
        const uint32_t expected = headerSize + data.layout.GetPayloadSize();
        const uint32_t size = packet->GetSize();
        m_payload.resize(size == nc::PADDED_SIZE ? std::min(size, expected) : size);
        packet->CopyData(m_payload.data(), m_payload.size());
        outcome =
            m_receiver->Receive(data, m_payload.data() + headerSize, m_payload.size() - headerSize);
    }
    if (outcome == Outcome::FOREIGN || outcome == Outcome::INCONSISTENT ||
        outcome == Outcome::CORRUPT)
    {
        NS_LOG_WARN("dropping a datagram of " << packet->GetSize() << " bytes");
        ++m_dropped;
        m_dropTrace(packet);
        return;
    }

    NS_LOG_LOGIC("received " << header);
    m_rxTrace(packet, from);
    if (outcome == Outcome::USELESS)
    {
        m_notInnovativeTrace(packet);
    }
    else if (outcome == Outcome::DECODED)
    {
        Deliver(data.generation);
    }

    if (!m_uplink && IsInBand())
    {
        m_uplink = std::make_unique<nc::Uplink>(m_socket, *packet, from, m_broadcastReports);
    }
    if (data.poll)
    {
        BookSlot(*data.poll);
    }
    if (data.discovering && !m_polled)
    {
        SeekAttention();
    }
}

void
CodedBroadcastSink::Deliver(uint32_t generation)
{
    NS_LOG_INFO("decoded generation " << generation);
    const uint64_t offset = m_receiver->GetLayout()->GetOffset(generation);
    const auto bytes = m_receiver->TakeDecoded();
    if (m_keepData)
    {
        m_kept[offset] = bytes;
    }
    if (m_output)
    {
        m_output->Write(offset, bytes);
    }
    m_decodedTrace(offset, bytes);
    if (IsComplete())
    {
        if (m_output)
        {
            m_output->Complete();
        }
        m_completeTrace();
    }
}

void
CodedBroadcastSink::BookSlot(const nc::Poll& poll)
{
    const auto own = std::lower_bound(poll.users.begin(), poll.users.end(), GetNode()->GetId());
    if (own == poll.users.end() || *own != GetNode()->GetId())
    {
        return;
    }
    // A later packet times the same round better. A new round means that the last is overdue.
    const bool waiting = !m_slotEvent.IsExpired();
    m_slotEvent.Cancel();
    if (waiting && (poll.generation != m_booked.generation || poll.horizon != m_booked.horizon))
    {
        UseSlot();
    }
    m_booked = {poll.generation, poll.horizon, poll.feedback, {}};
    const uint64_t slot = own - poll.users.begin();
    m_slotEvent = Simulator::Schedule(MicroSeconds(poll.delayUs + slot * poll.slotUs),
                                      &CodedBroadcastSink::UseSlot,
                                      this);
}

void
CodedBroadcastSink::UseSlot()
{
    Answer(m_booked);
}

void
CodedBroadcastSink::Answer(const nc::Poll& poll)
{
    m_polled = true;
    m_helloEvent.Cancel();
    if (const auto report = m_receiver->Answer(poll))
    {
        Send(*report);
    }
}

void
CodedBroadcastSink::SeekAttention()
{
    if (m_unknownFor++ < m_nextHello || !m_helloEvent.IsExpired())
    {
        return;
    }
    m_nextHello = m_unknownFor + 16 + m_unknownFor / 4;
    // Hellos have no slots. A hash of the node id spreads them over the time of some 30 packets.
    const double spread =
        IsInBand() ? 0.05 * nc::SplitMix(GetNode()->GetId()).UniformAt(m_unknownFor) : 0;
    m_helloEvent =
        Simulator::Schedule(Seconds(spread), &CodedBroadcastSink::Send, this, m_receiver->Hello());
}

void
CodedBroadcastSink::Send(const nc::Report& report)
{
    const nc::ReportHeader header(report);
    const auto packet = Create<Packet>();
    packet->AddHeader(header);
    NS_LOG_LOGIC("sending " << header);
    ++m_reports;
    m_reportTxTrace(packet);
    if (IsInBand())
    {
        m_uplink->Send(*packet);
    }
    else
    {
        m_channel->Carry(report.user, packet);
    }
}

} // namespace ns3

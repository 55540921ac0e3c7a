/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-source.h"

#include "../link/pacer.h"
#include "../link/sockets.h"
#include "../link/wifi-roles.h"
#include "../loss/data-tag.h"
#include "../protocol/notice.h"
#include "../protocol/sender.h"
#include "../protocol/stopwatch.h"
#include "../wire/rules.h"
#include "source-data.h"

#include "ns3/log.h"
#include "ns3/nc-headers.h"
#include "ns3/packet-socket-address.h"
#include "ns3/simulator.h"

#include <stdexcept>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastSource");

namespace
{

/// In band, a sink gets at least this long before it is given up on: ARP retries for 3 seconds.
constexpr double LEAST_PATIENCE_SECONDS = 3.5;

/// The bytes that Wi-Fi's LLC and MAC add to a frame; other links add fewer.
constexpr uint32_t LINK_OVERHEAD = 36;

/// About the least that a data header takes, and the most that a report does beside its bitmap.
constexpr uint32_t HEADER_BYTES = 16;

/// @return whether \p packet is one report and nothing more; if so, \p header has it
bool
ReadReport(const Packet& packet, nc::ReportHeader& header)
{
    const uint32_t size = packet.PeekHeader(header);
    return size > 0 && (size == packet.GetSize() || packet.GetSize() == nc::PADDED_SIZE);
}

} // namespace

CodedBroadcastSource::CodedBroadcastSource()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

CodedBroadcastSource::~CodedBroadcastSource() = default;

void
CodedBroadcastSource::DoDispose()
{
    StopApplication();
    m_pacer.reset();
    m_socket = nullptr;
    m_device = nullptr;
    Application::DoDispose();
}

void
CodedBroadcastSource::SetData(std::vector<uint8_t> data)
{
    if (m_sender)
    {
        throw std::logic_error(
            "CodedBroadcastSource::SetData() comes too late: the source has started");
    }
    m_data = std::make_unique<nc::SourceData>(std::move(data));
}

void
CodedBroadcastSource::AddSink(Ptr<Node> node)
{
    if (m_sender)
    {
        throw std::logic_error(
            "CodedBroadcastSource::AddSink() comes too late: the source has started");
    }
    m_sinks.push_back(node->GetId());
}

void
CodedBroadcastSource::SetDevice(Ptr<NetDevice> device)
{
    m_device = device;
}

std::vector<uint8_t>
CodedBroadcastSource::ReadData(uint64_t offset, uint32_t size) const
{
    if (!m_data)
    {
        throw std::logic_error("CodedBroadcastSource::ReadData() needs the source to have started");
    }
    std::vector<uint8_t> bytes(size);
    m_data->Read(offset, bytes);
    return bytes;
}

bool
CodedBroadcastSource::IsFinished() const
{
    return m_finished;
}

std::vector<uint32_t>
CodedBroadcastSource::GetUnconfirmedSinks() const
{
    return m_sender ? m_sender->GetUnconfirmed() : m_sinks;
}

int64_t
CodedBroadcastSource::AssignStreams(int64_t stream)
{
    int64_t used = m_scheme->AssignStreams(stream);
    m_random->SetStream(stream + used++);
    return used + m_channel->AssignStreams(stream + used);
}

void
CodedBroadcastSource::StartApplication()
{
    NS_LOG_FUNCTION(this);
    if (!m_scheme || !m_channel || m_dataRate.GetBitRate() == 0)
    {
        throw std::invalid_argument(
            "a CodedBroadcastSource needs a Scheme, a FeedbackChannel and a DataRate above 0");
    }
    Connect();
    Configure();
    for (const uint32_t node : m_sinks)
    {
        m_channel->GetUser(node);
    }
    m_channel->m_transfer = m_transfer;
    m_channel->m_source = MakeCallback(&CodedBroadcastSource::HandleReport, this);
    m_pacer = std::make_unique<nc::Pacer>(m_device,
                                          m_transfer,
                                          MakeCallback(&CodedBroadcastSource::Step, this));
    m_started = Simulator::Now();
    // After this instant's other events, so that sinks which start with the source are listening.
    m_pacer->Start();
}

void
CodedBroadcastSource::StopApplication()
{
    NS_LOG_FUNCTION(this);
    if (m_pacer)
    {
        m_pacer->Cancel();
        m_channel->m_source.Nullify();
    }
    nc::CloseSocket(m_socket);
}

void
CodedBroadcastSource::Connect()
{
    const bool raw = PacketSocketAddress::IsMatchingType(m_remote);
    if (raw && !m_device && PacketSocketAddress::ConvertFrom(m_remote).IsSingleDevice())
    {
        m_device =
            GetNode()->GetDevice(PacketSocketAddress::ConvertFrom(m_remote).GetSingleDevice());
    }
    m_socket = nc::OpenSocket(GetNode(), nc::GetReportAddress(m_remote));
    m_socket->SetRecvCallback(MakeCallback(&CodedBroadcastSource::HandleRead, this));
    m_device = m_device ? m_device : nc::ChooseDevice(GetNode(), m_remote);
    if (!m_device)
    {
        return;
    }
    if (m_device->GetNode() != GetNode())
    {
        throw std::invalid_argument("the device of a CodedBroadcastSource must be on its own node");
    }
    if (raw)
    {
        auto remote = PacketSocketAddress::ConvertFrom(m_remote);
        remote.SetSingleDevice(m_device->GetIfIndex());
        m_remote = remote;
    }
    else
    {
        m_socket->BindToNetDevice(m_device);
    }
    if (m_packetSize + HEADER_BYTES + nc::GetNetworkOverhead(m_remote) > m_device->GetMtu())
    {
        throw std::invalid_argument("a PacketSize of " + std::to_string(m_packetSize) +
                                    " bytes and its headers exceed the MTU of " +
                                    std::to_string(m_device->GetMtu()));
    }
}

void
CodedBroadcastSource::Configure()
{
    if (m_packetSize == 0 && (m_data || !m_inputFile.empty()))
    {
        throw std::invalid_argument("a PacketSize of 0 cannot carry a file or a buffer");
    }
    if (!m_data)
    {
        m_data =
            m_inputFile.empty()
                ? std::make_unique<nc::SourceData>(m_maxBytes, m_random->GetInteger(0, INT32_MAX))
                : std::make_unique<nc::SourceData>(m_inputFile);
    }
    nc::SenderConfig config;
    config.scheme = m_scheme;
    config.transfer = m_transfer;
    config.layout = {m_data->GetSize(), m_packetSize, m_generationSize, m_fieldSize};
    config.feedback = {m_feedback, m_reportEvery, m_channel->m_inBand};
    const double interval = GetAirTime(m_packetSize + HEADER_BYTES, m_accessTime).GetSeconds();
    config.feedback.slotCost = GetReportSlot(m_generationSize).GetSeconds() / interval;
    const double silence =
        (m_channel->m_inBand ? LEAST_PATIENCE_SECONDS : 0) + 2 * m_channel->m_delay.GetSeconds();
    config.leastPatience = std::min(silence / interval, 1e7);
    config.sinks = m_sinks;
    config.patience = m_patience;
    config.discoveryPackets = m_discoveryPackets;
    config.read = [this](uint64_t offset, auto& bytes) { m_data->Read(offset, bytes); };
    config.absence = [this](uint32_t node, bool absent) {
        (absent ? m_giveUpTrace : m_takeBackTrace)(node);
    };
    m_sender = std::make_unique<nc::Sender>(std::move(config));
}

Time
CodedBroadcastSource::GetAirTime(uint32_t bytes, Time access) const
{
    return access + m_dataRate.CalculateBytesTxTime(bytes + nc::GetNetworkOverhead(m_remote) +
                                                    LINK_OVERHEAD);
}

Time
CodedBroadcastSource::GetReportSlot(uint32_t bits) const
{
    // A report in its own slot needs no backoff. One that is not a broadcast is acknowledged, and
    // so is a station's broadcast, which travels to the access point as a unicast.
    const bool acknowledged = !nc::IsIpv4Broadcast(m_remote) || nc::IsInfrastructure(m_device);
    const Time access = m_accessTime * (acknowledged ? 14 : 6) / 10;
    return GetAirTime(HEADER_BYTES + std::min(bits, nc::Report::WINDOW) / 8, access);
}

void
CodedBroadcastSource::Step()
{
    if (!m_channel->m_inBand && m_sender->GetCountdown() == 0)
    {
        for (const nc::Poll& poll : m_sender->GetPolls())
        {
            m_channel->Announce(poll);
        }
    }
    if (!m_sender->IsFinished())
    {
        SendNext();
        return;
    }
    NS_LOG_INFO("finished after " << m_sender->GetCounters().sent << " packets");
    m_finished = true;
    StopApplication();
    m_finishedTrace();
}

void
CodedBroadcastSource::SendNext()
{
    nc::DataTag tag;
    tag.transfer = m_transfer;
    tag.sequence = m_sender->GetCounters().sent;
    nc::Data data = m_sender->Next();
    const auto& payload = m_sender->GetPayload();
    const auto airTime = [&] {
        return GetAirTime(payload.size() + nc::DataHeader(data).GetSerializedSize(), m_accessTime);
    };

    Time pause;
    const uint32_t countdown = m_sender->GetCountdown();
    if (m_channel->m_inBand && countdown < nc::POLL_LEAD && !m_sender->GetPolls()[0].users.empty())
    {
        data.poll = m_sender->GetPolls()[0];
        const bool bitmap = data.poll->feedback == nc::FEEDBACK_CUMULATIVE;
        data.poll->slotUs = GetReportSlot(bitmap ? data.poll->horizon : 0).GetMicroSeconds();
        // A sink times its slot from the last packet it heard. The guard allows for the backoff
        // of those after it, so that the first slot does not begin before the last packet ends.
        const Time guard = m_accessTime + MicroSeconds(1);
        data.poll->delayUs =
            std::min<int64_t>((airTime() * countdown + guard).GetMicroSeconds(), UINT32_MAX);
        if (countdown == 0)
        {
            pause = guard + MicroSeconds(uint64_t{data.poll->slotUs} * data.poll->users.size());
        }
    }
    m_pacer->Wait(tag.sequence, airTime(), pause);

    const auto packet =
        payload.empty() ? Create<Packet>() : Create<Packet>(payload.data(), payload.size());
    const nc::DataHeader header(std::move(data));
    packet->AddHeader(header);
    packet->AddByteTag(tag);
    NS_LOG_LOGIC("sending " << header);
    m_txTrace(packet);
    Transmit(*packet);
}

void
CodedBroadcastSource::Transmit(const Packet& packet)
{
    const std::string node = "node " + std::to_string(GetNode()->GetId());
    const uint32_t mtu = m_device ? m_device->GetMtu() : nc::GetLeastMtu(GetNode());
    if (packet.GetSize() + nc::GetNetworkOverhead(m_remote) > mtu)
    {
        nc::NoticeOnce(m_toldOfFragments,
                       node +
                           " sends a packet that, with its headers, exceeds the MTU, which changes "
                           "the loss rate: lower the packet size");
    }
    if (m_socket->SendTo(packet.Copy(), 0, m_remote) < 0)
    {
        const std::string text =
            node + " cannot send coded broadcast data: " + nc::DescribeError(m_socket);
        if (m_sender->GetCounters().sent == 1)
        {
            throw std::runtime_error(text);
        }
        nc::NoticeOnce(m_toldOfFailure, text);
    }
}

void
CodedBroadcastSource::HandleRead(Ptr<Socket> socket)
{
    while (const auto packet = socket->Recv())
    {
        // Only sound reports may advance the channel's erasure process.
        nc::ReportHeader header;
        if (ReadReport(*packet, header) && m_sender->Expects(header.Get()))
        {
            m_channel->Carry(header.Get().user, packet);
        }
        else
        {
            HandleReport(packet);
        }
    }
}

void
CodedBroadcastSource::HandleReport(Ptr<const Packet> report)
{
    nc::ReportHeader header;
    const bool whole = ReadReport(*report, header);
    const nc::Stopwatch stopwatch;
    if (whole && m_sender->Receive(header.Get()))
    {
        m_sender->ChargeReports(stopwatch.GetUs());
        NS_LOG_LOGIC("received " << header);
        m_reportRxTrace(report);
    }
    else
    {
        NS_LOG_WARN("dropping a datagram of " << report->GetSize() << " bytes");
        ++m_dropped;
        m_dropTrace(report);
    }
}

} // namespace ns3

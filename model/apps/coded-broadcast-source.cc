/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-source.h"

#include "local-node.h"
#include "sending-part.h"
#include "source-data.h"

#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(CodedBroadcastSource);

TypeId
CodedBroadcastSource::GetTypeId()
{
    using Self = CodedBroadcastSource;
    static TypeId tid = [] {
        TypeId type =
            TypeId("ns3::CodedBroadcastSource")
                .SetParent<Application>()
                .SetGroupName("CodedBroadcast")
                .AddConstructor<Self>()
                .AddAttribute(
                    "MaxBytes",
                    "How many pseudo-random bytes to send. If PacketSize is 0, how many packets.",
                    UintegerValue(32768),
                    MakeUintegerAccessor(&Self::m_maxBytes),
                    MakeUintegerChecker<uint64_t>(0, INT64_MAX))
                .AddAttribute("InputFile",
                              "A file to send in place of pseudo-random bytes.",
                              StringValue(""),
                              MakeStringAccessor(&Self::m_inputFile),
                              MakeStringChecker());
        const nc::PartAccessors<nc::SendingPart> part(&Self::m_sending);
        type.AddAttribute("PacketSize",
                          "Bytes of data per packet; 0 sends coefficients only.",
                          UintegerValue(1024),
                          part.Attribute<UintegerValue>(&nc::SendingPart::transfer,
                                                        &nc::TransferSettings::packetSize),
                          MakeUintegerChecker<uint32_t>(0, nc::MAX_PACKET_SIZE))
            .AddAttribute(
                "GenerationSize",
                "N, the number of packets that are coded together. With 0 the source chooses it, "
                "from the length of the data, the number of sinks and the memory needed.",
                UintegerValue(32),
                part.Attribute<UintegerValue>(&nc::SendingPart::transfer,
                                              &nc::TransferSettings::packets),
                MakeUintegerChecker<uint32_t>(0, nc::MAX_PACKETS))
            .AddAttribute(
                "FieldSize",
                "q, the number of elements of the field. With 0 the source chooses it, from the "
                "scheme and the number of sinks.",
                UintegerValue(0),
                part.Attribute<UintegerValue>(&nc::SendingPart::transfer,
                                              &nc::TransferSettings::fieldSize),
                MakeUintegerChecker<uint32_t>(0, 65536));
        nc::SendingPart::Declare(type, part, "Drop");
        return type;
    }();
    return tid;
}

CodedBroadcastSource::CodedBroadcastSource()
    : m_random(CreateObject<UniformRandomVariable>()),
      m_sending(std::make_unique<nc::SendingPart>(*this))
{
}

CodedBroadcastSource::~CodedBroadcastSource() = default;

void
CodedBroadcastSource::DoDispose()
{
    m_sending->Dispose();
    Application::DoDispose();
}

void
CodedBroadcastSource::SetData(std::vector<uint8_t> data)
{
    m_sending->RequireUnstarted("CodedBroadcastSource::SetData()");
    m_data = std::make_unique<nc::SourceData>(std::move(data));
}

void
CodedBroadcastSource::AddSink(Ptr<Node> node)
{
    m_sending->AddSink(node);
}

void
CodedBroadcastSource::SetDevice(Ptr<NetDevice> device)
{
    m_sending->link.device = device;
}

Ptr<NetDevice>
CodedBroadcastSource::GetDevice() const
{
    return m_sending->GetDevice();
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
    return m_sending->IsFinished();
}

std::vector<uint32_t>
CodedBroadcastSource::GetUnconfirmedSinks() const
{
    return m_sending->GetUnconfirmed();
}

nc::SenderStats
CodedBroadcastSource::GetStats() const
{
    return m_sending->GetStats();
}

int64_t
CodedBroadcastSource::AssignStreams(int64_t stream)
{
    int64_t used = m_sending->transfer.scheme->AssignStreams(stream);
    m_random->SetStream(stream + used++);
    return used + m_sending->link.channel->AssignStreams(stream + used);
}

void
CodedBroadcastSource::StartApplication()
{
    if (!nc::IsLocal(GetNode()))
    {
        return;
    }
    if (m_sending->transfer.packetSize == 0 && (m_data || !m_inputFile.empty()))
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
    m_sending->transfer.length = m_data->GetSize();
    const auto read = [this](uint64_t offset, auto& bytes) { m_data->Read(offset, bytes); };
    const uint32_t content = m_data->Identify(m_sending->transfer.Resolve().GetLayout());
    m_sending->Prepare(nc::Supply::Reading(content, read));
    m_sending->Start();
}

void
CodedBroadcastSource::StopApplication()
{
    m_sending->Stop();
}

} // namespace ns3

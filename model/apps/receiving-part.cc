/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "receiving-part.h"

#include "ns3/boolean.h"
#include "ns3/string.h"

#include <stdexcept>

namespace ns3::nc
{

void
ReceivingPart::Declare(PartAttributes& part)
{
    using Self = ReceivingPart;
    part.Add("KeepData",
             "Whether to keep the decoded data in memory, for GetData().",
             BooleanValue(false),
             MakeBooleanAccessor(&Self::m_keepData),
             MakeBooleanChecker())
        .Add("OutputFile",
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
    AddUplinkAttributes(part);
}

void
ReceivingPart::Start(Ptr<Node> node)
{
    m_receiver.emplace(node->GetId(), transfer);
    if (!m_outputPath.empty())
    {
        m_output.emplace(m_outputPath);
    }
    Listener::Events events;
    events.received = [this](auto packet, auto& from, const Data& data, Receiver::Outcome outcome) {
        m_rxTrace(packet, from);
        if (outcome == Receiver::Outcome::USELESS)
        {
            m_notInnovativeTrace(packet);
        }
        else if (outcome == Receiver::Outcome::DECODED)
        {
            Deliver(data.generation);
        }
    };
    events.reported = [this](Ptr<const Packet> packet) {
        ++m_reports;
        m_reportTxTrace(packet);
    };
    events.dropped = [this](Ptr<const Packet> packet, DropReason reason) {
        ++m_dropped[reason];
        m_dropTrace(packet);
    };
    m_listener.emplace(node, *this, *this, *m_receiver, std::move(events));
}

void
ReceivingPart::Stop()
{
    if (m_listener)
    {
        m_listener->Stop();
    }
}

void
ReceivingPart::Dispose()
{
    Stop();
    m_listener.reset();
    channel = nullptr;
}

ReceiverStats
ReceivingPart::GetStats() const
{
    ReceiverStats stats = m_receiver ? m_receiver->GetStats() : ReceiverStats();
    stats.reports = m_reports;
    stats.dropped = m_dropped;
    return stats;
}

std::vector<std::pair<uint64_t, uint64_t>>
ReceivingPart::GetMissing() const
{
    if (!m_receiver || !m_receiver->GetLayout())
    {
        return {{0, UINT64_MAX}};
    }
    const Layout& layout = *m_receiver->GetLayout();
    auto ranges = m_receiver->GetMissing();
    for (auto& [first, end] : ranges)
    {
        first = layout.GetOffset(first);
        end = std::min(layout.GetOffset(end), layout.length);
    }
    return ranges;
}

std::vector<uint8_t>
ReceivingPart::GetData() const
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

void
ReceivingPart::Deliver(uint32_t generation)
{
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
    if (m_receiver->IsComplete())
    {
        if (m_output)
        {
            m_output->Complete();
        }
        m_completeTrace();
    }
}

} // namespace ns3::nc

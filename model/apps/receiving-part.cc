/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "receiving-part.h"

#include "../protocol/notice.h"
#include "coded-broadcast-source.h"
#include "start-count.h"

#include "ns3/boolean.h"
#include "ns3/node-list.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3::nc
{
namespace
{

/**
 * A sink may write the file that another transfer's source will pass on later. It must not write
 * the file of its own source, or of one that has started.
 * @param transfer the sink's TransferId; none for a relay
 * @return the files that the sink must not write
 */
std::vector<std::string>
ListInputFiles(std::optional<uint16_t> transfer)
{
    std::vector<std::string> all;
    std::vector<std::string> ownOrStarted;
    bool hearsSource = false; // If it hears a relay, any source may be its own.
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNApplications(); ++i)
        {
            if (const auto source = DynamicCast<CodedBroadcastSource>((*node)->GetApplication(i)))
            {
                StringValue file;
                source->GetAttribute("InputFile", file);
                all.push_back(file.Get());
                const bool own = transfer == SubscribeTo(source).transfer;
                hearsSource = hearsSource || own;
                if (own || source->GetStats().content != 0)
                {
                    ownOrStarted.push_back(file.Get());
                }
            }
        }
    }
    return hearsSource ? ownOrStarted : all;
}

} // namespace

Subscription
SubscribeTo(Ptr<Application> parent)
{
    AddressValue remote;
    UintegerValue transfer;
    PointerValue channel;
    if (!parent || !parent->GetAttributeFailSafe("Remote", remote) ||
        !parent->GetAttributeFailSafe("TransferId", transfer) ||
        !parent->GetAttributeFailSafe("FeedbackChannel", channel))
    {
        throw std::invalid_argument("a parent is a CodedBroadcastSource or a CodedBroadcastRelay");
    }
    return {GetListeningAddress(remote.Get()),
            static_cast<uint16_t>(transfer.Get()),
            channel.Get<CodedBroadcastFeedbackChannel>()};
}

void
ReceivingPart::Declare(PartAttributes& part)
{
    using Self = ReceivingPart;
    part.Add("KeepData",
             "Whether to keep the decoded data in memory, for GetData().",
             BooleanValue(false),
             MakeBooleanAccessor(&Delivery::keepData),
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
        .AddTraceSource(
            "Drop",
            "A datagram that should be data is rejected. GetStats() counts the reasons.",
            MakeTraceSourceAccessor(&Self::m_dropTrace),
            "ns3::Packet::TracedCallback")
        .AddTraceSource("ReportTx",
                        "A report is sent.",
                        MakeTraceSourceAccessor(&Self::m_reportTxTrace),
                        "ns3::Packet::TracedCallback")
        .AddTraceSource("InOrder",
                        "The next bytes of the data are known. They may not have passed their "
                        "checksum yet. Connect this before the first packet arrives.",
                        MakeTraceSourceAccessor(&Delivery::inOrderTrace),
                        "ns3::CodedBroadcastSink::DecodedTracedCallback")
        .AddTraceSource("Decoded",
                        "A generation is decoded, and has passed its checksum.",
                        MakeTraceSourceAccessor(&Delivery::decodedTrace),
                        "ns3::CodedBroadcastSink::DecodedTracedCallback")
        .AddTraceSource("Complete",
                        "The whole transfer is decoded.",
                        MakeTraceSourceAccessor(&Delivery::completeTrace),
                        "ns3::CodedBroadcastSink::CompleteTracedCallback");
    AddUplinkAttributes(part);
}

void
ReceivingPart::AddParent(Ptr<Application> parent, bool overhears)
{
    if (m_receiver)
    {
        throw std::logic_error("a parent comes too late: the application has started");
    }
    SubscribeTo(parent);
    m_parents.emplace_back(parent, overhears);
}

std::vector<Ptr<Application>>
ReceivingPart::GetParents() const
{
    std::vector<Ptr<Application>> parents;
    for (const auto& [parent, overheard] : m_parents)
    {
        if (!overheard)
        {
            parents.push_back(parent);
        }
    }
    return parents;
}

void
ReceivingPart::Start(Ptr<Node> node)
{
    if (local.IsInvalid() && m_parents.empty())
    {
        throw std::invalid_argument("a relay needs a parent: call AddParent()");
    }
    if (!m_outputPath.empty())
    {
        output.emplace(m_outputPath,
                       ListInputFiles(m_parents.empty() ? std::optional(transfer) : std::nullopt));
    }
    m_receiver.emplace(node->GetId(), StartCount::Of(node).receivers++);
    Listener::Events events;
    events.received = [this](auto packet, auto& from, auto& data, auto payload, auto outcome) {
        HandlePacket(packet, from, data, payload, outcome);
    };
    events.reported = [this](Ptr<const Packet> packet) {
        ++m_reports;
        m_reportTxTrace(packet);
    };
    events.dropped = [this](Ptr<const Packet> packet, DropReason reason) { Drop(packet, reason); };
    if (!local.IsInvalid())
    {
        m_listeners.emplace_back(node, *this, *this, *m_receiver, events);
    }
    for (const auto& [parent, overheard] : m_parents)
    {
        Subscription subscription = SubscribeTo(parent);
        subscription.overhears = overheard;
        m_listeners.emplace_back(node, subscription, *this, *m_receiver, events);
    }
}

void
ReceivingPart::Drop(Ptr<const Packet> packet, DropReason reason)
{
    constexpr uint64_t MORE_THAN_STRAYS = 32;
    if (++m_dropped[reason] == MORE_THAN_STRAYS && reason == DropReason::OTHER_DATA)
    {
        Notice("node " + std::to_string(m_receiver->GetUser()) +
               " ignores a second block of data with the same TransferId: a sink takes one block, "
               "so install a new sink for each");
    }
    m_dropTrace(packet);
}

void
ReceivingPart::HandlePacket(Ptr<const Packet> packet,
                            const Address& from,
                            const Data& data,
                            const uint8_t* payload,
                            Receiver::Outcome outcome)
{
    using Outcome = Receiver::Outcome;
    const auto reason = Receiver::GetDropReason(outcome);
    if (reason)
    {
        Drop(packet, *reason);
    }
    if (reason && outcome != Outcome::CORRUPT)
    {
        return;
    }
    if (const std::pair identity(data.GetContent(), data.layout); !(m_begun == identity))
    {
        m_begun = identity;
        Begin(data.layout);
        if (onBegin)
        {
            onBegin();
        }
    }
    if (outcome == Outcome::PROBE)
    {
        return;
    }
    if (!reason)
    {
        m_rxTrace(packet, from);
    }
    const Bytes decoded = m_receiver->TakeDecoded();
    switch (outcome)
    {
    case Outcome::INNOVATIVE:
        TakePackets(data.generation, *m_receiver->FindDecoder(data.generation));
        break;
    case Outcome::DECODED:
        TakeGeneration(data.generation, decoded);
        break;
    case Outcome::CORRUPT:
        Discard(data.generation);
        break;
    default:
        m_notInnovativeTrace(packet);
    }
    if (onPacket)
    {
        onPacket(data, payload, outcome, decoded);
    }
}

void
ReceivingPart::Stop()
{
    for (Listener& listener : m_listeners)
    {
        listener.Stop();
    }
    output.reset();
}

void
ReceivingPart::Dispose()
{
    Stop();
    m_listeners.clear();
    m_parents.clear();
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

} // namespace ns3::nc

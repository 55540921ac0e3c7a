/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "receiving-part.h"

#include "../link/in-band-inlet.h"
#include "../link/listener.h"
#include "coded-broadcast-source.h"
#include "coded-broadcast-stream-source.h"
#include "local-node.h"
#include "start-count.h"

#include "ns3/boolean.h"
#include "ns3/node-list.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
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
ReadSubscription(Ptr<Application> parent)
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

Subscription
SubscribeTo(Ptr<Application> parent)
{
    if (DynamicCast<CodedBroadcastStreamSource>(parent))
    {
        throw std::invalid_argument(
            "a relay, or the sink of a transfer, cannot listen to a live stream: it works on "
            "generations of a known size, and a stream has none. Carry the stream over routers "
            "with SetGroup(), or join two streams by the OutputPort of a sink");
    }
    return ReadSubscription(parent);
}

struct ReceivingPart::Run
{
    Run(ReceivingPart& part, const Subscription& subscription)
        : inBand(!subscription.channel || Switchboard::Of(subscription.channel)->IsInBand()),
          inlet(OpenInlet(part, subscription)),
          listener(*part.m_receiver, subscription, inBand, MakeEvents(part)),
          driver(part.m_owner, listener, *inlet)
    {
    }

    std::unique_ptr<Inlet> OpenInlet(ReceivingPart& part, const Subscription& subscription)
    {
        const auto node = part.m_owner.GetNode();
        const auto onError = [&part](const std::string& error) {
            part.NoticeOnce("cannot send a report to the source: " + error);
        };
        const auto onPoll = [this, &part](const FreePoll& poll) {
            // A watcher may make the node drop the application.
            const Ptr<Object> alive(&part.m_owner);
            listener.TakeFreePoll(poll, Simulator::Now());
            driver.Run();
        };
        if (inBand)
        {
            return std::make_unique<InBandInlet>(node,
                                                 subscription,
                                                 part.m_broadcastReports,
                                                 onError);
        }
        return std::make_unique<OutOfBandInlet>(node, subscription, onPoll);
    }

    Listener::Events MakeEvents(ReceivingPart& part)
    {
        Listener::Events events;
        events.received = [this, &part](auto& datagram, auto& data, auto payload, auto outcome) {
            if (!Receiver::GetDropReason(outcome))
            {
                inlet->NoteSender(datagram);
            }
            part.HandlePacket(datagram, data, payload, outcome);
        };
        events.reported = [&part](Ptr<const Packet> packet) {
            ++part.m_reports;
            part.m_reportTxTrace(packet);
        };
        events.dropped = [&part](auto packet, DropReason reason) { part.Drop(packet, reason); };
        events.confirmed = [&part] { part.HandleReceipt(); };
        return events;
    }

    bool inBand;
    std::unique_ptr<Inlet> inlet;
    Listener listener;
    Driver driver;
};

ReceivingPart::ReceivingPart(Application& owner)
    : m_owner(owner),
      m_queue(owner, delivery)
{
}

ReceivingPart::~ReceivingPart() = default;

void
ReceivingPart::Declare(TypeId type, const PartAccessors<ReceivingPart>& part)
{
    using Self = ReceivingPart;
    type.AddAttribute("KeepData",
                      "Whether to keep the decoded data in memory, for GetData().",
                      BooleanValue(false),
                      part.Attribute<BooleanValue>(&Self::delivery, &Delivery::keepData),
                      MakeBooleanChecker())
        .AddAttribute("OutputFile",
                      "A file for the decoded data. Until it is whole, its name ends in .part.",
                      StringValue(""),
                      part.Attribute<StringValue>(&Self::m_outputPath),
                      MakeStringChecker())
        .AddAttribute(
            "BroadcastReports",
            "Whether reports to a source on the sink's own link are broadcast. With auto they "
            "are on an ad hoc radio, and where the sink has no route to the source.",
            ChoiceValue(),
            part.Attribute<BooleanValue>(&Self::m_broadcastReports),
            Create<ChoiceChecker>())
        .AddTraceSource("Rx",
                        "A data packet of this transfer is received.",
                        part.Trace(&Self::m_rxTrace),
                        "ns3::Packet::AddressTracedCallback")
        .AddTraceSource("NotInnovative",
                        "A received packet is of no use to the decoder, or comes after it "
                        "has finished that generation.",
                        part.Trace(&Self::m_notInnovativeTrace),
                        "ns3::Packet::TracedCallback")
        .AddTraceSource(
            "Drop",
            "A datagram that should be data is rejected. GetStats() counts the reasons.",
            part.Trace(&Self::m_dropTrace),
            "ns3::Packet::TracedCallback")
        .AddTraceSource("ReportTx",
                        "A report is sent.",
                        part.Trace(&Self::m_reportTxTrace),
                        "ns3::Packet::TracedCallback")
        .AddTraceSource("InOrder",
                        "The next bytes of the data are known. They may not have passed their "
                        "checksum yet. Connect this before the first packet arrives.",
                        part.Trace(&Self::delivery, &Delivery::inOrderTrace),
                        "ns3::CodedBroadcastSink::DecodedTracedCallback")
        .AddTraceSource("Decoded",
                        "A generation is decoded, and has passed its checksum.",
                        part.Trace(&Self::delivery, &Delivery::decodedTrace),
                        "ns3::CodedBroadcastSink::DecodedTracedCallback")
        .AddTraceSource("Complete",
                        "The whole transfer is decoded.",
                        part.Trace(&Self::delivery, &Delivery::completeTrace),
                        "ns3::CodedBroadcastSink::CompleteTracedCallback")
        .AddTraceSource("Confirmed",
                        "Each sender to which it has reported knows that it has all the data. A "
                        "sink may then sleep.",
                        part.Trace(&Self::m_confirmedTrace),
                        "ns3::CodedBroadcastSink::CompleteTracedCallback");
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
ReceivingPart::Start()
{
    const auto node = m_owner.GetNode();
    if (subscription.local.IsInvalid() && m_parents.empty())
    {
        throw std::invalid_argument("a relay needs a parent: call AddParent()");
    }
    m_notices = &NoticeLog::Of(m_owner);
    m_receiver.emplace(node->GetId(), StartCount::Of(node).receivers++);
    if (!IsLocal(node))
    {
        return;
    }
    if (!m_outputPath.empty())
    {
        delivery.output.emplace(m_outputPath,
                                ListInputFiles(m_parents.empty()
                                                   ? std::optional(subscription.transfer)
                                                   : std::nullopt));
    }
    m_stopped = false;
    if (!subscription.local.IsInvalid())
    {
        m_runs.push_back(std::make_unique<Run>(*this, subscription));
    }
    for (const auto& [parent, overheard] : m_parents)
    {
        Subscription further = SubscribeTo(parent);
        further.overhears = overheard;
        m_runs.push_back(std::make_unique<Run>(*this, further));
    }
}

void
ReceivingPart::NoticeOnce(const std::string& text)
{
    NoticeLog& log = *m_notices;
    const std::string whole = "node " + std::to_string(m_receiver->GetUser()) + " " + text;
    if (std::find(log.texts.begin(), log.texts.end(), whole) == log.texts.end())
    {
        log.Add(whole);
    }
}

void
ReceivingPart::Drop(Ptr<const Packet> packet, DropReason reason)
{
    constexpr uint64_t MORE_THAN_STRAYS = 32;
    if (++m_dropped[reason] == MORE_THAN_STRAYS && reason == DropReason::OTHER_DATA)
    {
        NoticeOnce(
            "ignores a second block of data with the same TransferId: a sink takes one block, "
            "so install a new sink for each");
    }
    m_dropTrace(packet);
}

void
ReceivingPart::HandlePacket(const Datagram& datagram,
                            const Data& data,
                            const uint8_t* payload,
                            Receiver::Outcome outcome)
{
    using Outcome = Receiver::Outcome;
    const auto& packet = datagram.packet;
    const auto reason = Receiver::GetDropReason(outcome);
    m_queue.Note(m_receiver->GetStats());
    if (reason)
    {
        Drop(packet, *reason);
    }
    if (m_stopped || (reason && outcome != Outcome::CORRUPT))
    {
        return;
    }
    if (const std::pair identity(data.GetContent(), data.layout); !(m_begun == identity))
    {
        m_begun = identity;
        m_contact = Simulator::Now();
        m_queue.Begin(data.layout);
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
        m_rxTrace(packet, datagram.from);
    }
    const Delivery::Bytes decoded = m_receiver->TakeDecoded();
    m_queue.Add(data.generation, outcome, m_receiver->FindDecoder(data.generation), decoded);
    if (outcome == Outcome::USELESS)
    {
        m_notInnovativeTrace(packet);
    }
    for (size_t i = 0; m_receiver->IsComplete() && i < m_runs.size(); ++i)
    {
        m_runs[i]->inlet->SetIdle();
    }
    if (onPacket)
    {
        onPacket(data, payload, outcome, decoded);
    }
}

void
ReceivingPart::HandleReceipt()
{
    const auto awaits = [](const auto& run) { return run->listener.AwaitsReceipt(); };
    if (!m_stopped && std::none_of(m_runs.begin(), m_runs.end(), awaits) &&
        !std::exchange(m_confirmed, true))
    {
        m_queue.Then(std::ref(m_confirmedTrace));
    }
}

void
ReceivingPart::Stop()
{
    m_stopped = true;
    for (const auto& run : m_runs)
    {
        run->driver.Stop();
    }
    if (m_queue.Cancel() && m_receiver->IsComplete())
    {
        NoticeOnce("had enough packets, but was stopped before its processor had decoded them: "
                   "let it run longer, or check that its battery is not empty");
    }
    delivery.output.reset();
}

void
ReceivingPart::Dispose()
{
    Stop();
    m_parents.clear();
    subscription.channel = nullptr;
}

ReceiverStats
ReceivingPart::GetStats() const
{
    ReceiverStats stats = m_receiver ? m_receiver->GetStats() : ReceiverStats();
    m_queue.Correct(stats);
    stats.reports = m_reports;
    stats.contact = m_contact;
    stats.dropped = m_dropped;
    return stats;
}

} // namespace ns3::nc

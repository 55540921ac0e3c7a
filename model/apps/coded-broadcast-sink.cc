/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-sink.h"

#include "../link/addresses.h"
#include "receiving-part.h"

#include "ns3/inet-socket-address.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(CodedBroadcastSink);

TypeId
CodedBroadcastSink::GetTypeId()
{
    static TypeId tid = [] {
        TypeId type = TypeId("ns3::CodedBroadcastSink")
                          .SetParent<Application>()
                          .SetGroupName("CodedBroadcast")
                          .AddConstructor<CodedBroadcastSink>();
        const nc::PartAccessors<nc::ReceivingPart> part(&CodedBroadcastSink::m_receiving);
        type.AddAttribute("Local",
                          "The socket address to listen on; for IPv6, that of the group.",
                          AddressValue(InetSocketAddress(Ipv4Address::GetAny(), nc::DEFAULT_PORT)),
                          part.Attribute<AddressValue>(&nc::ReceivingPart::subscription,
                                                       &nc::Subscription::local),
                          MakeAddressChecker())
            .AddAttribute(
                "TransferId",
                "Must equal the source's TransferId. Packets of other transfers are dropped.",
                UintegerValue(0),
                part.Attribute<UintegerValue>(&nc::ReceivingPart::subscription,
                                              &nc::Subscription::transfer),
                MakeUintegerChecker<uint16_t>())
            .AddAttribute("FeedbackChannel",
                          "Must be the source's FeedbackChannel if reports are out of band.",
                          PointerValue(),
                          part.Attribute<PointerValue>(&nc::ReceivingPart::subscription,
                                                       &nc::Subscription::channel),
                          MakePointerChecker<CodedBroadcastFeedbackChannel>());
        nc::ReceivingPart::Declare(type, part);
        return type;
    }();
    return tid;
}

CodedBroadcastSink::CodedBroadcastSink()
    : m_receiving(std::make_unique<nc::ReceivingPart>(*this))
{
}

CodedBroadcastSink::~CodedBroadcastSink() = default;

void
CodedBroadcastSink::DoDispose()
{
    m_receiving->Dispose();
    Application::DoDispose();
}

void
CodedBroadcastSink::StartApplication()
{
    m_receiving->Start();
}

void
CodedBroadcastSink::StopApplication()
{
    m_receiving->Stop();
}

void
CodedBroadcastSink::AddParent(Ptr<Application> parent)
{
    m_receiving->AddParent(parent, false);
}

void
CodedBroadcastSink::Overhear(Ptr<Application> sender)
{
    m_receiving->AddParent(sender, true);
}

bool
CodedBroadcastSink::IsComplete() const
{
    return GetStats().complete;
}

std::vector<std::pair<uint64_t, uint64_t>>
CodedBroadcastSink::GetMissing() const
{
    return m_receiving->delivery.GetMissing();
}

std::vector<std::pair<uint64_t, uint64_t>>
CodedBroadcastSink::GetUnchecked() const
{
    return m_receiving->delivery.GetUnchecked();
}

std::vector<uint8_t>
CodedBroadcastSink::GetData() const
{
    return m_receiving->delivery.GetData();
}

nc::ReceiverStats
CodedBroadcastSink::GetStats() const
{
    return m_receiving->GetStats();
}

} // namespace ns3

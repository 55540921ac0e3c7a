/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-relay.h"

#include "../protocol/relay-store.h"
#include "receiving-part.h"
#include "sending-part.h"

#include "ns3/boolean.h"
#include "ns3/string.h"

#include <set>
#include <stdexcept>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(CodedBroadcastRelay);

TypeId
CodedBroadcastRelay::GetTypeId()
{
    using Self = CodedBroadcastRelay;
    static TypeId tid = [] {
        TypeId type = TypeId("ns3::CodedBroadcastRelay")
                          .SetParent<Application>()
                          .SetGroupName("CodedBroadcast")
                          .AddConstructor<Self>();
        const nc::PartAccessors<nc::SendingPart> part(&Self::m_sending);
        type.AddAttribute(
            "Recode",
            "Whether to send combinations of a generation before it is decoded. The scheme "
            "must allow it, as gh, hedged, sparse and rlnc do.",
            BooleanValue(true),
            part.Attribute<BooleanValue>(&nc::SendingPart::transfer,
                                         &nc::TransferSettings::recodes),
            MakeBooleanChecker());
        nc::SendingPart::Declare(type, part, "ReportDrop");
        nc::ReceivingPart::Declare(type, nc::PartAccessors<nc::ReceivingPart>(&Self::m_receiving));
        return type;
    }();
    return tid;
}

CodedBroadcastRelay::CodedBroadcastRelay()
    : m_receiving(std::make_unique<nc::ReceivingPart>(*this)),
      m_sending(std::make_unique<nc::SendingPart>(*this))
{
    m_sending->transfer.relays = true;
}

CodedBroadcastRelay::~CodedBroadcastRelay() = default;

void
CodedBroadcastRelay::DoDispose()
{
    m_sending->Dispose();
    m_receiving->Dispose();
    Application::DoDispose();
}

void
CodedBroadcastRelay::StartApplication()
{
    m_sending->transfer.Resolve(); // to refuse at the start what cannot work with any data
    for (const auto& parent : m_receiving->GetParents())
    {
        if (StringValue feedback;
            parent->GetAttributeFailSafe("Feedback", feedback) && feedback.Get() == "none")
        {
            throw std::invalid_argument("a relay needs reports, to tell its parent how much room "
                                        "it has: take other feedback than \"none\"");
        }
    }
    m_receiving->Start();
    m_store =
        std::make_unique<nc::RelayStore>(m_receiving->GetReceiver(), m_sending->transfer.recodes);
    m_receiving->onBegin = [this] {
        m_sending->transfer.SetLayout(*m_receiving->GetReceiver().GetLayout());
        m_store->Attach(m_sending->Prepare(m_store->GetSupply()));
        m_sending->Start();
    };
    m_receiving->onPacket = [this](auto& data, auto payload, auto outcome, auto& decoded) {
        const nc::WorkCounter counter;
        m_store->Take(data, payload, outcome, decoded);
        m_sending->ChargeStock(counter.Get());
        m_mostHeld = std::max(m_mostHeld, m_store->GetSize());
        m_sending->Wake();
    };
}

void
CodedBroadcastRelay::StopApplication()
{
    m_sending->Stop();
    m_receiving->Stop();
}

void
CodedBroadcastRelay::AddParent(Ptr<Application> parent)
{
    // Relays in a circle would ask each other for the same generations without end.
    std::set<Ptr<Application>> seen;
    for (std::vector<Ptr<Application>> ancestors{parent}; !ancestors.empty();)
    {
        const auto relay = DynamicCast<CodedBroadcastRelay>(ancestors.back());
        ancestors.pop_back();
        if (PeekPointer(relay) == this)
        {
            throw std::invalid_argument(
                "a relay cannot be a parent of its own parents: use Overhear() for that direction");
        }
        if (relay && seen.insert(relay).second)
        {
            const auto further = relay->m_receiving->GetParents();
            ancestors.insert(ancestors.end(), further.begin(), further.end());
        }
    }
    m_receiving->AddParent(parent, false);
}

void
CodedBroadcastRelay::Overhear(Ptr<Application> sender)
{
    m_receiving->AddParent(sender, true);
}

void
CodedBroadcastRelay::AddSink(Ptr<Node> node)
{
    m_sending->AddSink(node);
}

void
CodedBroadcastRelay::SetDevice(Ptr<NetDevice> device)
{
    m_sending->link.device = device;
}

Ptr<NetDevice>
CodedBroadcastRelay::GetDevice() const
{
    return m_sending->GetDevice();
}

bool
CodedBroadcastRelay::IsFinished() const
{
    return m_sending->IsFinished();
}

std::vector<uint32_t>
CodedBroadcastRelay::GetUnconfirmedSinks() const
{
    return m_sending->GetUnconfirmed();
}

bool
CodedBroadcastRelay::IsComplete() const
{
    return m_receiving->GetStats().complete;
}

std::vector<std::pair<uint64_t, uint64_t>>
CodedBroadcastRelay::GetMissing() const
{
    return m_receiving->delivery.GetMissing();
}

std::vector<std::pair<uint64_t, uint64_t>>
CodedBroadcastRelay::GetUnchecked() const
{
    return m_receiving->delivery.GetUnchecked();
}

std::vector<uint8_t>
CodedBroadcastRelay::GetData() const
{
    return m_receiving->delivery.GetData();
}

CodedBroadcastRelay::Stats
CodedBroadcastRelay::GetStats() const
{
    return {m_receiving->GetStats(), m_sending->GetStats(), m_mostHeld};
}

int64_t
CodedBroadcastRelay::AssignStreams(int64_t stream)
{
    const int64_t used = m_sending->transfer.scheme->AssignStreams(stream);
    return used + m_sending->link.channel->AssignStreams(stream + used);
}

} // namespace ns3

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-helper.h"

#include "../model/apps/receiving-part.h"
#include "../model/link/addresses.h"
#include "../model/link/devices/devices.h"
#include "../model/protocol/notice.h"
#include "topology.h"

#include "ns3/coded-broadcast-relay.h"
#include "ns3/coded-broadcast-sink.h"
#include "ns3/coded-broadcast-source.h"
#include "ns3/mac48-address.h"
#include "ns3/node-list.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <stdexcept>

namespace ns3
{
namespace
{

/// Call \p action with \p application if that is a source or a relay. @return whether it is
template <typename Action>
bool
IfSender(Ptr<Application> application, Action action)
{
    if (const auto source = DynamicCast<CodedBroadcastSource>(application))
    {
        action(*source);
        return true;
    }
    const auto relay = DynamicCast<CodedBroadcastRelay>(application);
    if (relay)
    {
        action(*relay);
    }
    return bool(relay);
}

uint16_t
CountSenders()
{
    uint16_t count = 0;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNApplications(); ++i)
        {
            IfSender((*node)->GetApplication(i), [&](auto&) { ++count; });
        }
    }
    return count;
}

/// Give a notice if the user has changed the default scheme of sources, which Install() overwrites.
void
NoticeOverruledScheme(Application& source, TypeId scheme)
{
    TypeId::AttributeInformation attribute;
    CodedBroadcastSource::GetTypeId().LookupAttributeByName("Scheme", &attribute);
    if (attribute.initialValue->SerializeToString(attribute.checker) !=
        attribute.originalInitialValue->SerializeToString(attribute.checker))
    {
        nc::NoticeLog::Of(source).Add(
            "CodedBroadcastHelper installs " + scheme.GetName() +
            " and ignores the default of ns3::CodedBroadcastSource::Scheme: give the " +
            "scheme to its constructor");
    }
}

/// Set an attribute in \p factory, unless it is one that Install() would overwrite.
void
SetUnlessManaged(ObjectFactory& factory, const std::string& name, const AttributeValue& value)
{
    if (name == "Scheme" || name == "FeedbackChannel" || name == "TransferId" || name == "Remote" ||
        name == "Local")
    {
        throw std::invalid_argument(
            "CodedBroadcastHelper sets the attribute " + name +
            " itself: use its other methods, or set it on the source and every sink");
    }
    factory.Set(name, value);
}

} // namespace

CodedBroadcastHelper::CodedBroadcastHelper(const std::string& scheme)
    : m_group(Ipv4Address::GetBroadcast())
{
    m_scheme.SetTypeId(nc::Scheme::Lookup(scheme));
    m_source.SetTypeId(CodedBroadcastSource::GetTypeId());
    m_sink.SetTypeId(CodedBroadcastSink::GetTypeId());
    m_relay.SetTypeId(CodedBroadcastRelay::GetTypeId());
    m_feedback.SetTypeId(CodedBroadcastFeedbackChannel::GetTypeId());
}

void
CodedBroadcastHelper::SetSchemeAttribute(const std::string& name, const AttributeValue& value)
{
    m_scheme.Set(name, value);
}

void
CodedBroadcastHelper::SetSourceAttribute(const std::string& name, const AttributeValue& value)
{
    SetUnlessManaged(m_source, name, value);
    // The times at which the source starts and stops are its own.
    if (TypeId::AttributeInformation found;
        m_relay.GetTypeId().LookupAttributeByName(name, &found) &&
        !Application::GetTypeId().LookupAttributeByName(name, &found))
    {
        m_relay.Set(name, value);
    }
}

void
CodedBroadcastHelper::SetRelayAttribute(const std::string& name, const AttributeValue& value)
{
    SetUnlessManaged(m_relay, name, value);
}

void
CodedBroadcastHelper::SetSinkAttribute(const std::string& name, const AttributeValue& value)
{
    SetUnlessManaged(m_sink, name, value);
}

void
CodedBroadcastHelper::SetFeedbackAttribute(const std::string& name, const AttributeValue& value)
{
    m_feedback.Set(name, value);
}

void
CodedBroadcastHelper::SetGroup(const Address& group)
{
    if (!Ipv4Address::IsMatchingType(group) && !Ipv6Address::IsMatchingType(group) &&
        !Mac48Address::IsMatchingType(group))
    {
        throw std::invalid_argument("a group is an Ipv4Address, an Ipv6Address or a Mac48Address");
    }
    m_group = group;
}

void
CodedBroadcastHelper::SetDevice(Ptr<NetDevice> device)
{
    m_device = device;
}

void
CodedBroadcastHelper::SetDiscovery(bool discover)
{
    m_discover = discover;
}

void
CodedBroadcastHelper::Connect(Ptr<Application> application, const NodeContainer& listeners) const
{
    const Ptr<Node> node = application->GetNode();
    if (std::find(listeners.Begin(), listeners.End(), node) != listeners.End())
    {
        throw std::invalid_argument(
            "a sender's node cannot be among its sinks: it does not hear itself");
    }
    IfSender(application, [&](auto& sender) {
        for (auto listener = listeners.Begin(); !m_discover && listener != listeners.End();
             ++listener)
        {
            sender.AddSink(*listener);
        }
    });
    nc::SurveyRoute(application, listeners);
    nc::NoticeEarlyStart(application, listeners);
    if (m_group == Address(Ipv4Address::GetBroadcast()) || Mac48Address::IsMatchingType(m_group))
    {
        nc::NoticeOutOfReach(application, listeners);
    }
}

ApplicationContainer
CodedBroadcastHelper::InstallHop(const ObjectFactory& factory,
                                 Ptr<Node> node,
                                 const NodeContainer& sinks) const
{
    if (sinks.GetN() > nc::MAX_USERS)
    {
        throw std::invalid_argument("a transfer has at most " + std::to_string(nc::MAX_USERS) +
                                    " users");
    }
    const uint16_t transfer = CountSenders();
    const auto sender = factory.Create<Application>();
    sender->SetAttribute("Scheme", PointerValue(m_scheme.Create<nc::Scheme>()));
    sender->SetAttribute("FeedbackChannel", PointerValue(m_feedback.Create()));
    sender->SetAttribute("TransferId", UintegerValue(transfer));
    sender->SetAttribute(
        "Remote",
        AddressValue(nc::MakeSocketAddress(m_group, nc::DEFAULT_PORT + 2 * transfer)));
    sender->SetNode(node);
    if (m_device && (m_device->GetNode() == node || DynamicCast<CodedBroadcastSource>(sender)))
    {
        IfSender(sender, [&](auto& own) { own.SetDevice(m_device); });
    }
    Connect(sender, sinks);
    node->AddApplication(sender);

    ApplicationContainer applications(sender);
    for (auto sink = sinks.Begin(); sink != sinks.End(); ++sink)
    {
        applications.Add(InstallSink(applications, *sink));
    }
    return applications;
}

ApplicationContainer
CodedBroadcastHelper::Install(Ptr<Node> source, const NodeContainer& sinks) const
{
    const ApplicationContainer applications = InstallHop(m_source, source, sinks);
    NoticeOverruledScheme(*applications.Get(0), m_scheme.GetTypeId());
    return applications;
}

ApplicationContainer
CodedBroadcastHelper::InstallRelay(Ptr<Application> parent,
                                   Ptr<Node> node,
                                   const NodeContainer& sinks) const
{
    const ApplicationContainer applications = InstallHop(m_relay, node, sinks);
    AddParent(applications.Get(0), parent);
    return applications;
}

ApplicationContainer
CodedBroadcastHelper::InstallChain(const NodeContainer& senders,
                                   const std::vector<NodeContainer>& sinks) const
{
    if (sinks.empty() || senders.GetN() != sinks.size())
    {
        throw std::invalid_argument("a chain needs a source, and a set of sinks for each sender");
    }
    ApplicationContainer applications = Install(senders.Get(0), sinks[0]);
    Ptr<Application> parent = applications.Get(0);
    for (uint32_t hop = 1; hop < senders.GetN(); ++hop)
    {
        const ApplicationContainer next = InstallRelay(parent, senders.Get(hop), sinks[hop]);
        applications.Add(next);
        parent = next.Get(0);
    }
    return applications;
}

void
CodedBroadcastHelper::AddParent(Ptr<Application> listener, Ptr<Application> parent) const
{
    if (const auto sink = DynamicCast<CodedBroadcastSink>(listener))
    {
        sink->AddParent(parent);
    }
    else if (const auto relay = DynamicCast<CodedBroadcastRelay>(listener))
    {
        relay->AddParent(parent);
    }
    else
    {
        throw std::invalid_argument("only a sink or a relay can have a parent");
    }
    Connect(parent, listener->GetNode());
    IfSender(parent, [&](auto& sender) {
        const auto needed = nc::FindDevicesFor(parent->GetNode(), listener->GetNode());
        if (sender.GetDevice() && needed.size() == 1 &&
            needed[0] != nc::GetOwner(sender.GetDevice()))
        {
            throw std::invalid_argument("node " + std::to_string(parent->GetNode()->GetId()) +
                                        " sends on the device named with SetDevice(), and node " +
                                        std::to_string(listener->GetNode()->GetId()) +
                                        " is on another: name no device");
        }
    });
}

ApplicationContainer
CodedBroadcastHelper::InstallSink(const ApplicationContainer& transfer, Ptr<Node> node) const
{
    if (transfer.GetN() == 0 || !IfSender(transfer.Get(0), [](auto&) {}))
    {
        throw std::invalid_argument("InstallSink() needs the applications that Install() returned");
    }
    const nc::Subscription subscription = nc::SubscribeTo(transfer.Get(0));
    nc::SurveyRoute(transfer.Get(0), node);
    const auto sink = m_sink.Create<CodedBroadcastSink>();
    sink->SetAttribute("Local", AddressValue(subscription.local));
    sink->SetAttribute("TransferId", UintegerValue(subscription.transfer));
    sink->SetAttribute("FeedbackChannel", PointerValue(subscription.channel));
    node->AddApplication(sink);
    return ApplicationContainer(sink);
}

int64_t
CodedBroadcastHelper::AssignStreams(const ApplicationContainer& applications, int64_t stream)
{
    int64_t used = 0;
    for (auto application = applications.Begin(); application != applications.End(); ++application)
    {
        IfSender(*application, [&](auto& sender) { used += sender.AssignStreams(stream + used); });
    }
    return used;
}

} // namespace ns3

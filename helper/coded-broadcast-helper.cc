/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-helper.h"

#include "../model/apps/receiving-part.h"
#include "../model/link/devices/devices.h"
#include "senders.h"
#include "topology.h"

#include "ns3/coded-broadcast-relay.h"
#include "ns3/coded-broadcast-sink.h"
#include "ns3/coded-broadcast-source.h"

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
    nc::SetChecked(m_scheme, name, value);
}

void
CodedBroadcastHelper::SetSourceAttribute(const std::string& name, const AttributeValue& value)
{
    nc::SetUnlessManaged(m_source, name, value);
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
    nc::SetUnlessManaged(m_relay, name, value);
}

void
CodedBroadcastHelper::SetSinkAttribute(const std::string& name, const AttributeValue& value)
{
    nc::SetUnlessManaged(m_sink, name, value);
}

void
CodedBroadcastHelper::SetFeedbackAttribute(const std::string& name, const AttributeValue& value)
{
    nc::SetChecked(m_feedback, name, value);
}

void
CodedBroadcastHelper::SetGroup(const Address& group)
{
    m_group = nc::CheckGroup(group);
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
    nc::Introduce(application, listeners, m_group);
    IfSender(application, [&](auto& sender) {
        for (auto listener = listeners.Begin(); !m_discover && listener != listeners.End();
             ++listener)
        {
            sender.AddSink(*listener);
        }
    });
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
    const auto sender = factory.Create<Application>();
    nc::SetManaged(*sender, m_group, m_scheme.Create(), m_feedback.Create());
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
    nc::NoticeOverruledScheme(*applications.Get(0), m_scheme.GetTypeId());
    return applications;
}

ApplicationContainer
CodedBroadcastHelper::InstallRelay(Ptr<Application> parent,
                                   Ptr<Node> node,
                                   const NodeContainer& sinks) const
{
    nc::SubscribeTo(parent); // It throws, if that can be no parent, before anything is installed.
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
    nc::SurveyRoute(transfer.Get(0), node);
    const auto sink = m_sink.Create<CodedBroadcastSink>();
    nc::Subscribe(*sink, transfer.Get(0));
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

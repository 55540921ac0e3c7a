/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-helper.h"

#include "../model/link/sockets.h"
#include "../model/protocol/notice.h"
#include "topology.h"

#include "ns3/coded-broadcast-sink.h"
#include "ns3/coded-broadcast-source.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/mac48-address.h"
#include "ns3/node-list.h"
#include "ns3/packet-socket-address.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <stdexcept>

namespace ns3
{
namespace
{

uint16_t
CountTransfers()
{
    uint16_t count = 0;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNApplications(); ++i)
        {
            count += bool(DynamicCast<CodedBroadcastSource>((*node)->GetApplication(i)));
        }
    }
    return count;
}

Address
MakeSocketAddress(const Address& group, uint16_t port)
{
    if (Ipv4Address::IsMatchingType(group))
    {
        return InetSocketAddress(Ipv4Address::ConvertFrom(group), port);
    }
    if (Ipv6Address::IsMatchingType(group))
    {
        return Inet6SocketAddress(Ipv6Address::ConvertFrom(group), port);
    }
    PacketSocketAddress address;
    address.SetAllDevices();
    address.SetPhysicalAddress(group);
    address.SetProtocol(port);
    return address;
}

/// @return the address at which a sink hears what is sent to \p remote
Address
GetListeningAddress(const Address& remote)
{
    if (InetSocketAddress::IsMatchingType(remote))
    {
        return InetSocketAddress(Ipv4Address::GetAny(),
                                 InetSocketAddress::ConvertFrom(remote).GetPort());
    }
    if (PacketSocketAddress::IsMatchingType(remote))
    {
        auto address = PacketSocketAddress::ConvertFrom(remote);
        address.SetAllDevices();
        return address;
    }
    return remote;
}

/// Give a notice if the user has changed the default scheme of sources, which Install() overwrites.
void
NoticeOverruledScheme(TypeId scheme)
{
    TypeId::AttributeInformation attribute;
    CodedBroadcastSource::GetTypeId().LookupAttributeByName("Scheme", &attribute);
    if (attribute.initialValue != attribute.originalInitialValue)
    {
        nc::Notice("CodedBroadcastHelper installs " + scheme.GetName() +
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

ApplicationContainer
CodedBroadcastHelper::Install(Ptr<Node> source, const NodeContainer& sinks) const
{
    if (sinks.GetN() > nc::MAX_USERS)
    {
        throw std::invalid_argument("a transfer has at most " + std::to_string(nc::MAX_USERS) +
                                    " users");
    }
    if (std::find(sinks.Begin(), sinks.End(), source) != sinks.End())
    {
        throw std::invalid_argument(
            "the source's node cannot be among the sinks: it does not hear itself");
    }
    const uint16_t transfer = CountTransfers();
    const auto application = m_source.Create<CodedBroadcastSource>();
    application->SetAttribute("Scheme", PointerValue(m_scheme.Create<nc::Scheme>()));
    application->SetAttribute("FeedbackChannel", PointerValue(m_feedback.Create()));
    application->SetAttribute("TransferId", UintegerValue(transfer));
    application->SetAttribute(
        "Remote",
        AddressValue(MakeSocketAddress(m_group, nc::DEFAULT_PORT + 2 * transfer)));
    application->SetDevice(m_device ? m_device : nc::FindDeviceTowards(source, sinks));
    source->AddApplication(application);

    NoticeOverruledScheme(m_scheme.GetTypeId());
    nc::NoticeEarlyStart(application, sinks);
    if (m_group == Address(Ipv4Address::GetBroadcast()) || Mac48Address::IsMatchingType(m_group))
    {
        nc::NoticeOutOfReach(source, sinks);
    }

    ApplicationContainer applications(application);
    for (auto sink = sinks.Begin(); sink != sinks.End(); ++sink)
    {
        if (!m_discover)
        {
            application->AddSink(*sink);
        }
        applications.Add(InstallSink(applications, *sink));
    }
    return applications;
}

ApplicationContainer
CodedBroadcastHelper::InstallSink(const ApplicationContainer& transfer, Ptr<Node> node) const
{
    const auto source =
        transfer.GetN() > 0 ? DynamicCast<CodedBroadcastSource>(transfer.Get(0)) : nullptr;
    if (!source)
    {
        throw std::invalid_argument("InstallSink() needs the applications that Install() returned");
    }
    AddressValue remote;
    UintegerValue id;
    PointerValue channel;
    source->GetAttribute("Remote", remote);
    source->GetAttribute("TransferId", id);
    source->GetAttribute("FeedbackChannel", channel);

    const auto sink = m_sink.Create<CodedBroadcastSink>();
    sink->SetAttribute("Local", AddressValue(GetListeningAddress(remote.Get())));
    sink->SetAttribute("TransferId", id);
    sink->SetAttribute("FeedbackChannel", channel);
    node->AddApplication(sink);
    return ApplicationContainer(sink);
}

int64_t
CodedBroadcastHelper::AssignStreams(const ApplicationContainer& applications, int64_t stream)
{
    int64_t used = 0;
    for (auto application = applications.Begin(); application != applications.End(); ++application)
    {
        if (const auto source = DynamicCast<CodedBroadcastSource>(*application))
        {
            used += source->AssignStreams(stream + used);
        }
    }
    return used;
}

} // namespace ns3

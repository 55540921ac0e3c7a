/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-stream-helper.h"

#include "senders.h"
#include "topology.h"

#include "ns3/coded-broadcast-feedback-channel.h"
#include "ns3/coded-broadcast-stream-sink.h"
#include "ns3/coded-broadcast-stream-source.h"
#include "ns3/nc-stream-scheme.h"
#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3
{

CodedBroadcastStreamHelper::CodedBroadcastStreamHelper(const std::string& scheme)
    : m_group(Ipv4Address::GetBroadcast())
{
    m_scheme.SetTypeId(nc::StreamScheme::Lookup(scheme));
    m_source.SetTypeId(CodedBroadcastStreamSource::GetTypeId());
    m_sink.SetTypeId(CodedBroadcastStreamSink::GetTypeId());
    m_feedback.SetTypeId(CodedBroadcastFeedbackChannel::GetTypeId());
}

void
CodedBroadcastStreamHelper::SetSchemeAttribute(const std::string& name, const AttributeValue& value)
{
    nc::SetChecked(m_scheme, name, value);
}

void
CodedBroadcastStreamHelper::SetSourceAttribute(const std::string& name, const AttributeValue& value)
{
    nc::SetUnlessManaged(m_source, name, value);
}

void
CodedBroadcastStreamHelper::SetSinkAttribute(const std::string& name, const AttributeValue& value)
{
    nc::SetUnlessManaged(m_sink, name, value);
    m_hasOutput = m_hasOutput || name == "OutputPort";
}

void
CodedBroadcastStreamHelper::SetFeedbackAttribute(const std::string& name,
                                                 const AttributeValue& value)
{
    nc::SetChecked(m_feedback, name, value);
}

void
CodedBroadcastStreamHelper::SetGroup(const Address& group)
{
    m_group = nc::CheckGroup(group);
}

void
CodedBroadcastStreamHelper::SetDevice(Ptr<NetDevice> device)
{
    m_device = device;
}

ApplicationContainer
CodedBroadcastStreamHelper::Install(Ptr<Node> node, const NodeContainer& sinks, uint16_t port) const
{
    const auto source = m_source.Create<CodedBroadcastStreamSource>();
    nc::SetManaged(*source, m_group, m_scheme.Create(), m_feedback.Create());
    if (port != 0)
    {
        source->SetAttribute("InputPort", UintegerValue(port));
    }
    source->SetNode(node);
    source->SetDevice(m_device);
    nc::Introduce(source, sinks, m_group);
    nc::NoticeOverruledScheme(*source, m_scheme.GetTypeId());
    node->AddApplication(source);

    ApplicationContainer applications(source);
    for (auto sink = sinks.Begin(); sink != sinks.End(); ++sink)
    {
        source->AddSink(*sink);
        applications.Add(InstallSink(applications, *sink));
    }
    return applications;
}

ApplicationContainer
CodedBroadcastStreamHelper::InstallSink(const ApplicationContainer& stream, Ptr<Node> node) const
{
    if (stream.GetN() == 0 || !DynamicCast<CodedBroadcastStreamSource>(stream.Get(0)))
    {
        throw std::invalid_argument("InstallSink() needs the applications that Install() returned");
    }
    const auto source = stream.Get(0);
    if (source->GetNode() == node)
    {
        throw std::invalid_argument(
            "a source's node cannot have its sink: it does not hear itself");
    }
    const auto sink = m_sink.Create<CodedBroadcastStreamSink>();
    nc::Subscribe(*sink, source);
    nc::SurveyRoute(source, node);
    if (!m_hasOutput && nc::ReadAttribute<UintegerValue>(sink, "OutputPort") == 0)
    {
        const uint16_t port = nc::ReadAttribute<UintegerValue>(source, "InputPort");
        sink->SetAttribute("OutputPort", UintegerValue(port));
    }
    node->AddApplication(sink);
    return ApplicationContainer(sink);
}

int64_t
CodedBroadcastStreamHelper::AssignStreams(const ApplicationContainer& applications, int64_t stream)
{
    int64_t used = 0;
    for (auto application = applications.Begin(); application != applications.End(); ++application)
    {
        const auto source = DynamicCast<CodedBroadcastStreamSource>(*application);
        used += source ? source->AssignStreams(stream + used) : 0;
    }
    return used;
}

} // namespace ns3

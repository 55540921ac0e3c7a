/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-feedback-channel.h"

#include "../wire/rules.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(CodedBroadcastFeedbackChannel);

TypeId
CodedBroadcastFeedbackChannel::GetTypeId()
{
    using Self = CodedBroadcastFeedbackChannel;
    static TypeId tid =
        TypeId("ns3::CodedBroadcastFeedbackChannel")
            .SetParent<Object>()
            .SetGroupName("CodedBroadcast")
            .AddConstructor<Self>()
            .AddAttribute("InBand",
                          "Whether reports share the network with the data.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_inBand),
                          MakeBooleanChecker())
            .AddAttribute("LossRate",
                          "The probability that a report is erased, unless Erasures is set.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::SetLossRate, &Self::GetLossRate),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("Erasures",
                          "A process that erases reports. Its users are the sinks in the "
                          "source's order, and its packets each sink's reports.",
                          PointerValue(),
                          MakePointerAccessor(&Self::m_erasures),
                          MakePointerChecker<ErasureProcess>())
            .AddAttribute("Delay",
                          "Added to the journey of every report.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Self::m_delay),
                          MakeTimeChecker(Seconds(0)))
            .AddTraceSource("Erase",
                            "A report is erased.",
                            MakeTraceSourceAccessor(&Self::m_eraseTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

CodedBroadcastFeedbackChannel::CodedBroadcastFeedbackChannel()
    : m_independent(CreateObject<RandomErasureProcess>())
{
    // Defaults that the user set for the data's erasures are not meant for the reports.
    m_independent->SetAttribute("SharedLossRate", DoubleValue(0));
    m_independent->SetAttribute("BurstLength", DoubleValue(0));
}

void
CodedBroadcastFeedbackChannel::DoDispose()
{
    m_sinks.clear();
    m_sender.Nullify();
    Object::DoDispose();
}

void
CodedBroadcastFeedbackChannel::SetLossRate(double rate)
{
    m_independent->SetAttribute("LossRate", DoubleValue(rate));
}

double
CodedBroadcastFeedbackChannel::GetLossRate() const
{
    DoubleValue rate;
    m_independent->GetAttribute("LossRate", rate);
    return rate.Get();
}

int64_t
CodedBroadcastFeedbackChannel::AssignStreams(int64_t stream)
{
    return m_erasures ? m_erasures->AssignStreams(stream) : m_independent->AssignStreams(stream);
}

CodedBroadcastFeedbackChannel::User&
CodedBroadcastFeedbackChannel::Enrol(uint32_t node)
{
    return m_users.try_emplace(node, User{static_cast<uint32_t>(m_users.size())}).first->second;
}

void
CodedBroadcastFeedbackChannel::Announce(const nc::Poll& poll)
{
    for (const auto& [node, sink] : m_sinks)
    {
        sink(poll);
    }
}

void
CodedBroadcastFeedbackChannel::Carry(const nc::Report& report, Ptr<const Packet> packet)
{
    User& user = Enrol(report.user);
    ErasureProcess& process = m_erasures ? *m_erasures : *m_independent;
    if (process.IsErased(user.number, user.reports++, nc::ReportFlow(report.transfer)))
    {
        m_eraseTrace(packet);
    }
    else if (m_delay.IsZero())
    {
        Deliver(report, packet);
    }
    else
    {
        Simulator::Schedule(m_delay,
                            &CodedBroadcastFeedbackChannel::Deliver,
                            Ptr<CodedBroadcastFeedbackChannel>(this),
                            report,
                            packet);
    }
}

void
CodedBroadcastFeedbackChannel::Deliver(const nc::Report& report, Ptr<const Packet> packet)
{
    if (!m_sender.IsNull())
    {
        m_sender(report, packet);
    }
}

} // namespace ns3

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

void
CodedBroadcastFeedbackChannel::Enrol(uint32_t node)
{
    m_users.try_emplace(node, m_users.size());
}

bool
CodedBroadcastFeedbackChannel::Erase(uint32_t user, uint16_t transfer, Ptr<const Packet> report)
{
    Enrol(user);
    ErasureProcess& process = m_erasures ? *m_erasures : *m_independent;
    const bool erased =
        process.IsErased(m_users[user], m_reports[{user, transfer}]++, nc::ReportFlow(transfer));
    if (erased)
    {
        m_eraseTrace(report);
    }
    return erased;
}

} // namespace ns3

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "transfer.h"

#include "ns3/coded-broadcast-erasure-helper.h"
#include "ns3/coded-broadcast-helper.h"
#include "ns3/coded-broadcast-sink.h"
#include "ns3/coded-broadcast-source.h"
#include "ns3/coded-broadcast-stats.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/nc-slotted-experiment.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::nc::networks
{

Transfer::Transfer(Network& network, Settings settings)
    : m_network(network),
      m_settings(std::move(settings))
{
    m_settings.withHelper ? InstallWithHelper() : InstallByHand();
    const Ptr<Application> source = m_applications.Get(0);
    source->SetAttribute("PacketSize", UintegerValue(PACKET_SIZE));
    source->SetAttribute("MaxBytes", UintegerValue(uint64_t{m_settings.packets} * PACKET_SIZE));
    source->SetAttribute("GenerationSize", UintegerValue(m_settings.generationSize));
    CodedBroadcastHelper::AssignStreams(m_applications, network.TakeStreams());
    InstallErasures();
}

void
Transfer::InstallWithHelper()
{
    CodedBroadcastHelper helper(m_settings.scheme);
    helper.SetGroup(m_network.group);
    helper.SetDiscovery(m_settings.discovery);
    helper.SetFeedbackAttribute("LossRate", DoubleValue(m_settings.feedbackLoss));
    m_applications = helper.Install(m_network.source, m_network.users);
}

void
Transfer::InstallByHand()
{
    const auto feedback = CreateObject<CodedBroadcastFeedbackChannel>();
    feedback->SetAttribute("LossRate", DoubleValue(m_settings.feedbackLoss));
    ObjectFactory scheme;
    scheme.SetTypeId(Scheme::Lookup(m_settings.scheme));
    const InetSocketAddress remote(Ipv4Address::ConvertFrom(m_network.group), DATA_PORT);

    const auto source = CreateObject<CodedBroadcastSource>();
    source->SetAttribute("Scheme", PointerValue(scheme.Create<Scheme>()));
    source->SetAttribute("FeedbackChannel", PointerValue(feedback));
    source->SetAttribute("Remote", AddressValue(remote));
    source->SetDevice(m_network.source->GetDevice(0)); // Every network here makes that one first.
    m_network.source->AddApplication(source);
    m_applications.Add(source);

    for (auto user = m_network.users.Begin(); user != m_network.users.End(); ++user)
    {
        const auto sink = CreateObject<CodedBroadcastSink>();
        sink->SetAttribute("FeedbackChannel", PointerValue(feedback));
        (*user)->AddApplication(sink);
        if (!m_settings.discovery)
        {
            source->AddSink(*user);
        }
        m_applications.Add(sink);
    }
}

void
Transfer::InstallErasures()
{
    m_erasures = CreateObject<RandomErasureProcess>();
    m_erasures->SetAttribute("BurstLength", DoubleValue(m_settings.burst));
    for (uint32_t user = 0; user < m_settings.losses.size(); ++user)
    {
        m_erasures->SetUserLossRate(user, m_settings.losses[user]);
    }
    CodedBroadcastErasureHelper helper;
    helper.SetProcess(m_erasures);
    helper.Install(m_network.userDevices);
    helper.AssignStreams(m_network.TakeStreams());
}

void
Transfer::StartIn(double seconds)
{
    // An application counts this time from the moment at which it was added to its node.
    m_applications.Get(0)->SetStartTime(Seconds(seconds));
    m_start = seconds;
}

CodedBroadcastResult
Transfer::Run(double limit, double tail)
{
    const Ptr<Application> source = m_applications.Get(0);
    const CodedBroadcastStats stats(m_applications);
    source->SetStopTime(Seconds(m_start + limit));
    source->TraceConnectWithoutContext("Finished",
                                       Callback<void>([tail] { Simulator::Stop(Seconds(tail)); }));
    Simulate(m_start + limit + tail);
    return stats.GetResult();
}

const ApplicationContainer&
Transfer::GetApplications() const
{
    return m_applications;
}

uint32_t
Transfer::GetPackets() const
{
    return m_settings.packets;
}

uint32_t
Transfer::GetGenerationSize() const
{
    if (m_settings.generationSize > 0)
    {
        return m_settings.generationSize;
    }
    const SenderStats stats = DynamicCast<CodedBroadcastSource>(m_applications.Get(0))->GetStats();
    return stats.sent > 0 ? stats.layout.packets : m_settings.packets;
}

void
Transfer::SetTrueLosses(std::vector<double> losses)
{
    m_settings.losses = std::move(losses);
}

Transfer::Losses
Transfer::GetLosses() const
{
    Losses losses;
    for (uint32_t user = 0; user < m_settings.losses.size(); ++user)
    {
        losses[user] = m_settings.losses[user];
    }
    return losses;
}

double
Transfer::CountPerfectPackets(const Losses& users) const
{
    if (m_settings.burst > 0) // The formula below holds only for independent losses.
    {
        return ReplayErasures(users);
    }
    std::vector<double> losses(users.size());
    std::transform(users.begin(), users.end(), losses.begin(), [](auto& user) {
        return user.second;
    });
    const uint32_t size = GetGenerationSize();
    const uint32_t whole = m_settings.packets / size;
    const uint32_t rest = m_settings.packets % size;
    return whole * MeanCompletionBound(size, losses) +
           (rest > 0 ? MeanCompletionBound(rest, losses) : 0);
}

double
Transfer::ReplayErasures(const Losses& users) const
{
    const uint32_t size = GetGenerationSize();
    uint64_t sent = 0;
    for (uint32_t done = 0; done < m_settings.packets; done += size)
    {
        std::vector<int64_t> needs(users.size(), std::min(size, m_settings.packets - done));
        for (; *std::max_element(needs.begin(), needs.end()) > 0; ++sent)
        {
            auto need = needs.begin();
            for (const auto& user : users)
            {
                *need++ -= m_erasures->IsErased(user.first, sent, 0) ? 0 : 1;
            }
        }
    }
    return sent;
}

} // namespace ns3::nc::networks

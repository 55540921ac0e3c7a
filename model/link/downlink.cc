/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "downlink.h"

#include "../loss/data-tag.h"
#include "../protocol/notice.h"
#include "../protocol/stopwatch.h"
#include "../wire/rules.h"
#include "sockets.h"
#include "wifi-roles.h"

#include "ns3/log.h"
#include "ns3/nc-headers.h"
#include "ns3/packet-socket-address.h"
#include "ns3/simulator.h"

#include <stdexcept>
#include <utility>

namespace ns3::nc
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastSource");

namespace
{

/// In band, a sink gets at least this long before it is given up on: ARP retries for 3 seconds.
constexpr double LEAST_PATIENCE_SECONDS = 3.5;

/// The bytes that Wi-Fi's LLC and MAC add to a frame; other links add fewer.
constexpr uint32_t LINK_OVERHEAD = 36;

/// About the least that a data header takes, and the most that a report does beside its bitmap.
constexpr uint32_t HEADER_BYTES = 16;

} // namespace

Downlink::Downlink(Ptr<Node> node, DownlinkSettings settings, Sender& sender, Events events)
    : m_node(node),
      m_settings(std::move(settings)),
      m_sender(sender),
      m_events(std::move(events))
{
    if (!m_settings.channel || m_settings.dataRate.GetBitRate() == 0)
    {
        throw std::invalid_argument("a source needs a FeedbackChannel and a DataRate above 0");
    }
    Connect();
    DescribePath();
    m_socket->SetRecvCallback(MakeCallback(&Downlink::HandleRead, this));
    for (const uint32_t sink : sender.GetSettings().sinks)
    {
        m_settings.channel->Enrol(sink);
    }
    m_settings.channel->m_sender = MakeCallback(&Downlink::HandleReport, this);
    m_pacer.emplace(m_settings.device,
                    m_sender.GetSettings().transfer,
                    MakeCallback(&Downlink::Step, this));
    // After this instant's other events, so that sinks which start with the source are listening.
    m_pacer->Start();
}

void
Downlink::Stop()
{
    m_pacer->Cancel();
    m_resting = false;
    Simulator::Remove(m_restEvent);
    m_settings.channel->m_sender.Nullify();
    CloseSocket(m_socket);
}

void
Downlink::Connect()
{
    const bool raw = PacketSocketAddress::IsMatchingType(m_settings.remote);
    if (raw && !m_settings.device &&
        PacketSocketAddress::ConvertFrom(m_settings.remote).IsSingleDevice())
    {
        m_settings.device = m_node->GetDevice(
            PacketSocketAddress::ConvertFrom(m_settings.remote).GetSingleDevice());
    }
    m_socket = OpenSocket(m_node, GetReportAddress(m_settings.remote));
    m_settings.device =
        m_settings.device ? m_settings.device : ChooseDevice(m_node, m_settings.remote);
    if (!m_settings.device)
    {
        return;
    }
    if (m_settings.device->GetNode() != m_node)
    {
        throw std::invalid_argument("the device of a CodedBroadcastSource must be on its own node");
    }
    if (raw)
    {
        auto remote = PacketSocketAddress::ConvertFrom(m_settings.remote);
        remote.SetSingleDevice(m_settings.device->GetIfIndex());
        m_settings.remote = remote;
    }
    else
    {
        m_socket->BindToNetDevice(m_settings.device);
    }
    if (m_sender.GetSettings().packetSize + HEADER_BYTES + GetNetworkOverhead(m_settings.remote) >
        m_settings.device->GetMtu())
    {
        throw std::invalid_argument("a PacketSize of " +
                                    std::to_string(m_sender.GetSettings().packetSize) +
                                    " bytes and its headers exceed the MTU of " +
                                    std::to_string(m_settings.device->GetMtu()));
    }
}

void
Downlink::DescribePath()
{
    const double interval =
        GetAirTime(m_sender.GetSettings().packetSize + HEADER_BYTES, m_settings.accessTime)
            .GetSeconds();
    const double silence = (m_settings.channel->m_inBand ? LEAST_PATIENCE_SECONDS : 0) +
                           2 * m_settings.channel->m_delay.GetSeconds();
    m_sender.path.inBand = m_settings.channel->m_inBand;
    m_sender.path.slotCost = GetReportSlot(m_sender.GetSettings().packets).GetSeconds() / interval;
    m_sender.path.leastPatience = std::min(silence / interval, 1e7);
}

Time
Downlink::GetAirTime(uint32_t bytes, Time access) const
{
    return access + m_settings.dataRate.CalculateBytesTxTime(
                        bytes + GetNetworkOverhead(m_settings.remote) + LINK_OVERHEAD);
}

Time
Downlink::GetReportSlot(uint32_t bits) const
{
    // A report in its own slot needs no backoff. One that is not a broadcast is acknowledged, and
    // so is a station's broadcast, which travels to the access point as a unicast.
    const bool acknowledged =
        !IsIpv4Broadcast(m_settings.remote) || IsInfrastructure(m_settings.device);
    const Time access = m_settings.accessTime * (acknowledged ? 14 : 6) / 10;
    return GetAirTime(HEADER_BYTES + std::min(bits, Report::WINDOW) / 8, access);
}

void
Downlink::Step()
{
    if (!m_settings.channel->m_inBand && m_sender.GetCountdown() == 0)
    {
        for (const Poll& poll : m_sender.GetPolls())
        {
            m_settings.channel->Announce(poll);
        }
    }
    switch (m_sender.Advance())
    {
    case Sender::Step::SEND:
        m_quietSince.reset();
        m_lingerEnd.reset();
        SendNext();
        break;
    case Sender::Step::PROBE:
        m_lingerEnd.reset();
        SendProbe();
        break;
    case Sender::Step::WAIT:
        Rest(Time());
        break;
    case Sender::Step::FINISH:
        Linger();
        break;
    }
}

void
Downlink::Rest(Time longest)
{
    m_resting = true;
    if (longest.IsStrictlyPositive())
    {
        m_restEvent = Simulator::Schedule(longest, &Downlink::Wake, this);
    }
}

void
Downlink::Wake()
{
    if (std::exchange(m_resting, false))
    {
        Simulator::Remove(m_restEvent);
        m_pacer->Start();
    }
}

void
Downlink::Linger()
{
    m_lingerEnd = m_lingerEnd.value_or(Simulator::Now() + m_settings.linger);
    if (Simulator::Now() < *m_lingerEnd)
    {
        SendProbe();
        return;
    }
    NS_LOG_INFO("finished after " << m_sender.GetSent() << " packets");
    Stop();
    m_events.finished();
}

void
Downlink::SendProbe()
{
    const Time now = Simulator::Now();
    m_quietSince = m_quietSince.value_or(now);
    if (now >= m_nextProbe)
    {
        Data data = m_sender.Probe();
        const Poll poll = *data.poll;
        const Time slot = GetReportSlot(0);
        data.poll->slotUs = slot.GetMicroSeconds();
        data.poll->delayUs = m_settings.accessTime.GetMicroSeconds();
        const Time round = slot * (poll.users.size() + 2) + m_settings.channel->m_delay;
        const Time packetTime =
            GetAirTime(m_sender.GetSettings().packetSize, m_settings.accessTime);
        const Time grown = (now - *m_quietSince) / 16;
        m_nextProbe = now + Max(round + packetTime * 4,
                                m_lingerEnd ? Min(grown, m_settings.linger / 256) : grown);

        const auto packet = Create<Packet>();
        packet->AddHeader(DataHeader(std::move(data)));
        DataTag tag;
        tag.transfer = ProbeFlow(m_sender.GetSettings().transfer);
        tag.sequence = m_probes++;
        packet->AddByteTag(tag);
        Transmit(*packet);
        if (!m_settings.channel->m_inBand)
        {
            Rest(Time());
            m_settings.channel->Announce(poll);
            if (!m_resting) // A report has come at once.
            {
                return;
            }
        }
    }
    Rest(Min(m_nextProbe, m_lingerEnd.value_or(Time::Max())) - now);
}

void
Downlink::SendNext()
{
    DataTag tag;
    tag.transfer = m_sender.GetSettings().transfer;
    tag.sequence = m_sender.GetSent();
    Data data = m_sender.Next();
    const auto& payload = m_sender.GetPayload();
    const auto airTime = [&] {
        return GetAirTime(payload.size() + DataHeader(data).GetSerializedSize(),
                          m_settings.accessTime);
    };

    Time pause;
    const uint32_t countdown = m_sender.GetCountdown();
    const Poll& poll = m_sender.GetPolls()[0];
    if (m_settings.channel->m_inBand && countdown < POLL_LEAD &&
        (poll.exhaustive || !poll.users.empty()))
    {
        data.poll = poll;
        const bool bitmap = data.poll->feedback == FEEDBACK_CUMULATIVE;
        data.poll->slotUs = GetReportSlot(bitmap ? data.poll->horizon : 0).GetMicroSeconds();
        // A sink times its slot from the last packet it heard. The guard allows for the backoff
        // of those after it, so that the first slot does not begin before the last packet ends.
        const Time guard = m_settings.accessTime + MicroSeconds(1);
        data.poll->delayUs =
            std::min<int64_t>((airTime() * countdown + guard).GetMicroSeconds(), UINT32_MAX);
        if (countdown == 0 && !poll.users.empty())
        {
            pause = guard + MicroSeconds(uint64_t{data.poll->slotUs} * data.poll->users.size());
        }
    }
    m_pacer->Wait(tag.sequence, airTime(), pause);

    const auto packet =
        payload.empty() ? Create<Packet>() : Create<Packet>(payload.data(), payload.size());
    const DataHeader header(std::move(data));
    packet->AddHeader(header);
    packet->AddByteTag(tag);
    NS_LOG_LOGIC("sending " << header);
    m_events.sent(packet);
    Transmit(*packet);
}

void
Downlink::Transmit(const Packet& packet)
{
    const std::string node = "node " + std::to_string(m_node->GetId());
    const uint32_t mtu = m_settings.device ? m_settings.device->GetMtu() : GetLeastMtu(m_node);
    if (packet.GetSize() + GetNetworkOverhead(m_settings.remote) > mtu)
    {
        NoticeOnce(m_toldOfFragments,
                   node + " sends a packet that, with its headers, exceeds the MTU, which changes "
                          "the loss rate: lower the packet size");
    }
    if (m_socket->SendTo(packet.Copy(), 0, m_settings.remote) < 0)
    {
        const std::string text =
            node + " cannot send coded broadcast data: " + DescribeError(m_socket);
        if (m_sender.GetSent() == 1)
        {
            throw std::runtime_error(text);
        }
        NoticeOnce(m_toldOfFailure, text);
    }
}

void
Downlink::HandleRead(Ptr<Socket> socket)
{
    while (const auto packet = socket->Recv())
    {
        ReportHeader header;
        const uint32_t size = packet->PeekHeader(header);
        const bool sound =
            size > 0 && (size == packet->GetSize() || packet->GetSize() == PADDED_SIZE);
        // Only the reports of this transfer may advance the channel's erasure process.
        if (const auto reason = sound ? m_sender.Screen(header.Get()) : DropReason::MALFORMED)
        {
            m_events.dropped(packet, *reason);
        }
        else
        {
            m_settings.channel->Carry(header.Get(), packet);
        }
    }
}

void
Downlink::HandleReport(const Report& report, Ptr<const Packet> packet)
{
    const Stopwatch stopwatch;
    if (const auto reason = m_sender.Receive(report))
    {
        m_events.dropped(packet, *reason);
        return;
    }
    m_sender.ChargeReports(stopwatch.GetUs());
    NS_LOG_LOGIC("received " << ReportHeader(report));
    m_events.reported(packet);
    Wake();
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "downlink.h"

#include "../loss/data-tag.h"
#include "../protocol/stopwatch.h"
#include "../wire/rules.h"
#include "sockets.h"

#include "ns3/log.h"
#include "ns3/nc-headers.h"
#include "ns3/simulator.h"

#include <stdexcept>
#include <utility>

namespace ns3::nc
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastSource");

namespace
{

/// The poll for a sample rides on this many packets. It is not as important as that of a round.
constexpr uint32_t SAMPLE_LEAD = 3;

/// After so many rounds with no report at all, something is wrong with the network.
constexpr uint64_t SUSPICIOUS_ROUNDS = 32;

DownlinkSettings
RequireChannel(DownlinkSettings settings)
{
    if (!settings.channel)
    {
        throw std::invalid_argument("a source or a relay needs a FeedbackChannel");
    }
    return settings;
}

/// Make \p poll one that every sink answers, but with no more than "done" or "not yet".
void
MakeSample(Poll& poll)
{
    poll.feedback = FEEDBACK_CUMULATIVE;
    poll.pass = GetUnusedPass(poll.pass);
    poll.horizon = 0;
}

} // namespace

Downlink::Downlink(Ptr<Node> node, DownlinkSettings settings, Sender& sender, Events events)
    : m_settings(RequireChannel(std::move(settings))),
      m_sender(sender),
      m_events(std::move(events)),
      m_outlet(node, m_settings, sender.GetSettings().packetSize, sender.GetSettings().transfer),
      m_pacer(m_outlet.GetDevices(), m_outlet.UsesEveryLink(), [this] { Step(); }),
      m_timetable(m_outlet.GetRoute(),
                  {sender.GetSettings().GetLayout(),
                   GetNetworkOverhead(m_settings.remote),
                   IsInBand(),
                   m_settings.channel->m_delay,
                   m_pacer.SeesDepartures(),
                   m_settings.GetDataRate() || m_settings.GetAccessTime()})
{
    m_timetable.Describe(m_sender.path);
    m_outlet.GetSocket()->SetRecvCallback(MakeCallback(&Downlink::HandleRead, this));
    for (const uint32_t sink : sender.GetSettings().sinks)
    {
        m_settings.channel->Enrol(sink);
    }
    m_settings.channel->m_sender = MakeCallback(&Downlink::HandleReport, this);
    m_settings.channel->m_sentInBand = 0;
    // After this instant's other events, so that sinks which start with the source are listening.
    m_pacer.Sleep(Time());
}

bool
Downlink::IsInBand() const
{
    return m_settings.channel->m_inBand;
}

void
Downlink::Wake()
{
    m_pacer.Wake();
}

void
Downlink::Stop()
{
    if (std::exchange(m_stopped, true))
    {
        return;
    }
    m_pacer.Cancel();
    m_settings.channel->m_sender.Nullify();
    CloseSocket(m_outlet.GetSocket());
    m_reports.sent = m_settings.channel->m_sentInBand;
    m_reports.underWay = m_timetable.CountUnderWay();
    m_outlet.NoticeTrouble(m_reports);
}

void
Downlink::Step()
{
    m_timetable.NoteDeparture(m_pacer.GetDepartureTime());
    if (!IsInBand() && m_sender.GetCountdown() == 0)
    {
        // The poll overtakes the packets that are still travelling, and those are not lost.
        const uint32_t travelling = m_timetable.CountTravelling();
        for (Poll poll : m_sender.GetPolls())
        {
            if (poll.generation == m_generation)
            {
                poll.horizon -= std::min(travelling, poll.horizon);
            }
            m_settings.channel->Announce(poll);
        }
    }
    m_timetable.Describe(m_sender.path);
    const Sender::Step step = m_sender.Advance();
    if (m_stopped) // by whoever watches a trace source
    {
        return;
    }
    switch (step)
    {
    case Sender::Step::SEND:
        m_quietSince.reset();
        m_lingerEnd.reset();
        m_nextProbe = Time();
        m_timetable.GetHold() > Simulator::Now() ? RestUntil(m_timetable.GetHold()) : SendNext();
        break;
    case Sender::Step::PROBE:
        m_lingerEnd.reset();
        SendProbe();
        break;
    case Sender::Step::WAIT:
        RestUntil(m_timetable.GetDeadline());
        break;
    case Sender::Step::FINISH:
        Linger();
        break;
    }
}

void
Downlink::RestUntil(Time end)
{
    m_timetable.NotePause();
    m_pacer.Sleep(end == Time::Max() ? end : end - Simulator::Now());
}

void
Downlink::Linger()
{
    if (!m_lingerEnd)
    {
        m_lingerEnd = Simulator::Now() + m_settings.linger;
        m_nextProbe = Time();
    }
    if (Simulator::Now() < *m_lingerEnd)
    {
        SendProbe();
        return;
    }
    NS_LOG_INFO("finished after " << m_sender.GetSent() << " packets");
    m_reports.overdue = m_rounds > 0;
    Stop();
    m_events.finished();
}

void
Downlink::SendProbe()
{
    const Time now = Simulator::Now();
    m_quietSince = m_quietSince.value_or(now);
    if (now < m_nextProbe)
    {
        RestUntil(Min(m_nextProbe, m_lingerEnd.value_or(Time::Max())));
        return;
    }
    Data data = m_sender.Probe();
    const Timetable::Wait wait = m_timetable.Schedule(data, std::nullopt);
    const Time answered =
        wait.interval + m_timetable.GetRoundTrip() + m_timetable.GetInterval() * 3;
    const Time grown = (now - *m_quietSince) / 16;
    m_nextProbe = now + Max(answered, m_lingerEnd ? Min(grown, m_settings.linger / 256) : grown);

    DataTag tag;
    tag.transfer = ProbeFlow(m_sender.GetSettings().transfer);
    tag.sequence = m_probes++;
    m_outlet.Send(*Prepare(data, {}, tag, wait));
    if (!IsInBand())
    {
        m_settings.channel->Announce(*data.poll);
    }
}

void
Downlink::SendNext()
{
    DataTag tag;
    tag.transfer = m_sender.GetSettings().transfer;
    tag.sequence = m_sender.GetSent();
    Data data = m_sender.Next();
    m_generation = data.generation;
    const Poll& next = m_sender.GetPolls()[0];
    const uint32_t countdown = m_sender.GetCountdown();
    if (countdown == 0 && !next.users.empty())
    {
        m_reports.overdue = ++m_rounds > SUSPICIOUS_ROUNDS + m_sender.path.roundTrip;
    }

    std::optional<uint64_t> awaited;
    if (!IsInBand())
    {
        if (m_timetable.IsSampleDue())
        {
            m_settings.channel->Announce(PlanSample(data));
        }
    }
    else if (countdown < POLL_LEAD && (next.exhaustive || !next.users.empty()))
    {
        data.poll = PlanRound(next, countdown);
        awaited = m_sender.GetSent();
        m_sample.reset();
    }
    else if (m_sample || (m_timetable.IsSampleDue() && countdown + 1 >= POLL_LEAD + SAMPLE_LEAD))
    {
        data.poll = m_sample ? *m_sample : PlanSample(data);
        m_sample = data.poll;
        if (m_sample->countdown-- == 0)
        {
            m_sample.reset();
        }
    }
    if (!m_timetable.IsCalibrated() || (data.poll && !awaited && data.poll->users.empty()))
    {
        data.poll.reset();
    }

    const Timetable::Wait wait = m_timetable.Schedule(data, awaited);
    const auto packet = Prepare(data, m_sender.GetPayload(), tag, wait);
    m_events.sent(packet);
    m_outlet.Send(*packet);
}

Poll
Downlink::PlanRound(Poll poll, uint32_t countdown)
{
    poll.countdown = countdown;
    // A sink that is not done does not answer a poll for "done", so such a round is no sample.
    const bool answered = poll.feedback != FEEDBACK_DONE;
    if (!answered && m_timetable.IsSampleDue())
    {
        MakeSample(poll);
    }
    if (countdown == 0 && poll.feedback != FEEDBACK_DONE && !poll.users.empty())
    {
        m_timetable.NoteSampled();
    }
    return poll;
}

Poll
Downlink::PlanSample(const Data& data)
{
    Poll poll;
    poll.generation = data.generation;
    poll.pass = data.pass;
    poll.countdown = SAMPLE_LEAD - 1;
    poll.users = m_timetable.ChooseSampled(m_sender.GetPolls()[0].users);
    MakeSample(poll);
    m_timetable.NoteSampled();
    return poll;
}

Ptr<Packet>
Downlink::Prepare(const Data& data,
                  const std::vector<uint8_t>& payload,
                  const DataTag& tag,
                  const Timetable::Wait& wait)
{
    const auto packet =
        payload.empty() ? Create<Packet>() : Create<Packet>(payload.data(), payload.size());
    const DataHeader header(data);
    packet->AddHeader(header);
    packet->AddByteTag(tag);
    NS_LOG_LOGIC("sending " << header);
    m_pacer.Wait(*packet, wait.interval, wait.clearance, wait.timeout);
    return packet;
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
            ++m_reports.arrived;
            m_settings.channel->Carry(header.Get(), packet);
        }
    }
}

void
Downlink::HandleReport(const Report& report, Ptr<const Packet> packet)
{
    ++m_reports.received;
    const Stopwatch stopwatch;
    if (const auto reason = m_sender.Receive(report))
    {
        m_events.dropped(packet, *reason);
        return;
    }
    m_sender.ChargeReports(stopwatch.GetUs());
    m_timetable.NoteReport(report);
    NS_LOG_LOGIC("received " << ReportHeader(report));
    m_events.reported(packet);
    Wake();
}

} // namespace ns3::nc

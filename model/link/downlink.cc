/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "downlink.h"

#include "../loss/data-tag.h"
#include "../protocol/stopwatch.h"
#include "../wire/rules.h"

#include "ns3/log.h"
#include "ns3/nc-headers.h"

#include <utility>

namespace ns3::nc
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastSource");

namespace
{

using Account = TimeAccount::Totals;

/// The least that the header of a data packet or of a probe takes, and about what most take.
constexpr uint32_t HEADER_BYTES = 30;

/// A probe for a stalled path names so many sinks, since any one of them may be gone.
constexpr size_t PROBED_SINKS = 4;

Pacer::Settings
GetPacing(const Sender& sender, const Downlink::Settings& settings)
{
    const uint32_t headers = HEADER_BYTES + settings.overhead;
    return {sender.GetSettings().GetLayout().GetPayloadSize() + headers,
            headers,
            settings.switchboard->IsInBand()
                ? InBandCarrier::GetTypicalBytes(sender, settings.overhead)
                : 0,
            settings.switchboard->GetDelay(),
            settings.transmitters,
            sender.GetSettings().feedback != FEEDBACK_NONE};
}

} // namespace

Downlink::Downlink(Sender& sender, const Settings& settings, Events events, Time now)
    : m_sender(sender),
      m_settings(settings),
      m_events(std::move(events)),
      m_pacer(settings.route, GetPacing(sender, settings), settings.control, now),
      m_coding(sender, settings.computer, m_events.coded),
      m_firstTrip(m_pacer.estimate.GetRoundTrip()),
      m_lastData(now)
{
    Switchboard& switchboard = *settings.switchboard;
    switchboard.Enrol(sender.GetSettings().sinks);
    switchboard.sentInBand.erase(sender.GetSettings().transfer);
    m_sender.path.timed = true;
    m_sender.path.inBand = switchboard.IsInBand();
    if (m_sender.path.inBand)
    {
        m_carrier = std::make_unique<InBandCarrier>(sender, m_pacer, settings.overhead);
    }
    else
    {
        m_carrier = std::make_unique<OutOfBandCarrier>(sender, m_pacer, switchboard);
    }
    // A packet that is split in any case gains nothing from a short vector.
    const uint32_t rest = sender.GetSettings().GetLayout().GetPayloadSize() + settings.overhead;
    const uint32_t largest = settings.route.GetLargestWhole();
    m_sender.path.headerRoom = largest >= rest + LEAST_HEADER_ROOM ? largest - rest : UINT32_MAX;

    if (settings.modes)
    {
        m_modes.emplace(*settings.modes, sender, m_pacer, *m_carrier, now);
    }
}

void
Downlink::Receive(const Datagram& datagram, Time now)
{
    const auto& packet = datagram.packet;
    ReportHeader header;
    const bool sound = ReadReport(*packet, header);
    // Only the reports of this transfer may advance the channel's erasure process.
    if (const auto reason = sound ? m_sender.Screen(header.Get()) : DropReason::MALFORMED)
    {
        m_events.dropped(packet, *reason);
        return;
    }
    ++m_diagnosis.reportsArrived;
    m_delayed.Add(*m_settings.switchboard, header.Get(), packet, now);
}

void
Downlink::Accept(const Report& report, Ptr<const Packet> packet, Time now)
{
    ++m_diagnosis.reportsReceived;
    m_sender.path.now = now;
    const WorkCounter counter;
    const Stopwatch stopwatch;
    if (const auto reason = m_sender.Receive(report))
    {
        m_events.dropped(packet, *reason);
        return;
    }
    m_sender.ChargeReports(stopwatch.GetUs(), counter.Get());
    if (m_settings.computer)
    {
        m_settings.computer->Submit(counter.Get(), {});
    }
    m_carrier->NoteReport(report);
    const Roster::Member& member = m_sender.GetRoster()[*m_sender.GetRoster().Find(report.user)];
    if (report.echo && member.IsPresent())
    {
        m_pacer.NoteEcho(report.user, *report.echo, packet->GetSize() + m_settings.overhead, now);
    }
    if (report.echo && m_modes)
    {
        m_modes->NoteEcho(report.user, *report.echo);
    }
    if (!member.IsInNeed())
    {
        m_pacer.estimate.Drop(report.user);
    }
    NS_LOG_LOGIC("received " << ReportHeader(report));
    m_events.reported(packet);
    TellAbsences();
}

void
Downlink::TellAbsences()
{
    using State = Attendance::State;
    for (const auto& [id, from, to] : std::exchange(m_sender.changes, {}))
    {
        if (to != State::PRESENT)
        {
            m_pacer.estimate.Drop(id);
        }
        if (from == State::SET_ASIDE && to == State::PRESENT && m_probing &&
            m_probing->cause == &Account::idle)
        {
            m_diagnosis.absences[id] += m_sender.path.now - m_probing->first;
        }
        if (from == State::GIVEN_UP || to == State::GIVEN_UP)
        {
            m_events.absence(id, to == State::GIVEN_UP);
        }
    }
}

void
Downlink::UpdatePath(Time now)
{
    m_pacer.estimate.Refresh();
    const Time interval = m_pacer.GetInterval();
    const auto toPackets = [&](Time time) { return ToPackets(time, interval); };
    const Route& route = m_pacer.GetRoute();
    const Time trip = m_pacer.estimate.GetRoundTrip();
    Path& path = m_sender.path;
    path.now = now;
    path.interval = interval;

    // Out of band, polls come so fast that a short burst of losses leaves many unanswered.
    path.leastAbsence = 2 * Max(trip, m_firstTrip) + (path.inBand ? Time() : interval * 64);
    path.slotCost = toPackets(m_carrier->GetSlot()) * m_pacer.estimate.GetLateness();
    path.roundTrip = toPackets(trip - interval);
    path.leastPatience = toPackets((path.inBand ? route.GetOutage() : Time()) + 4 * trip);
    path.leastSilence = toPackets(Max(route.GetOutage(), Seconds(RADIO_OUTAGE_SECONDS)) + 4 * trip);
    path.samplePeriod = m_pacer.GetSamplePeriod();
    const auto watched = m_pacer.estimate.GetWatched();
    path.watched = watched && m_sender.GetRoster().Find(*watched) ? watched : std::nullopt;
    // An answer that may come within half a packet's time is not worth waiting for.
    const Time answerTime = m_carrier->GetAnswerTime();
    m_sender.GetRounds().Expire(now - answerTime + Min(interval / 2, answerTime / 2));
}

Ptr<const Packet>
Downlink::Transmit(Time now)
{
    m_wake = m_carrier->Deliver(now);
    while (!m_stopped && m_delayed.GetDue() <= now)
    {
        const auto next = m_delayed.Take();
        Accept(next.report, next.packet, now);
    }
    if (m_stopped)
    {
        return nullptr;
    }
    if (const Pacer::Hold hold = m_pacer.GetLinkHold(now); hold.until > now)
    {
        return Wait(hold, now);
    }
    UpdatePath(now);
    Pacer::Hold hold = m_pacer.GetPathHold(now);
    if (hold.until <= now || m_sender.IsAtEnd())
    {
        return m_coding.IsEmpty() ? Advance(now) : SendData(now);
    }
    // While the sinks are silent, send a probe and no more data.
    if (now >= m_pacer.GetProbeTime())
    {
        const auto probe = Pack(m_sender.ProbeSome(m_pacer.IsMeasuring() ? 1 : PROBED_SINKS), now);
        TellAbsences();
        return probe;
    }
    hold.until = Min(hold.until, m_pacer.GetProbeTime());
    return Wait(hold, now);
}

void
Downlink::CodeAhead(Time now)
{
    // The packet after a round is not coded ahead, since it should use the reports of that round.
    const auto& polls = m_sender.GetPolls();
    if (m_stopped || !m_coding.IsEmpty() || now >= m_lingerEnd.value_or(Time::Max()) ||
        (m_sender.GetCountdown() == 0 && std::any_of(polls.begin(), polls.end(), AsksAnyone)))
    {
        return;
    }
    if (m_sender.Advance() == Sender::Step::SEND)
    {
        m_coding.Fill();
    }
    TellAbsences();
}

Ptr<const Packet>
Downlink::Advance(Time now)
{
    const Sender::Step step = m_sender.Advance();
    TellAbsences();
    if (m_stopped)
    {
        return nullptr;
    }
    // Without feedback, the sender lingers by sending the data again and again.
    if (step != Sender::Step::FINISH && m_sender.GetSettings().feedback != FEEDBACK_NONE)
    {
        m_lingerEnd.reset();
    }
    if (m_lingerEnd && now >= *m_lingerEnd)
    {
        return Finish(now);
    }
    switch (step)
    {
    case Sender::Step::SEND:
        m_probing.reset();
        return SendData(now);
    case Sender::Step::ASK:
        return Probe(&Account::answers, now);
    case Sender::Step::PROBE:
        return Probe(&Account::idle, now);
    case Sender::Step::WAIT:
        if (const auto end = m_sender.GetRounds().GetOldestEnd())
        {
            return Wait(
                {*end == Time::Max() ? *end : *end + m_carrier->GetAnswerTime(), &Account::answers},
                now);
        }
        m_probing.reset();
        return Wait({Time::Max(), &Account::idle}, now);
    case Sender::Step::FINISH:
        break;
    }
    return Finish(now);
}

Ptr<const Packet>
Downlink::SendData(Time now)
{
    if (m_modes && now < m_modes->GetHold())
    {
        return Wait({m_modes->GetHold(), &Account::reports}, now);
    }
    if (auto probe = m_modes && !m_coding.IsBegun() ? m_modes->Check(now) : std::nullopt)
    {
        return Pack(std::move(*probe), now);
    }
    if (m_coding.IsEmpty() && !m_coding.IsNeeded())
    {
        m_lastData = now;
        return Pack(m_sender.Next(), now, m_sender.GetPayload());
    }
    if (m_coding.IsEmpty())
    {
        m_coding.Fill();
    }
    if (!m_coding.IsReady())
    {
        return Wait({Time::Max(), &Account::processor}, now);
    }
    m_lastData = now;
    CodingQueue::Coded coded = m_coding.Take();
    const auto packet = Pack(std::move(coded.data), now, coded.payload);
    CodeAhead(now);
    return packet;
}

Ptr<const Packet>
Downlink::Pack(Data data, Time now, const std::vector<uint8_t>& payload)
{
    const auto packet = MakePacket(payload);
    data.stamp = m_pacer.GetStamp(data.probe, now);
    Pacer::Departure departure{packet->GetUid(), 0, data.probe};
    m_carrier->Carry(data, departure, now);

    const DataTag tag = DataTag::For(data.transfer, *data.stamp, data.probe, m_probes);
    m_probes += data.probe;
    if (m_modes)
    {
        m_modes->NoteSending(data.probe);
    }
    const DataHeader header(std::move(data));
    packet->AddHeader(header);
    packet->AddByteTag(tag);
    NS_LOG_LOGIC("sending " << header);
    departure.bytes = packet->GetSize() + m_settings.overhead;
    m_pacer.NoteSent(departure, now);
    m_diagnosis.NoteSent(departure.bytes, m_pacer.GetRoute());
    if (!departure.probe)
    {
        m_events.sent(packet);
    }
    return packet;
}

Ptr<const Packet>
Downlink::Wait(const Pacer::Hold& hold, Time now)
{
    const auto cause = m_sender.IsDiscovering() ? &Account::idle : hold.cause;
    m_pacer.account.Wait(m_probing ? m_probing->cause : cause, now);
    m_wake = Min(m_wake, hold.until);
    return nullptr;
}

Time
Downlink::GetWakeTime() const
{
    return Min(m_wake, m_delayed.GetDue());
}

Diagnosis
Downlink::Stop(Time now)
{
    NS_LOG_INFO((m_diagnosis.finished ? "finished" : "stopped")
                << " after " << m_sender.GetSent() << " packets");
    m_stopped = true;
    m_pacer.account.Wait(&Account::idle, now);
    m_diagnosis.reportsSent = m_settings.switchboard->sentInBand[m_sender.GetSettings().transfer];
    m_diagnosis.slot = m_carrier->GetSlot();
    return m_diagnosis;
}

void
Downlink::Complete(SenderStats& stats) const
{
    m_coding.Discount(stats);
    stats.lastSent = m_lastData;
    stats.account = m_pacer.account.GetTotals();
}

} // namespace ns3::nc

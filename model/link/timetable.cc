/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "timetable.h"

#include "../wire/rules.h"
#include "sockets.h"

#include "ns3/nc-headers.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::nc
{
namespace
{

/// A typical data header, in bytes.
constexpr uint32_t HEADER_BYTES = 32;

/// The first sample is asked for after so many packets, which are enough to show a queue.
constexpr uint32_t FIRST_SAMPLE = 4;

/// A slot shorter than this is given in nanoseconds.
constexpr uint32_t FINE_SLOT_US = 20;

/// With so many slots, reports that collide cost more than an exact beat before the round.
constexpr size_t CROWD = 30;

/// A sink on a radio may be silent for this long: ARP retries for 3 seconds.
constexpr double STALL_SECONDS = 3.5;

/// @return \p time in whole microseconds, rounded up
uint32_t
ToMicroseconds(Time time)
{
    return std::min<double>(std::ceil(time.GetNanoSeconds() / 1e3), UINT32_MAX);
}

} // namespace

Time
GetSlotStart(const Poll& poll, uint64_t slot)
{
    return MicroSeconds(poll.delayUs + slot * poll.slotUs) - NanoSeconds(slot * poll.trimNs);
}

Timetable::Timetable(Route route, const Settings& settings)
    : m_route(std::move(route)),
      m_settings(settings),
      m_unsampled(m_control.GetSamplePeriod() - FIRST_SAMPLE)
{
    if (!IsRoundTripHidden())
    {
        m_longest.echo = Echo{0, UINT16_MAX, UINT16_MAX, UINT32_MAX};
    }
}

bool
Timetable::IsRoundTripHidden() const
{
    return m_route.IsDirect() && m_route.SensesCarrier();
}

uint32_t
Timetable::GetDataBytes() const
{
    return m_settings.layout.GetPayloadSize() + HEADER_BYTES + m_settings.overhead;
}

Poll
Timetable::GetTypicalPoll() const
{
    return {0, m_settings.layout.packets, FEEDBACK_CUMULATIVE, {}};
}

uint32_t
Timetable::GetReportBytes(const Poll& poll) const
{
    Report report = m_longest;
    report.user = poll.users.empty() ? 0 : poll.users.back();
    report.generation = report.decoded = poll.generation;
    report.horizon = report.heard = poll.horizon;
    report.rank = m_settings.layout.packets;
    report.kind = poll.feedback == FEEDBACK_CUMULATIVE ? Report::STATE
                  : poll.feedback == FEEDBACK_ACK      ? Report::ACK
                                                       : Report::DONE;
    report.held.resize((poll.horizon - Report::WindowStart(poll.horizon) + 63) / 64);
    return std::max(ReportHeader(report).GetSerializedSize() + m_settings.overhead, PADDED_SIZE);
}

Time
Timetable::GetSlot(const Poll& poll) const
{
    const auto isNew = [this](uint32_t sink) { return m_heard.count(sink) == 0; };
    const uint32_t bytes = GetReportBytes(poll);
    const Time known =
        m_route.GetSlot(bytes, std::any_of(poll.users.begin(), poll.users.end(), isNew));
    if (m_route.IsComplete() || !m_control.IsLimiting())
    {
        return known;
    }
    // The reports cross the unknown link that slows the data. Its frames are taken to cost as much
    // as so many further bytes, which is typical of Wi-Fi.
    constexpr double FRAME_BYTES = 120;
    const double share = (bytes + FRAME_BYTES) / (GetDataBytes() + FRAME_BYTES);
    return Max(known, Seconds(GetInterval().GetSeconds() * share));
}

void
Timetable::Describe(Path& path)
{
    m_clock.Expire(Simulator::Now());
    path.oldestAwaited = m_clock.GetOldest().value_or(UINT64_MAX);
    if (!std::exchange(m_changed, false))
    {
        return;
    }
    const Time least = Max(m_route.GetInterval(GetDataBytes()), NanoSeconds(1));
    m_clock.Assume(m_route.GetRoundTrip(GetDataBytes(), GetReportBytes(GetTypicalPoll())) +
                   m_settings.reportDelay);
    const Time trip = m_clock.GetBaseTrip();
    // With nothing known of the route, the first report is awaited for a second, as in TCP.
    const bool known = m_route.IsComplete() || m_clock.HasSamples();
    const Time timeout = 2 * m_clock.GetLatestTrip() + Max(least, GetInterval()) * 4;
    m_control.Describe(least, trip, known ? timeout : Max(timeout, Seconds(1)));

    const bool stalls = m_settings.inBand && m_route.MayStall();
    path.inBand = m_settings.inBand;
    path.slotCost = ToPackets(GetSlot(GetTypicalPoll()));
    path.roundTrip = ToPackets(trip - GetInterval());
    path.leastPatience = ToPackets(Seconds(stalls ? STALL_SECONDS : 0) + 4 * trip);
}

Time
Timetable::GetHold() const
{
    return m_route.IsDirect() ? Time() : m_control.GetHold();
}

uint32_t
Timetable::CountTravelling() const
{
    // Out of band, a report takes only the feedback channel's delay. Stamps have a step of 1 us.
    const Time oneWay = m_clock.GetLatestTrip() - m_settings.reportDelay - MicroSeconds(2);
    return m_clock.HasSamples() ? ToPackets(oneWay) : 0;
}

double
Timetable::ToPackets(Time time) const
{
    return std::min(Max(time, Time()).GetSeconds() / GetInterval().GetSeconds(), 1e7);
}

bool
Timetable::IsSampleDue() const
{
    return !m_route.IsDirect() && m_unsampled >= m_control.GetSamplePeriod();
}

std::vector<uint32_t>
Timetable::ChooseSampled(const std::vector<uint32_t>& others)
{
    const auto slowest = m_control.GetSlowestSink();
    ++m_samples;
    if (slowest && (m_samples % 4 != 0 || others.empty()))
    {
        return {*slowest};
    }
    if (others.empty())
    {
        return {};
    }
    return {others[(slowest ? m_samples / 4 : m_samples) % others.size()]};
}

Time
Timetable::SetSlots(Poll& poll, uint32_t bytes)
{
    const bool crowded = poll.users.size() >= CROWD && IsRoundTripHidden();
    // All packets of one round must give the same times.
    if (poll.countdown >= std::exchange(m_countdown, poll.countdown) || !m_paced)
    {
        m_slot = GetSlot(poll);
        m_cycle = Max(m_route.GetInterval(bytes), m_departure + m_route.GetClearance(bytes, {}));
        m_cycle = m_control.IsLimiting() ? Max(m_cycle, GetInterval()) : m_cycle;
        if (crowded)
        {
            m_cycle += m_route.GetGuard() * 3 / 2; // Even the longest backoff is over by then.
        }
    }
    poll.slotUs = ToMicroseconds(m_slot);
    const bool fine = poll.slotUs < FINE_SLOT_US;
    if (fine)
    {
        poll.trimNs = (MicroSeconds(poll.slotUs) - m_slot).GetNanoSeconds();
    }
    // A sink times its slot from the last packet that it hears, which may not be the last sent. So
    // the packets keep an exact beat where errors matter: with many slots, or very short ones.
    const bool exact = fine || crowded;
    m_cycle = exact ? MicroSeconds(ToMicroseconds(m_cycle)) : m_cycle;
    poll.delayUs = ToMicroseconds(m_cycle * poll.countdown + m_route.GetGuard());
    return exact && poll.countdown > 0 ? m_cycle : Time();
}

Time
Timetable::BeginRound(const Data& data, std::optional<uint64_t> sent)
{
    const Poll& poll = *data.poll;
    Time length = GetSlotStart(poll, poll.users.size());
    if (!data.probe && poll.generation == data.generation)
    {
        // On a bus, a sink that has found the medium busy waits longer at each attempt, and may
        // never get a turn. So the pauses grow while no report comes, until one is long enough.
        const Time pause = m_slot * ((int64_t{1} << std::min(m_silentRounds++ % 256, 24U)) / 2);
        length += pause < 2 * m_route.GetStarvation() ? pause : Time();
    }
    if (sent && !(IsRoundTripHidden() && m_settings.reportDelay.IsZero()))
    {
        m_clock.Open(poll, *sent, Simulator::Now() + length);
    }
    return length;
}

Timetable::Wait
Timetable::Schedule(Data& data, std::optional<uint64_t> sent)
{
    const Time now = Simulator::Now();
    if (!IsRoundTripHidden())
    {
        data.stamp = Stamp{static_cast<uint32_t>(now.GetMicroSeconds()), m_paced};
    }
    const uint32_t payload = data.probe ? 0 : data.layout.GetPayloadSize();
    const uint32_t bytes = payload + DataHeader(data).GetSerializedSize() + m_settings.overhead;

    Wait wait;
    Time round;
    if (auto& poll = data.poll; poll && m_settings.inBand)
    {
        wait.interval = SetSlots(*poll, bytes);
        round = poll->countdown == 0 && !poll->users.empty() ? BeginRound(data, sent) : Time();
    }
    m_paced = round.IsZero() && !data.probe;
    m_lastBytes = data.probe ? 0 : bytes;
    if (!data.probe)
    {
        ++m_unsampled;
        m_control.NoteSent(now);
    }

    // Where the sinks hear the sender's own frames, their departures give the exact pace.
    const bool selfPaced = m_route.IsDirect() && m_settings.seesDepartures && !m_settings.fixedPace;
    wait.interval = Max(wait.interval, selfPaced ? round : m_route.GetInterval(bytes, round));
    if (m_control.IsLimiting() && !data.probe)
    {
        wait.interval = Max(wait.interval, GetInterval() + round);
    }
    wait.clearance = m_route.GetClearance(bytes, round);
    // Wi-Fi drops a packet after half a second in its queue. An acoustic modem may need minutes.
    const Time usual = Max(m_route.GetInterval(bytes), m_departure);
    wait.timeout = IsCalibrated() ? MilliSeconds(500) + 4 * usual : Minutes(20);
    return wait;
}

void
Timetable::NoteDeparture(Time time)
{
    if (time.IsZero() || m_lastBytes == 0)
    {
        return;
    }
    if (m_route.IsGuessed())
    {
        m_route.Calibrate(m_lastBytes, time);
        m_changed = true;
    }
    m_departure += m_departure.IsZero() ? time : (time - m_departure) / 16;
    m_lastBytes = 0;
}

void
Timetable::NoteReport(const Report& report)
{
    m_heard.insert(report.user);
    m_silentRounds = 0;
    m_clock.NoteAnswer(report);
    m_longest.life = std::max(m_longest.life, report.life);
    if (report.acceptEnd < UINT32_MAX)
    {
        m_longest.acceptFrom = m_longest.acceptEnd = report.acceptEnd;
    }
    if (!report.echo)
    {
        return;
    }
    // Stamps wrap around, so only their differences count.
    const Time now = Simulator::Now();
    const Echo& echo = *report.echo;
    const uint32_t ageUs = static_cast<uint32_t>(now.GetMicroSeconds()) - echo.stampUs;
    if (echo.heldUs > ageUs + uint64_t{1} || ageUs > now.GetMicroSeconds() || echo.queueUs > ageUs)
    {
        return; // It is not the echo of a stamp of this sender.
    }
    const Time trip = MicroSeconds(ageUs - std::min(echo.heldUs, ageUs));
    const Time queueing = MicroSeconds(echo.queueUs);
    m_clock.AddSample(report.user, trip, queueing);
    m_changed = true;
    if (!m_route.IsDirect())
    {
        // The stamp was rounded down.
        const Time sent = MicroSeconds(now.GetMicroSeconds() - ageUs) + NanoSeconds(999);
        m_control.Add({report.user, sent, queueing, NanoSeconds(echo.spacingNs)}, now);
    }
    if (m_settings.inBand && IsCalibrated())
    {
        const Time expected =
            m_route.GetRoundTrip(GetDataBytes(), GetReportBytes(GetTypicalPoll()));
        m_route.Lengthen((trip - queueing - m_settings.reportDelay - expected) / 2);
    }
}

} // namespace ns3::nc

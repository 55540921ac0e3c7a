/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "pacer.h"

#include "../wire/rules.h"

#include <algorithm>
#include <utility>

namespace ns3::nc
{
namespace
{

using Account = TimeAccount::Totals;

/// A path whose sinks have never been heard may have no way back. It is waited for this long.
constexpr double FIRST_WAIT_SECONDS = 1;

/// A path that has worked is waited for this long. After that, data goes out without answers.
constexpr double LONGEST_WAIT_SECONDS = 10;

/// A time is shorter than another only below this factor, since a smaller difference may be chance.
constexpr double CLEARLY_LESS = 0.8;

/// The best speed of a path is measured over so many packets.
constexpr uint64_t TIMED_PACKETS = 64;

Time
Scale(Time time, double factor)
{
    return Seconds(time.GetSeconds() * factor);
}

} // namespace

Pacer::Pacer(Route route, const Settings& settings, Ptr<RateControl> control, Time now)
    : DepartureWatcher(settings.transmitters),
      estimate(route.GetRoundTrip(settings.dataBytes, settings.reportBytes) + settings.reportDelay,
               now),
      account(now),
      m_route(std::move(route)),
      m_settings(settings),
      m_control(control),
      m_measuresDevice(IsMeasuring()),
      m_guess(Max(m_route.GetInterval(settings.dataBytes), NanoSeconds(1))),
      m_unheardSince(now)
{
    m_control->Start(m_guess, estimate.GetRoundTrip(), now);
    if (const auto sink = m_route.GetSlowest(settings.dataBytes).sink)
    {
        estimate.Watch(*sink);
    }
}

bool
Pacer::IsControlled() const
{
    // A device that does not show its departures is a queue that the sender cannot see. But a deaf
    // link has none: it drops what comes too early. And it is slower than any link behind it.
    const Hop& own = m_route.GetOwn();
    return !own.deaf && (!m_route.IsDirect() || (m_backlogs.empty() && !own.fixed));
}

Time
Pacer::GetDeviceInterval() const
{
    const Time service = GetServiceTime();
    return service.IsZero() ? Time() : service + m_route.GetClearance(m_settings.dataBytes, {});
}

double
Pacer::GetShortening() const
{
    const Time measured =
        Max(GetDeviceInterval(), IsControlled() ? m_control->GetInterval() : Time());
    const double factor = measured.GetSeconds() / m_guess.GetSeconds();
    return factor > 0 && factor < CLEARLY_LESS && !m_route.IsFixed() ? factor : 1;
}

Time
Pacer::GetUnhindered(Time interval) const
{
    const Time own = Scale(m_guess, GetShortening());
    return GetDeviceInterval() > Scale(interval, CLEARLY_LESS) ? own : Max(interval, own);
}

Time
Pacer::GetInterval() const
{
    return std::max({Scale(m_guess, GetShortening()),
                     GetDeviceInterval(),
                     IsControlled() ? m_control->GetInterval() : NanoSeconds(1)});
}

Time
Pacer::GetCycle(uint32_t bytes) const
{
    return Max(GetInterval(), Scale(m_route.GetInterval(bytes), GetShortening()));
}

Time
Pacer::GetSlot(uint32_t bytes, bool first) const
{
    const Time known = Scale(m_route.GetSlot(bytes, first), GetShortening());
    if (m_route.IsComplete() || m_control->GetInterval() < m_guess * 2)
    {
        return known;
    }
    // The reports cross the unknown link that slows the data. Its frames are taken to cost as much
    // as so many further bytes, which is typical of Wi-Fi.
    constexpr double FRAME_BYTES = 120;
    const double share = (bytes + FRAME_BYTES) / (m_settings.dataBytes + FRAME_BYTES);
    return Max(known, Scale(m_control->GetInterval(), share));
}

uint32_t
Pacer::GetSamplePeriod() const
{
    if (!m_settings.answered)
    {
        return 0;
    }
    return IsMeasuring() ? 1 : (IsControlled() ? m_control->GetSamplePeriod() : 0);
}

Stamp
Pacer::GetStamp(bool probe, Time now) const
{
    return {ToClock(now), false, m_sent + !probe};
}

void
Pacer::NoteSent(const Departure& departure, Time now)
{
    const Time frame = m_route.GetInterval(departure.bytes);
    const Time withRound = m_route.GetInterval(departure.bytes, departure.round);
    // Departures give the exact pace of the sender's own link, and the rate control that of others.
    const bool measured = IsControlled() || SeesDepartures();
    m_next = now + Max(departure.beat, measured && !m_route.IsFixed() ? Time() : withRound);
    m_unheardSince = m_heard > m_lastSent ? now : m_unheardSince;
    m_last = departure;
    m_lastSent = now;
    const Time own = m_route.GetOwn().data.Get(m_settings.dataBytes);
    for (Backlog& backlog : m_backlogs)
    {
        backlog.Add({departure.id,
                     departure.bytes,
                     own,
                     m_route.GetClearance(departure.bytes, departure.round),
                     departure.probe},
                    now);
    }
    if (departure.probe)
    {
        return;
    }
    ++m_sent;
    const double size = frame.GetSeconds() / m_guess.GetSeconds();
    const Time interval = m_control->GetInterval();
    if (IsControlled())
    {
        const Time pause = m_route.IsComplete() ? withRound - frame : departure.round;
        m_control->NoteSent(size + pause.GetSeconds() / interval.GetSeconds(), now);
    }
    const Time sending =
        Scale(m_best.value_or(m_route.IsComplete() ? m_guess : GetUnhindered(interval)), size);
    account.NoteSent(sending, sending * 64 + estimate.GetRoundTrip(), now);
}

void
Pacer::NoteDeparture(size_t transmitter, uint64_t id, Time now)
{
    const auto time = m_backlogs[transmitter].NoteDeparture(id, now);
    if (time && IsMeasuring())
    {
        m_measuresDevice = false;
        Calibrate(id == m_last.id ? m_last.bytes : m_settings.dataBytes, *time, now);
    }
    else if (!IsControlled() && GetShortening() < 1)
    {
        NoteInterval(GetInterval(), &Account::device);
    }
}

void
Pacer::NoteInterval(Time interval, TimeAccount::Cause cause)
{
    const Time best = m_best.value_or(m_route.IsComplete() ? m_guess : Time::Max());
    if (interval.GetSeconds() < CLEARLY_LESS * best.GetSeconds())
    {
        best == Time::Max() ? account.Lengthen(interval * m_passed)
                            : account.Shorten(interval.GetSeconds() / best.GetSeconds(), cause);
        m_best = interval;
    }
}

void
Pacer::Calibrate(uint32_t bytes, Time time, Time now)
{
    const bool first = IsMeasuring();
    m_route.Calibrate(bytes, Max(time, NanoSeconds(bytes)));
    m_guess = m_route.GetInterval(m_settings.dataBytes);
    if (first)
    {
        m_passed = m_sent;
        const Time trip = m_route.GetRoundTrip(m_settings.dataBytes, m_settings.reportBytes);
        estimate = PathEstimate(trip + m_settings.reportDelay, now - time);
        m_control->Start(m_guess, estimate.GetRoundTrip(), now);
    }
}

void
Pacer::SetOwnFrame(const FrameTime& frame, Time now)
{
    m_route.SetOwnFrame(frame);
    for (Backlog& backlog : m_backlogs)
    {
        backlog.ForgetServiceTime();
    }
    if (const Time guess = m_route.GetInterval(m_settings.dataBytes);
        std::exchange(m_guess, guess) != guess)
    {
        m_best.reset();
        m_control->Start(m_guess, estimate.GetRoundTrip(), now);
    }
}

void
Pacer::NoteEcho(uint32_t sink, const Echo& echo, uint32_t bytes, Time now)
{
    const PathEstimate::Pace pace{m_sent,
                                  GetInterval(),
                                  m_control->GetSamplePeriod(),
                                  m_route.GetSlot(bytes, false)};
    auto sample = estimate.Add(sink, echo, pace, now);
    if (!sample)
    {
        return;
    }
    m_heard = now;
    // The answers of the others say nothing of the queue before a sink that limits the rate.
    const bool bypasses = estimate.IsLimited() && estimate.GetWatched() != sink;
    m_passed = std::max(m_passed, bypasses ? 0 : echo.count);
    if (IsControlled() && estimate.GetWatched() == sink)
    {
        sample->wireless = m_route.IsWireless();
        m_control->Update(*sample, now);
        m_timed += Max(sample->sendTime, sample->arrivalTime);
        if ((m_timedPackets += sample->packets) >= TIMED_PACKETS)
        {
            NoteInterval(
                GetUnhindered(std::exchange(m_timed, Time()) / std::exchange(m_timedPackets, 0)),
                &Account::rateControl);
        }
    }
    const Hop& own = m_route.GetOwn();
    const Time trip = now - sample->sent - MicroSeconds(echo.heldUs) - m_settings.reportDelay;
    if (m_measuresDevice)
    {
        // Neither packet can have taken longer than the round trip leaves for them.
        const uint32_t out = echo.probe ? m_settings.probeBytes : m_settings.dataBytes;
        const uint32_t back = m_settings.reportBytes > 0 ? bytes : 0;
        Calibrate(out + back, trip - (own.delay - own.spread) * (back > 0 ? 2 : 1), now);
    }
    else if (own.deaf && m_settings.reportBytes > 0)
    {
        m_route.Lengthen((trip - sample->queueing -
                          m_route.GetRoundTrip(m_settings.dataBytes, m_settings.reportBytes)) /
                         2);
    }
}

Pacer::Hold
Pacer::GetLinkHold(Time now) const
{
    const bool round = m_last.round.IsStrictlyPositive();
    Hold hold{m_next, round ? &Account::reports : &Account::device};
    for (const Backlog& backlog : m_backlogs)
    {
        if (const Time time = backlog.GetSendTime(); time > Max(hold.until, now))
        {
            hold = {time,
                    round && !backlog.Holds(m_last.id) ? &Account::reports : &Account::device};
        }
    }
    return hold;
}

Time
Pacer::GetSilenceStart() const
{
    return Max(m_unheardSince, m_heard.value_or(Time()));
}

Pacer::Hold
Pacer::GetPathHold(Time now) const
{
    if (!IsControlled() && !IsMeasuring())
    {
        return {};
    }
    const double window = IsMeasuring() ? 1 : 2 * m_control->GetPipe() + 3 * GetSamplePeriod();
    const Time wait = IsMeasuring() ? m_route.GetOwn().outage
                      : m_heard     ? Seconds(LONGEST_WAIT_SECONDS)
                                    : Time();
    const Time end =
        GetSilenceStart() + Max(wait, Seconds(FIRST_WAIT_SECONDS)) + estimate.GetAnswerTime() * 4;
    if (m_settings.answered && m_sent - m_passed >= window && now < end)
    {
        return {end, &Account::answers};
    }
    const bool round = m_last.round > m_control->GetInterval();
    return {m_control->GetSendTime(), round ? &Account::reports : &Account::rateControl};
}

Time
Pacer::GetProbeTime() const
{
    // Until the link is measured, a probe may drown the answer, so the pauses double.
    const Time last = Max(m_lastSent, m_heard.value_or(Time()));
    const Time silence = last - GetSilenceStart();
    return last +
           (IsMeasuring()
                ? Max(silence, Seconds(FIRST_WAIT_SECONDS) / 4)
                : Max(silence / 8, m_last.round + estimate.GetAnswerTime() + GetInterval() * 4));
}

Time
Pacer::GetOverdue(uint64_t id) const
{
    Time overdue;
    for (const Backlog& backlog : m_backlogs)
    {
        overdue = Max(overdue, backlog.Holds(id) ? backlog.GetOverdue() : Time());
    }
    return overdue;
}

Time
Pacer::GetArrival(Time sent, Time now) const
{
    if (IsControlled())
    {
        // Out of band, a report takes only the feedback channel's delay.
        return sent + estimate.GetRoundTrip() + estimate.GetJitter() - m_settings.reportDelay;
    }
    const Time left = SeesDepartures() ? now : Max(now, m_next);
    return left + m_route.GetLongest(&Hop::delay) + NanoSeconds(SeesDepartures() ? 10 : 0);
}

} // namespace ns3::nc

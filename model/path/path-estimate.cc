/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "path-estimate.h"

#include "../protocol/feedback/path.h"
#include "../wire/rules.h"

#include <algorithm>
#include <utility>

namespace ns3::nc
{

/// A wait of fewer packet times than this tells nothing of which sink has the slowest path.
constexpr int64_t QUEUE_PACKETS = 3;

/// Reports that are late by more than this factor would not come sooner if they were fewer.
constexpr double MOST_LATENESS = 8;

PathEstimate::PathEstimate(Time roundTrip, Time start)
    : m_start(start),
      m_farthest{roundTrip, roundTrip, roundTrip / 16}
{
}

void
PathEstimate::Watch(uint32_t sink)
{
    m_watched = sink;
    m_limits = true;
}

std::optional<RateControl::Sample>
PathEstimate::Add(uint32_t id, const Echo& echo, const Pace& pace, Time now)
{
    // Stamps wrap around, so only their differences count.
    const uint32_t ageUs = ToClock(now) - echo.stampUs;
    if (echo.heldUs > ageUs + uint64_t{1} || ageUs > now.GetMicroSeconds() ||
        echo.queueUs > ageUs || echo.count > pace.sent)
    {
        return std::nullopt; // It is not the echo of a stamp of this sender.
    }
    RateControl::Sample sample;
    sample.sink = id;
    sample.sent = MicroSeconds(now.GetMicroSeconds() - ageUs) + NanoSeconds(999); // rounded down
    sample.later = pace.sent - echo.count;
    sample.queueing = MicroSeconds(echo.queueUs);
    sample.standing = MicroSeconds(echo.standingUs);
    const Time trip =
        MicroSeconds(ageUs - std::min<uint64_t>(uint64_t{echo.heldUs} + echo.queueUs, ageUs));

    const auto [place, isNew] = m_sinks.try_emplace(id, Sink{trip, trip, trip / 16, now, trip});
    Sink& sink = place->second;
    if (!echo.probe) // A probe is short, and so faster than a data packet.
    {
        NoteTrip(sink, trip, pace.slot);
    }
    sample.disorder = MicroSeconds(echo.disorderUs);
    sample.roundTrip = sink.trip + sample.disorder;
    sink.heard = now;
    const bool returned = !std::exchange(sink.active, true);
    sink.standing = sample.standing;
    if (isNew || returned)
    {
        // A sink that has heard a fair part of all packets has been listening from the start.
        const bool early = isNew && echo.count <= uint64_t{4} * echo.heard;
        sink.mark = early ? Echo() : echo;
        sink.markSent = early ? m_start : sample.sent;
    }
    if (4 * echo.count >= 4 * sink.mark.count + 3 * pace.period)
    {
        Measure(sink, echo, sample);
        sink.mark = echo;
        sink.markSent = sample.sent;
    }

    if (m_watched != id && IsWorse(sink, sample, pace, now))
    {
        m_watched = id;
        m_limits = false;
    }
    if (m_watched == id)
    {
        m_limits = m_limits || sample.standing > pace.interval * QUEUE_PACKETS;
        sink.watched += sample.packets;
        m_queueing = sample.standing + sample.disorder;
        m_jitter = Max(m_jitter - m_jitter / 4, sample.queueing - sample.standing);
    }
    m_changed = true;
    return sample;
}

void
PathEstimate::NoteTrip(Sink& sink, Time trip, Time slot)
{
    sink.base = Min(sink.base, trip);
    sink.prompt = Min(sink.prompt + (trip - sink.prompt) / 64, trip);
    // The lateness stays the same while a third of the reports are late.
    const bool late = trip - sink.prompt > Max(slot, sink.prompt / 8);
    m_lateness = std::clamp(m_lateness * (late ? 1.02 : 0.99), 1.0, MOST_LATENESS);
    sink.deviation += (Abs(trip - sink.trip) - sink.deviation) / 4;
    sink.trip += (trip - sink.trip) / (trip > sink.trip ? 4 : 2);
}

void
PathEstimate::Measure(Sink& sink, const Echo& echo, RateControl::Sample& sample)
{
    const uint16_t heard = echo.heard - sink.mark.heard;
    if (heard > 2 * (echo.count - sink.mark.count))
    {
        return; // The sink has restarted, and counts anew.
    }
    const Time least = MicroSeconds(1);
    sample.packets = echo.count - sink.mark.count;
    sample.arrived = heard;
    sample.sendTime = Max(sample.sent - sink.markSent, least);
    sample.arrivalTime =
        Max(sample.sendTime + sample.queueing - MicroSeconds(sink.mark.queueUs), least);
    const double weight = sample.packets / (sample.packets + 64.0);
    sink.share += weight * (static_cast<double>(sample.arrived) / sample.packets - sink.share);
}

bool
PathEstimate::IsWorse(const Sink& sink,
                      const RateControl::Sample& sample,
                      const Pace& pace,
                      Time now) const
{
    if (!m_watched)
    {
        return true;
    }
    const auto found = m_sinks.find(*m_watched);
    const Sink watched = found == m_sinks.end() ? Sink{{}, {}, {}, m_start} : found->second;
    const Time margin = pace.interval * QUEUE_PACKETS + m_jitter + sample.disorder;
    // The sink behind a full queue is the one that is hardest to hear, so it is waited for longer.
    const Time patience = GetAnswerTime() + pace.interval * (6 * pace.period) +
                          (m_limits ? Seconds(LIMITING_SINK_SECONDS) : Time());
    // With nothing else to go by, the far sink is watched: a near one soon shows a queue by itself.
    const bool farther = !m_limits && sink.base > watched.base * 2 + margin;
    return now - watched.heard > patience || sink.standing > watched.standing + margin ||
           (sink.standing + margin > watched.standing &&
            (2 * sink.share < watched.share || farther));
}

void
PathEstimate::Drop(uint32_t sink)
{
    if (const auto found = m_sinks.find(sink); found != m_sinks.end())
    {
        m_changed = std::exchange(found->second.active, false) || m_changed;
    }
    m_watched = m_watched == sink ? std::nullopt : m_watched;
}

void
PathEstimate::Refresh()
{
    if (!std::exchange(m_changed, false))
    {
        return;
    }
    Sink most{};
    for (const auto& [id, sink] : m_sinks)
    {
        if (sink.active)
        {
            most.base = Max(most.base, sink.base);
            most.trip = Max(most.trip, sink.trip);
            most.deviation = Max(most.deviation, sink.deviation);
        }
    }
    m_farthest = most.trip.IsZero() ? m_farthest : most;
}

template <typename T>
std::optional<uint32_t>
PathEstimate::FindMost(T Sink::* member) const
{
    const auto most = std::max_element(m_sinks.begin(), m_sinks.end(), [=](auto& a, auto& b) {
        return a.second.*member < b.second.*member;
    });
    return most == m_sinks.end() ? std::nullopt : std::optional(most->first);
}

std::optional<uint32_t>
PathEstimate::GetLimiting() const
{
    return FindMost(&Sink::watched);
}

std::optional<uint32_t>
PathEstimate::GetFarthest() const
{
    return FindMost(&Sink::trip);
}

Time
PathEstimate::GetAnswerTime() const
{
    return GetRoundTrip() + m_queueing / 4 + m_farthest.deviation * 3 + m_jitter;
}

} // namespace ns3::nc

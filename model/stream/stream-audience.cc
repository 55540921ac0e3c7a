/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-audience.h"

#include "../algebra/split-mix.h"

#include <cmath>

namespace ns3::nc
{
namespace
{

/// A measured loss rate fades over this time, but over no fewer than LOSS_SAMPLE packets.
constexpr double MEMORY_SECONDS = 0.25;

/// Bursts and lost reports take so many times longer to measure, and are remembered for so long.
constexpr double LONG_MEMORY = 16;

/// The loss rate that is assumed until reports tell better, and the packets that this is worth.
constexpr double FIRST_LOSS = 0.2;
constexpr double FIRST_PACKETS = 16;

/// After so many packets with no report, a sink is asked for one.
constexpr uint64_t QUESTION_PACKETS = 24;

/// After so many questions with no report, the way back is taken to be broken.
constexpr uint32_t MOST_UNANSWERED = 12;

/// A sink that has been silent for this long is forgotten.
constexpr double FORGET_SECONDS = 30;

} // namespace

StreamAudience::StreamAudience(uint32_t sinks, uint64_t count)
    : m_told(sinks),
      m_count(count),
      m_agedCount(count),
      m_packets{FIRST_PACKETS, FIRST_PACKETS * FIRST_LOSS},
      m_contact(count)
{
}

void
StreamAudience::Age(uint64_t count, Time now)
{
    const double age = std::min((now - m_aged).GetSeconds() / MEMORY_SECONDS,
                                static_cast<double>(count - m_agedCount) / LOSS_SAMPLE);
    m_now = now;
    m_count = count;
    if (age < 0.125) // In smaller steps, either the time or the count would stand still.
    {
        return;
    }
    m_packets.Add(std::exp(-age), 0, 0);
    const double kept = std::exp(-age / LONG_MEMORY);
    m_reports.Add(kept, 0, 0);
    m_bursts *= kept;
    m_evenBursts *= kept;
    m_aged = now;
    m_agedCount = count;
    for (auto sink = m_sinks.begin(); sink != m_sinks.end();)
    {
        const bool gone = (now - sink->second.heard).GetSeconds() > FORGET_SECONDS;
        sink = gone ? m_sinks.erase(sink) : std::next(sink);
    }
}

bool
StreamAudience::Add(const StreamReport& report, double load)
{
    const Sink unknown{m_now, 0, UINT8_MAX};
    Sink& sink = m_sinks.try_emplace(report.user, unknown).first->second;
    const uint8_t step = report.number - sink.number;
    const Time written = FromClock(report.echo.stampUs, m_now) + MicroSeconds(report.echo.heldUs);
    if (report.echo.count < sink.count ||
        (report.echo.count == sink.count && (step == 0 || step > 127)))
    {
        return false;
    }
    if (step <= 16) // A longer gap is a restart or an outage, and tells nothing of the next report.
    {
        m_reports.Add(1, step, step - (step > 0));
    }
    if (const Time trip = Max(m_now - written, Time()); !m_trip)
    {
        m_trip = trip;
    }
    else
    {
        // It settles near the longer trips, since a round must be long enough for most sinks. But
        // one report that has waited for a route must not decide it.
        const int64_t slowness = trip < *m_trip && trip > *m_trip / 2 ? 32 : 8;
        *m_trip += Min((trip - *m_trip) / slowness, *m_trip / 2 + MicroSeconds(100));
    }

    // Packets that its last report told of must not count twice.
    const auto [packets, lost, bursts] = report.losses;
    const double fresh = std::min<double>(report.echo.count - sink.count, packets);
    const double weight = fresh / std::max<int>(packets, 1);
    const double since = report.echo.count - sink.count;
    sink.packets.Add(std::exp(-since / (4 * LOSS_SAMPLE)), fresh, weight * lost);
    // A strong sink that was asked at random says nothing of the weak ones.
    const double expected = GetLoss().rate * packets;
    const bool strong = sink.asked <= sink.count && report.lacking.empty() &&
                        lost < expected - 2 * std::sqrt(expected);
    sink = {m_now,
            report.echo.count,
            report.number,
            sink.packets,
            MicroSeconds(report.echo.standingUs),
            sink.asked};
    if (!strong && !IsHopeless(report.user, load))
    {
        m_packets.Add(1, fresh, weight * lost);
        m_bursts += weight * bursts;
        m_evenBursts += weight * lost * (packets - lost + 1) / std::max<int>(packets, 1);
    }
    m_heard = m_now;
    m_contact = m_count;
    m_unanswered = 0;
    return true;
}

bool
StreamAudience::IsHopeless(uint32_t sink, double load) const
{
    const auto found = m_sinks.find(sink);
    if (found == m_sinks.end())
    {
        return false;
    }
    // The losses must exceed the link's spare time by more than a standard deviation.
    const auto [all, lost] = found->second.packets;
    return lost - std::sqrt(lost) > all * (1 - load);
}

void
StreamAudience::CountUnanswered(Time round)
{
    for (; !m_open.empty() && m_open.front().time + round < m_now; m_open.pop_front())
    {
        const auto& [time, named] = m_open.front();
        m_unanswered += m_heard <= time;
        if (const auto sink = named ? m_sinks.find(*named) : m_sinks.end(); sink != m_sinks.end())
        {
            sink->second.unanswered += sink->second.heard <= time;
        }
    }
}

std::optional<uint32_t>
StreamAudience::FindWeakest() const
{
    // A sink that has just reported has little news. A queue on the way to it is a weakness too.
    std::optional<uint32_t> weakest;
    double most = 0;
    for (const auto& [id, sink] : m_sinks)
    {
        const double news =
            std::min<double>(m_count - std::max(sink.count, sink.asked), LOSS_SAMPLE);
        const double loss = (sink.packets.lost + 1) / (sink.packets.all + 4);
        if (const double weakness = news * (loss + 4 * sink.queue.GetSeconds());
            weakness > most && sink.unanswered < MOST_UNANSWERED / 4)
        {
            weakest = id;
            most = weakness;
        }
    }
    return weakest;
}

std::optional<Schedule::Question>
StreamAudience::Ask(Time round, bool busy, bool urgent)
{
    // The first measure is urgent too. Where no question is answered, the pauses double.
    CountUnanswered(round);
    const uint64_t pause = m_unanswered >= MOST_UNANSWERED
                               ? QUESTION_PACKETS << std::min(m_unanswered - MOST_UNANSWERED, 3U)
                               : QUESTION_PACKETS / (m_sinks.empty() || urgent ? 4 : 1);
    // The report would meet the next packet, so the last packet of a frame is the best to ask with.
    if (m_count < m_contact + pause + (busy && !urgent ? QUESTION_PACKETS : 0))
    {
        return std::nullopt;
    }
    m_contact = m_count;
    const auto named = ++m_questions % 4 == 0 ? std::nullopt : FindWeakest();
    m_open.push_back({m_now, named});
    if (named)
    {
        m_sinks.at(*named).asked = m_count;
        return Schedule::Question{0, *named};
    }
    // Otherwise ask sinks at random, and more of them each time that none has answered.
    const uint32_t guess = CountSinks() > 0 ? CountSinks() : 64;
    const uint32_t modulus =
        std::max({1U, CountSinks() / 16, guess >> std::min(m_unanswered, 16U)});
    return Schedule::Question{modulus,
                              static_cast<uint32_t>(SplitMix(m_questions).At(0) % modulus)};
}

LossEstimate
StreamAudience::GetLoss() const
{
    // As the evidence fades, the first guess returns.
    const double rate = (m_packets.lost + FIRST_LOSS) / (m_packets.all + 1);
    const double fewer = std::min((m_bursts + 2) / (m_evenBursts + 2), 1.0);
    return {rate, 2 / fewer - 1, std::max(m_packets.all, FIRST_PACKETS)};
}

double
StreamAudience::GetReportLoss() const
{
    // A few questions may go unanswered by chance. Each further one is a sign of a broken way back.
    const double broken = (m_unanswered - MOST_UNANSWERED / 3.0) / (MOST_UNANSWERED * 2 / 3.0);
    return std::clamp(broken, (m_reports.lost + 1) / (m_reports.all + 5), 1.0);
}

} // namespace ns3::nc

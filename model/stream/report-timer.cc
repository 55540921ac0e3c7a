/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "report-timer.h"

#include "../algebra/split-mix.h"

#include <cmath>

namespace ns3::nc
{

/// After so many reports with no answer the pauses double, up to 64 rounds.
constexpr uint32_t MOST_VAIN = 8;

void
ReportTimer::NoteSchedule(const Schedule& schedule, Time now)
{
    m_calls = {{schedule.called, Time()}};
    for (const auto& [end, afterUs] : schedule.calls)
    {
        m_calls.push_back({end, now + MicroSeconds(afterUs)});
    }
    m_round = MicroSeconds(schedule.roundUs);
    m_spread = MicroSeconds(schedule.spreadUs);
    m_steepness = schedule.steepness;
}

void
ReportTimer::NoteFailure(Time now)
{
    if (!m_calls.empty() && (m_reports == 0 || now > m_lastReport + Seconds(1) + m_round))
    {
        NoteQuestion(now);
    }
}

void
ReportTimer::NoteAnswer(Time more)
{
    m_quiet = m_vain >= MOST_VAIN ? more : Max(m_quiet, more);
    m_vain = 0;
}

void
ReportTimer::Plan(const SlidingSystem& system, Time disorder, Time now)
{
    const auto& free = system.GetFree();
    const size_t old = system.CountFree(m_reported);
    Time due =
        old > 0 ? Max(m_lastWave + m_round, m_lastReport + (m_round - m_spread) / 2) : Time::Max();
    for (const Call& call : m_calls)
    {
        due = old < free.size() && free[old] < call.end ? Min(due, call.time) : due;
    }
    // A wave that has begun goes on. A sink that learns of a loss after its call begins its own.
    m_wave = std::max({due, m_quiet, Min(m_wave, now)});
    m_disorder = disorder;
}

Time
ReportTimer::GetTime() const
{
    const Time wave = Min(m_wave, m_question);
    if (wave == Time::Max())
    {
        return wave;
    }
    const double u = SplitMix(m_seed).UniformAt(m_reports);
    const double share =
        m_steepness > 0 ? std::log1p(u * std::expm1(m_steepness)) / m_steepness : u;
    return wave + m_disorder + Seconds(share * m_spread.GetSeconds());
}

uint64_t
ReportTimer::GetCalled(Time now) const
{
    uint64_t called = m_reported;
    for (const Call& call : m_calls)
    {
        called = call.time <= now ? std::max(called, call.end) : called;
    }
    return called;
}

void
ReportTimer::NoteReport(StreamReport& report, Time now)
{
    const Time wave = Min(m_wave, m_question);
    const auto isNew = [&](const auto& lack) { return lack.symbol >= m_reported && !lack.factors; };
    report.repeated = std::none_of(report.lacking.begin(), report.lacking.end(), isNew);
    report.number = m_reports++;
    report.earlyUs = ToSpanUs(wave + m_disorder + m_spread - now);
    m_reported = GetCalled(now);
    m_lastWave = wave;
    m_lastReport = now;
    m_wave = m_question = Time::Max();
    if (!report.lacking.empty() && ++m_vain >= MOST_VAIN)
    {
        m_quiet = now + m_round * (int64_t{2} << std::min(m_vain - MOST_VAIN, 5U));
    }
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "attendance.h"

#include <cmath>
#include <utility>

namespace ns3::nc
{

/// A sink that works misses this many times its usual number of polls with a chance below 1e-3.
constexpr double UNLIKELY = 8;

/// With fewer probes than this, bad luck could silence a sink that works.
constexpr uint32_t LEAST_PROBES = 32;

/// A sink that has been served in vain so many times in a row must wait for its next turn.
constexpr uint32_t FREE_FAILURES = 8;

std::optional<Attendance::Gap>
Attendance::NoteReport(const std::optional<Echo>& echo, const Path& path)
{
    const bool fresh =
        echo && (!m_lastSign || echo->stampUs != m_echo.stampUs || echo->count != m_echo.count);
    if (path.timed && !fresh)
    {
        NoteUnanswered(path.now);
        return std::nullopt;
    }
    const Echo last = std::exchange(m_echo, echo.value_or(m_echo));
    const Gap gap{m_echo.count - std::min(last.count, m_echo.count),
                  static_cast<uint16_t>(m_echo.heard - last.heard)};
    m_hearsData = m_hearsData || gap.heard > 0;
    m_effort += (std::min(m_unanswered + 1.0, UNLIKELY * m_effort) - m_effort) /
                std::min<uint64_t>(++m_signs, 8);
    m_probed = m_probes = m_unanswered = 0;
    m_lastSign = path.now;
    return gap;
}

void
Attendance::NoteUnanswered(Time now)
{
    m_silenceStart = m_unanswered++ == 0 ? now : m_silenceStart;
}

bool
Attendance::NoteProbe(uint32_t pause, uint32_t patience)
{
    m_probed += pause;
    return ++m_probes > LEAST_PROBES && m_probed > patience;
}

void
Attendance::NoteSuccess()
{
    m_failures = 0;
    m_barredUntil = Time();
}

bool
Attendance::IsSilent(double effort) const
{
    return m_unanswered > UNLIKELY * effort;
}

void
Attendance::GiveUp(std::optional<uint16_t> pass, uint32_t patience, const Path& path)
{
    m_state = State::GIVEN_UP;

    // A sink that heard data and then left has not failed. One that hears only probes has.
    const bool heardData = std::exchange(m_hearsData, false);
    m_stalled = pass && m_lastSign && (!heardData || !IsSilent(m_effort));
    m_failures += pass ? std::exchange(m_failedPass, pass) != pass : !heardData;
    if (m_failures >= FREE_FAILURES)
    {
        // The waits double, so that a hopeless sink cannot keep the transfer from ending.
        const double seconds =
            std::ldexp(patience * path.interval.GetSeconds(), m_failures - FREE_FAILURES);
        m_barredUntil = path.timed && seconds < 1e9 ? path.now + Seconds(seconds) : Time::Max();
    }
}

bool
Attendance::TakeBack(const Time& now) // Before Simulator::Run(), ns-3 lists each copy of a Time.
{
    if (m_state == State::PRESENT || now < m_barredUntil)
    {
        return false;
    }
    m_state = State::PRESENT;
    return true;
}

} // namespace ns3::nc

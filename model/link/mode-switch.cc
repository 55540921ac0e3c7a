/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "mode-switch.h"

#include "ns3/log.h"

namespace ns3::nc
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastBitRate");

namespace
{

/// The answers to a check are waited for until so many probe times after their slots.
constexpr int64_t LATE_PROBES = 8;

/// @return by mode, the time of a datagram of \p bytes
std::vector<Time>
GetTimes(const BroadcastModes& modes, uint32_t bytes)
{
    std::vector<Time> times;
    for (const FrameTime& frame : modes.GetFrames())
    {
        times.push_back(frame.Get(bytes));
    }
    return times;
}

} // namespace

ModeSwitch::ModeSwitch(BroadcastModes& modes,
                       Sender& sender,
                       Pacer& pacer,
                       const PollCarrier& carrier,
                       Time now)
    : m_modes(modes),
      m_sender(sender),
      m_pacer(pacer),
      m_carrier(carrier),
      m_chooser(GetTimes(modes, pacer.GetSettings().dataBytes),
                modes.GetOwn(),
                sender.GetSettings().quorum,
                now)
{
}

Time
ModeSwitch::GetHold() const
{
    return m_chooser.IsAnswered() ? Time() : m_checkEnd;
}

std::optional<Data>
ModeSwitch::Check(Time now)
{
    // The packets that carry one poll must keep their times.
    if (!m_chooser.IsCheckDue() || m_sender.GetRounds().IsRiding())
    {
        return std::nullopt;
    }
    // A sink may be silent only because this mode does not reach it.
    const Roster& roster = m_sender.GetRoster();
    auto asked = roster.List([first = m_chooser.IsCheckNew()](auto& member) {
        return first && member.IsWaitedFor() && !member.IsPresent();
    });
    const size_t before = m_chooser.GetMode();
    const auto weakest = m_chooser.Check(roster.List(&Roster::Member::IsInNeed), now);
    asked.insert(asked.end(), weakest.begin(), weakest.end());
    if (const size_t mode = m_chooser.GetMode(); mode != before)
    {
        NS_LOG_INFO("takes " << m_modes.GetName(mode));
        m_pacer.SetOwnFrame(m_modes.GetFrames()[mode], now);
    }
    if (asked.empty())
    {
        return std::nullopt;
    }
    // An answer that comes after this wait still counts, but for the choice after the next.
    Data probe = m_sender.ProbeOnly(std::move(asked));
    const Time frame = m_modes.GetFrames()[0].Get(m_pacer.GetSettings().probeBytes);
    m_checkEnd = now + frame + m_carrier.GetSlot() * probe.poll->users.size() +
                 Min(m_pacer.estimate.GetAnswerTime(), frame * LATE_PROBES);
    return probe;
}

void
ModeSwitch::NoteSending(bool probe)
{
    // A probe should reach every sink that any mode can reach.
    m_modes.Set(probe ? 0 : m_chooser.GetMode());
    m_chooser.NoteSent(probe);
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * What a Downlink does while it has no data to send: it probes, lingers, and finishes.
 */

#include "downlink.h"

#include <utility>

namespace ns3::nc
{

using Account = TimeAccount::Totals;

/// A sink that is not known yet has time for about so many hellos after the end of the data.
constexpr int64_t LAST_HELLOS = 4;

Time
Downlink::GetLinger() const
{
    // On a busy medium, a sink may not have had a turn to say hello. So a sender that discovers
    // its sinks leaves the medium to them for a while, and calls them with probes.
    const TransferSettings& settings = m_sender.GetSettings();
    const Time wait =
        m_pacer.GetRoute().GetLongest(&Hop::starvation) + m_pacer.estimate.GetAnswerTime();
    const bool discovers = settings.sinks.empty() && settings.feedback != FEEDBACK_NONE;
    const Time lastCall = discovers ? (m_pacer.GetInterval() * 32 + wait) * LAST_HELLOS : Time();
    return std::clamp(m_settings.linger, lastCall, Time::Max() / 2); // Linger may be endless.
}

Ptr<const Packet>
Downlink::Finish(Time now)
{
    if (!m_lingerEnd)
    {
        m_lingerEnd = now + GetLinger();
        m_probing.reset();
    }
    if (now < *m_lingerEnd && m_sender.GetSettings().feedback == FEEDBACK_NONE)
    {
        m_sender.Repeat();
        return Advance(now);
    }
    if (now < *m_lingerEnd)
    {
        return Probe(&Account::idle, now);
    }
    if (!m_sender.GetRounds().receipts.IsEmpty())
    {
        m_pacer.account.Wait(&Account::idle, now);
        return Pack(m_sender.ProbeOnly({}), now);
    }
    if (m_wake < Time::Max() && m_sender.GetSettings().feedback != FEEDBACK_NONE)
    {
        return Wait({m_wake, &Account::idle}, now); // The last poll is still on its way.
    }
    m_diagnosis.finished = true;
    m_events.finished();
    return nullptr;
}

Ptr<const Packet>
Downlink::Probe(TimeAccount::Cause cause, Time now)
{
    Probing& probing = m_probing ? *m_probing : m_probing.emplace(Probing{cause, now, now, now});
    probing.cause = cause;
    if (now < probing.next)
    {
        return Wait({Min(probing.next, m_lingerEnd.value_or(Time::Max())), cause}, now);
    }
    const Time pause = now - std::exchange(probing.last, now);
    const Data probe = m_sender.Probe(ToPackets(pause, m_pacer.GetInterval()));

    // The pauses grow slowly, since a Wi-Fi receiver that has missed a frame holds back the
    // next 64.
    const Time room = cause == &Account::idle ? m_pacer.GetInterval() * 3 : Time();
    const Time answered =
        m_carrier->GetSlot() * probe.poll->users.size() + m_pacer.estimate.GetAnswerTime();
    Time wait = Max(answered + room, (now - probing.first) / 64);
    if (m_settings.linger.IsStrictlyPositive() && !m_pacer.GetRoute().GetOwn().deaf)
    {
        // A sink may pass by at any time. It needs room to say hello, but no probe waits for that.
        wait = Min(wait, Max(m_settings.probeInterval, room));
    }
    probing.next = now + wait;
    const auto packet = Pack(probe, now);
    TellAbsences();
    return packet;
}

} // namespace ns3::nc

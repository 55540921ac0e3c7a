/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrival-meter.h"

#include "../wire/rules.h"

#include <algorithm>

namespace ns3::nc
{

/// The spacing is a moving mean over about this many pairs of packets.
constexpr uint32_t PAIRS = 8;

void
ArrivalMeter::Add(const Data& data, Time now)
{
    // A sender that restarts, or reopens a generation, counts its packets from 0 again.
    const bool samePass = data.generation == m_generation && data.pass == m_pass;
    // A multi-link device delivers a copy of each packet on every link.
    const bool copy = !data.probe && samePass && data.index == m_index;
    if (!data.stamp || copy)
    {
        return;
    }
    m_stamp = data.stamp->us;
    m_stampArrival = now;
    if (data.probe)
    {
        return; // It is short, and so faster than any data packet.
    }
    const uint32_t transit = static_cast<uint32_t>(now.GetMicroSeconds()) - data.stamp->us;
    if (!m_fastest || static_cast<int32_t>(transit - *m_fastest) < 0)
    {
        m_fastest = transit;
    }
    m_queueUs = transit - *m_fastest;
    if (data.stamp->paced && m_index && samePass && data.index == *m_index + 1)
    {
        m_pairs = std::min(m_pairs + 1, PAIRS);
        m_spacing += (now - m_arrival - m_spacing) / m_pairs;
    }
    m_generation = data.generation;
    m_pass = data.pass;
    m_index = data.index;
    m_arrival = now;
}

std::optional<Echo>
ArrivalMeter::GetEcho(Time now) const
{
    if (!m_stamp)
    {
        return std::nullopt;
    }
    return Echo{*m_stamp,
                static_cast<uint32_t>((now - m_stampArrival).GetMicroSeconds()),
                m_queueUs,
                std::min<uint64_t>(m_spacing.GetNanoSeconds(), MAX_SPACING_NS)};
}

} // namespace ns3::nc

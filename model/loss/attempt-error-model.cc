/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "attempt-error-model.h"

#include "ns3/packet.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3::nc
{
namespace
{

/**
 * From ns-3.43 on, an error model gets a Wi-Fi frame without its MAC header, so it cannot read
 * the frame's type. But only data has an LLC/SNAP header.
 * @return whether \p frame has such a header after any MAC, aggregation and mesh headers
 */
bool
HasSnapHeader(const Packet& frame)
{
    constexpr std::array<uint8_t, 6> snap{0xaa, 0xaa, 0x03, 0, 0, 0};
    std::array<uint8_t, 96> start{};
    const uint8_t* const begin = start.data();
    const uint8_t* const end = begin + frame.CopyData(start.data(), start.size());
    return std::search(begin, end, snap.begin(), snap.end()) != end;
}

} // namespace

uint64_t
AttemptCounter::Count(std::optional<uint64_t> previous)
{
    // Enough for 3 km of air, and less than the time between two Wi-Fi transmissions.
    const Time propagation = MicroSeconds(10);
    if (!m_latest || previous == m_latest || Simulator::Now() > m_received + propagation)
    {
        m_latest = m_latest ? *m_latest + 1 : 0;
        m_received = Simulator::Now();
    }
    return *m_latest;
}

AttemptErrorModel::AttemptErrorModel(Ptr<ErasureProcess> process,
                                     uint32_t user,
                                     std::shared_ptr<AttemptCounter> counter)
    : m_process(process),
      m_user(user),
      m_counter(std::move(counter))
{
}

bool
AttemptErrorModel::DoCorrupt(Ptr<Packet> /* frame */)
{
    m_attempt = m_counter->Count(m_attempt);
    return m_process && m_process->IsErased(m_user, *m_attempt, 0);
}

void
AttemptErrorModel::DoReset()
{
}

bool
WifiAttemptErrorModel::DoCorrupt(Ptr<Packet> frame)
{
    // Only the first fragment of a frame has the header. The others have the same uid.
    if (frame->GetUid() != m_dataUid && !HasSnapHeader(*frame))
    {
        return false;
    }
    m_dataUid = frame->GetUid();
    return AttemptErrorModel::DoCorrupt(frame);
}

} // namespace ns3::nc

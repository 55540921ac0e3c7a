/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-stream-scheme.h"

#include "../algebra/symbol-sum.h"
#include "../schemes/scheme-names.h"

#include <cmath>

namespace ns3::nc
{

static_assert(StreamRepair::MAX_SPAN == MAX_SPAN);

NS_OBJECT_ENSURE_REGISTERED(StreamScheme);

TypeId
StreamScheme::GetTypeId()
{
    static TypeId tid = TypeId("ns3::nc::StreamScheme")
                            .SetParent<Object>()
                            .SetGroupName("CodedBroadcast")
                            .AddConstructor<StreamScheme>();
    return tid;
}

TypeId
StreamScheme::Lookup(const std::string& name)
{
    return LookupScheme(name,
                        GetTypeId(),
                        {{"hedged", "ns3::nc::StreamHedged"},
                         {"rlc", "ns3::nc::StreamRlc"},
                         {"block", "ns3::nc::StreamBlock"},
                         {"arq", "ns3::nc::StreamArq"},
                         {"none", "ns3::nc::StreamScheme"}});
}

StreamScheme::StreamScheme()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

std::optional<StreamRepair>
StreamScheme::Next(const StreamState& /* state */)
{
    return std::nullopt;
}

Time
StreamScheme::GetWakeTime(const StreamState& /* state */) const
{
    return Time::Max();
}

bool
StreamScheme::UsesReports() const
{
    return false;
}

StreamScheme::Batch
StreamScheme::PlanBatch(const StreamState& state)
{
    // A little patience lets later packets show a loss, so that few probes are needed.
    const Time rounds = state.round * 4;
    const Time call = Max(Min(rounds, Min(state.life / 4, state.life - rounds)), Time());
    return {call / 2, call};
}

std::vector<CodingVector>
StreamScheme::Answer(const StreamNeeds& /* needs */)
{
    return {};
}

int64_t
StreamScheme::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

UniformRandomVariable&
StreamScheme::GetRandom()
{
    return *m_random;
}

CodingVector
StreamScheme::Mix(uint32_t symbols)
{
    // A symbol whose coefficient is zero is not protected. Among many, one such matters little.
    const uint32_t least = symbols - symbols / 64;
    CodingVector vector;
    while (vector.GetWeight() < least)
    {
        const uint32_t seed = m_random->GetInteger(0, INT32_MAX);
        vector = CodingVector::Random(GetStreamField(), symbols, seed);
    }
    return vector;
}

bool
SlidingRepairs::Take(const StreamState& state, double share, Time age)
{
    const uint64_t before = m_end.value_or(state.oldest);
    m_end = state.GetEnd();
    if (*m_end > before && !state.births.empty())
    {
        m_credit += share * (*m_end - before);
        // In a steady stream, a symbol is in the repairs of a whole window. Before a pause half of
        // them are enough, because no later losses compete for them.
        m_tail = share * std::min(state.CountRecent(age), MAX_SPAN) / 2;
        m_pause = state.births.back() + age / 2;
    }
    if (state.now >= m_pause && state.waiting == 0)
    {
        m_credit = m_tail >= m_credit + 1 ? std::ceil(m_tail) : m_credit;
        m_pause = Time::Max();
    }
    if (state.births.empty() || m_credit < 1 - 1e-9)
    {
        m_credit = std::fmod(m_credit, 1); // Nothing is alive that whole repairs could be for.
        m_owed.reset();
        return false;
    }
    // Repairs wait for the end of the frame, unless that comes too late for its first symbols.
    const Time birth = state.births.back();
    m_owed = m_owed.value_or(Debt{birth, state.now});
    const double packets = m_credit + state.waiting * (1 + share);
    const bool fits = state.now + Seconds(packets * state.interval.GetSeconds()) < birth + age;
    if (state.waiting > 0 && birth == m_owed->birth && m_credit < 1 + 32 * share &&
        (fits || state.now < m_owed->since + age / 4))
    {
        return false;
    }
    --m_credit;
    --m_tail;
    m_owed = m_credit < 1 ? std::nullopt : m_owed;
    return true;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "route.h"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <functional>
#include <map>

namespace ns3::nc
{

Time
FrameTime::Get(uint32_t bytes) const
{
    const uint32_t frames = 1 + (std::max(bytes, 1U) - 1) / capacity;
    return access * frames + Seconds((bytes + frames * overhead) * secondsPerByte);
}

FrameTime
FrameTime::operator*(double count) const
{
    return {Seconds(access.GetSeconds() * count), secondsPerByte * count, overhead, capacity};
}

FrameTime
FrameTime::operator+(const FrameTime& other) const
{
    return {access + other.access, secondsPerByte + other.secondsPerByte, overhead, capacity};
}

size_t
Route::Add(const Hop& hop, std::optional<size_t> parent)
{
    m_hops.push_back({hop, parent});
    return m_hops.size() - 1;
}

const Hop&
Route::GetSlowest(uint32_t bytes) const
{
    return *std::max_element(m_hops.begin(), m_hops.end(), [=](auto& a, auto& b) {
        return a.data.Get(bytes) < b.data.Get(bytes);
    });
}

void
Route::Override(std::optional<DataRate> rate, std::optional<Time> access, uint32_t bytes)
{
    Hop& slowest = const_cast<Hop&>(GetSlowest(bytes));
    slowest.fixed = slowest.fixed || rate || access;
    // The user may slow the reports down, but a slot must still hold one.
    if (rate)
    {
        slowest.data.secondsPerByte = 8.0 / rate->GetBitRate();
        slowest.report.secondsPerByte =
            std::max(slowest.data.secondsPerByte, slowest.report.secondsPerByte * !slowest.guessed);
        slowest.guessed = false;
    }
    if (access)
    {
        slowest.data.access = *access;
        slowest.report.access = Max(*access, slowest.report.access);
    }
}

void
Route::Calibrate(uint32_t bytes, Time time)
{
    // It is not known what part of the time went on headers, so slots get a margin for them.
    Hop& own = m_hops[0];
    const double perByte = time.GetSeconds() / bytes;
    own.data = {Time(), own.guessed ? perByte : std::min(perByte, own.data.secondsPerByte)};
    own.guessed = false;
    own.report = own.data;
    own.report.overhead = 8;
}

void
Route::SetOwnFrame(const FrameTime& frame)
{
    // A rate manager finds a mode that is no slower than one in which all sinks hear the data.
    Hop& own = m_hops[0];
    own.data = frame;
    own.report.secondsPerByte =
        own.rateControlled ? frame.secondsPerByte : own.report.secondsPerByte;
}

void
Route::Lengthen(Time excess)
{
    if (Hop& own = m_hops[0]; own.deaf && excess.IsStrictlyPositive())
    {
        own.delay += excess;
        own.spread += excess;
    }
}

bool
Route::IsDirect() const
{
    return m_complete && std::all_of(m_hops.begin(), m_hops.end(), [](const Branch& hop) {
               return !hop.parent && hop.repeat.secondsPerByte == 0;
           });
}

bool
Route::IsWireless() const
{
    return m_complete && std::all_of(m_hops.begin(), m_hops.end(), std::mem_fn(&Hop::radio));
}

bool
Route::IsFixed() const
{
    return std::any_of(m_hops.begin(), m_hops.end(), [](const Hop& hop) { return hop.fixed; });
}

template <typename Cost>
Time
Route::GetBusiest(Cost cost) const
{
    if (m_hops.size() == 1)
    {
        return cost(m_hops[0], true);
    }
    std::map<Medium, Time> loads;
    Time most;
    for (const Hop& hop : m_hops)
    {
        const auto [load, first] = loads.try_emplace(hop.medium);
        load->second += cost(hop, first);
        most = Max(most, load->second);
    }
    return most;
}

Time
Route::GetInterval(uint32_t bytes, Time round) const
{
    // Even where data and reports do not meet, one round must end before the next can begin.
    return Max(round, GetBusiest([&](const Hop& hop, bool first) {
                   const bool pauses = first && hop.shared && !round.IsZero();
                   return hop.data.Get(bytes) + hop.repeat.Get(bytes) +
                          (pauses ? round + 2 * hop.delay : Time());
               }));
}

Time
Route::GetClearance(uint32_t bytes, Time round) const
{
    Time longest;
    for (const Branch& own : m_hops)
    {
        if (own.parent || !own.shared)
        {
            continue;
        }
        // A bus is busy until the frame has reached its far end. On a radio, frames can follow each
        // other while they travel, and near sinks then have a packet before the next is coded.
        const Time travel = own.radio ? Min(own.delay, MicroSeconds(10)) : own.delay;
        longest = Max(longest,
                      own.repeat.Get(bytes) + NanoSeconds(10) +
                          (round.IsZero() ? travel : round + 2 * own.delay));
    }
    return longest;
}

Time
Route::GetSlot(uint32_t bytes, bool first) const
{
    // The report of a far sink may arrive late, and that of the next one early.
    return GetBusiest([&](const Hop& hop, bool /* first on its medium */) {
        return hop.report.Get(bytes) + NanoSeconds(10) + 2 * hop.spread +
               (first ? hop.setUp : Time());
    });
}

Time
Route::GetLongest(Time Hop::* time) const
{
    return GetBusiest([=](const Hop& hop, bool /* first */) { return hop.*time; });
}

Time
Route::GetOutage() const
{
    Time longest = m_complete ? Time() : Seconds(RADIO_OUTAGE_SECONDS);
    for (const Hop& hop : m_hops)
    {
        longest = Max(longest, hop.outage);
    }
    return longest;
}

template <typename Cost>
Time
Route::GetFarthest(Cost cost) const
{
    boost::container::small_vector<Time, 8> sums;
    for (const Branch& hop : m_hops)
    {
        sums.push_back((hop.parent ? sums[*hop.parent] : Time()) + cost(hop));
    }
    return *std::max_element(sums.begin(), sums.end());
}

Time
Route::GetRoundTrip(uint32_t data, uint32_t report) const
{
    return GetFarthest([=](const Hop& hop) {
        return hop.data.Get(data) + hop.repeat.Get(data) + hop.report.Get(report) + 2 * hop.delay;
    });
}

Time
Route::GetOneWay(uint32_t data) const
{
    return GetFarthest(
        [=](const Hop& hop) { return hop.data.Get(data) + hop.repeat.Get(data) + hop.delay; });
}

uint32_t
Route::GetLargestWhole() const
{
    uint32_t largest = UINT32_MAX;
    for (const Hop& hop : m_hops)
    {
        largest = std::min(largest, hop.mtu);
    }
    return largest;
}

} // namespace ns3::nc

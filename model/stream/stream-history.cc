/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-history.h"

namespace ns3::nc
{

/// A sink that has not asked for a symbol for so many rounds is taken to have it.
constexpr int64_t QUIET_ROUNDS = 32;

void
StreamHistory::Add(StreamState& state, Symbol symbol, Time birth)
{
    if (m_entries.size() == MAX_STREAM_WINDOW)
    {
        PopOldest(state);
    }
    m_entries.push_back({std::move(symbol), state.reliable ? state.now : birth});
    state.births.push_back(birth);
}

void
StreamHistory::PopOldest(StreamState& state)
{
    m_entries.pop_front();
    state.births.pop_front();
    ++state.oldest;
}

void
StreamHistory::Expire(StreamState& state)
{
    while (GetExpiry(state) < state.now)
    {
        PopOldest(state);
    }
}

void
StreamHistory::NoteWanted(const StreamState& state, uint64_t symbol)
{
    if (state.reliable && symbol >= state.oldest)
    {
        m_entries[symbol - state.oldest].renewed = state.now;
    }
}

Time
StreamHistory::GetHold(const StreamState& state) const
{
    return state.reliable && m_entries.size() == MAX_STREAM_WINDOW
               ? m_entries.front().renewed + state.round * QUIET_ROUNDS
               : Time();
}

Time
StreamHistory::GetExpiry(const StreamState& state) const
{
    return m_entries.empty() ? Time::Max() : m_entries.front().renewed + state.life;
}

Symbol
StreamHistory::Combine(const StreamState& state, const StreamRepair& repair)
{
    for (const auto& [packet, coefficient] : repair.vector)
    {
        m_sum.Add(m_entries[repair.first + packet - state.oldest].bytes, coefficient);
    }
    return m_sum.Take();
}

size_t
StreamHistory::GetSize(const StreamState& state, const StreamRepair& repair) const
{
    size_t size = 0;
    for (const Term& term : repair.vector)
    {
        size = std::max(size, m_entries[repair.first + term.packet - state.oldest].bytes.size());
    }
    return size;
}

} // namespace ns3::nc

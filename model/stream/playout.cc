/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "playout.h"

namespace ns3::nc
{

void
Playout::Start(uint64_t first, std::optional<Time> deadline)
{
    m_next = first;
    m_frontier.symbols = first;
    m_deadline = deadline;
    m_number = first == 0 ? std::optional<uint64_t>(0) : std::nullopt;
}

bool
Playout::Add(const SlidingDecoder::Known& symbol, Time now)
{
    const auto piece = Piece::Unpack(*symbol.bytes);
    if (!piece || piece->index > symbol.number)
    {
        return false;
    }
    const uint64_t first = symbol.number - piece->index;
    if (first < m_next)
    {
        m_next = std::max(m_next, first + piece->pieces); // The sink has joined in its middle.
        return true;
    }
    const Entry fresh{piece->datagram, FromClock(piece->birthUs, now), piece->pieces};
    Entry& entry = m_entries.try_emplace(first, fresh).first->second;
    if (entry.number != fresh.number || entry.pieces != fresh.pieces || entry.handed)
    {
        return false;
    }
    entry.known.try_emplace(piece->index, *piece, symbol.bytes);
    if (!m_inOrder && entry.IsWhole() && now <= GetExpiry(entry))
    {
        m_ready.push_back(Join(entry));
    }
    return true;
}

void
Playout::GiveUp(const Frontier& frontier)
{
    m_frontier = frontier;
}

Playout::Datagram
Playout::Join(Entry& entry)
{
    Datagram datagram{entry.number, entry.birth, {}};
    for (const auto& [index, known] : entry.known)
    {
        const auto start = known.second->begin() + known.first.offset;
        datagram.bytes.insert(datagram.bytes.end(), start, start + known.first.size);
    }
    entry.known.clear();
    entry.handed = true;
    return datagram;
}

void
Playout::SkipTo(uint64_t number)
{
    m_skipped += number - std::min(m_number.value_or(number), number);
    m_number = std::max(m_number.value_or(number), number);
}

std::optional<Playout::Datagram>
Playout::Pop(Time now)
{
    while (m_ready.empty() && !m_entries.empty())
    {
        // Those before it are no younger, so they die by the time that this one does.
        auto& [first, entry] = *m_entries.begin();
        const uint32_t dead = std::clamp(m_frontier.symbols, first, first + entry.pieces) - first;
        const bool broken =
            !entry.IsWhole() &&
            std::distance(entry.known.begin(), entry.known.lower_bound(dead)) < int64_t{dead};
        const bool turn = first <= std::max(m_next, m_frontier.symbols);
        if (!broken && !(turn && entry.IsWhole()) && now < GetExpiry(entry))
        {
            break;
        }
        SkipTo(entry.number);
        if (!entry.handed && entry.IsWhole() && now <= GetExpiry(entry))
        {
            m_ready.push_back(Join(entry));
        }
        m_skipped += !entry.handed && *m_number == entry.number;
        m_number = std::max(*m_number, entry.number + 1);
        m_next = first + entry.pieces;
        m_entries.erase(m_entries.begin());
    }
    if (m_ready.empty())
    {
        if (m_entries.empty() && m_frontier.datagrams)
        {
            SkipTo(*m_frontier.datagrams);
        }
        return std::nullopt;
    }
    Datagram datagram = std::move(m_ready.front());
    m_ready.pop_front();
    return datagram;
}

Time
Playout::GetWakeTime() const
{
    return m_entries.empty() ? Time::Max() : GetExpiry(m_entries.begin()->second);
}

} // namespace ns3::nc

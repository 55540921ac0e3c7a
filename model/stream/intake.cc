/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "intake.h"

#include <utility>

namespace ns3::nc
{

void
Intake::Add(Datagram datagram)
{
    m_busySince = m_datagrams.empty() ? datagram.birth : m_busySince;
    m_symbols += CountPieces(datagram.bytes.size());
    m_datagrams.push_back(std::move(datagram));
}

Intake::Datagram
Intake::Drop()
{
    Datagram datagram = std::move(m_datagrams.front());
    m_datagrams.pop_front();
    m_symbols -= CountPieces(datagram.bytes.size()) - std::exchange(m_piece, 0);
    return datagram;
}

Symbol
Intake::Take()
{
    // The pieces are equal, since a repair is as long as the longest of its symbols.
    const auto& [number, birth, bytes] = m_datagrams.front();
    Piece piece{number, ToClock(birth), m_piece, CountPieces(bytes.size())};
    const size_t start = bytes.size() * m_piece / piece.pieces;
    piece.size = bytes.size() * ++m_piece / piece.pieces - start;
    Symbol symbol = piece.Pack(bytes.data() + start);
    CountSteps(60 + CountCopySteps(symbol.size()));
    --m_symbols;
    if (m_piece == piece.pieces)
    {
        Drop();
    }
    return symbol;
}

} // namespace ns3::nc

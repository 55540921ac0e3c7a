/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_INTAKE_H
#define NC_INTAKE_H

#include "../wire/stream-messages.h"

#include <deque>

namespace ns3::nc
{

/// The datagrams that wait at the source of a stream. It cuts them into symbols.
class Intake
{
  public:
    struct Datagram
    {
        uint64_t number;
        Time birth;
        std::vector<uint8_t> bytes;
    };

    /// A symbol holds at most \p pieceSize bytes of a datagram.
    explicit Intake(uint32_t pieceSize)
        : m_pieceSize(pieceSize)
    {
    }

    /// @return the symbols of a datagram of \p size bytes
    uint32_t CountPieces(size_t size) const
    {
        return 1 + (std::max<size_t>(size, 1) - 1) / m_pieceSize;
    }

    void Add(Datagram datagram);

    /// @return the symbols that wait
    uint64_t CountWaiting() const
    {
        return m_symbols;
    }

    /// @return the next datagram, if none of it has been sent; else null
    const Datagram* GetUnbegun() const
    {
        return m_datagrams.empty() || m_piece > 0 ? nullptr : &m_datagrams.front();
    }

    /// @return the datagrams, of which the first may have been begun
    const std::deque<Datagram>& GetDatagrams() const
    {
        return m_datagrams;
    }

    /// @return since when symbols have been waiting without a break, if any is
    Time GetBusySince() const
    {
        return m_busySince;
    }

    /// Remove what is left of the next datagram. @return all of it
    Datagram Drop();

    /// Remove the next symbol. @return it
    Symbol Take();

  private:
    uint32_t m_pieceSize;
    std::deque<Datagram> m_datagrams;
    uint32_t m_piece{0}; ///< the next of the first datagram
    uint64_t m_symbols{0};
    Time m_busySince;
};

} // namespace ns3::nc

#endif // NC_INTAKE_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PLAYOUT_H
#define NC_PLAYOUT_H

#include "stream-receiver.h"

namespace ns3::nc
{

/// Puts the decoded symbols of a stream together, and hands on each datagram once and in time.
class Playout
{
  public:
    struct Datagram
    {
        uint64_t number;
        Time birth; ///< rounded down to a microsecond
        std::vector<uint8_t> bytes;
    };

    /// @param inOrder whether a datagram waits for earlier ones, until its deadline
    explicit Playout(bool inOrder)
        : m_inOrder(inOrder)
    {
    }

    /// Begin at symbol \p first, with this \p deadline if there is one.
    void Start(uint64_t first, std::optional<Time> deadline);

    /// Take in a \p symbol that becomes known \p now. @return whether it is sound
    bool Add(const SlidingDecoder::Known& symbol, Time now);

    /// Wait no longer for what is below the \p frontier.
    void GiveUp(const Frontier& frontier);

    /// @return the next datagram to hand on \p now, if there is one
    std::optional<Datagram> Pop(Time now);

    /// @return after a Pop() that gave nothing: when to call it again, or Time::Max()
    Time GetWakeTime() const;

    /// @return how many datagrams it has given up
    uint64_t GetSkipped() const
    {
        return m_skipped;
    }

  private:
    /// A datagram of which a piece has come.
    struct Entry
    {
        uint64_t number;
        Time birth;
        uint32_t pieces;
        std::map<uint32_t, std::pair<Piece, std::shared_ptr<const Symbol>>> known{}; ///< by index
        bool handed{false};

        bool IsWhole() const
        {
            return handed || known.size() == pieces;
        }
    };

    Time GetExpiry(const Entry& entry) const
    {
        return m_deadline ? entry.birth + *m_deadline : Time::Max();
    }

    /// @return the datagram of a whole \p entry, which then counts as handed on
    static Datagram Join(Entry& entry);

    /// Count the datagrams below \p number that have not been accounted for as skipped.
    void SkipTo(uint64_t number);

    bool m_inOrder;
    std::optional<Time> m_deadline;
    std::map<uint64_t, Entry> m_entries; ///< by their first symbols
    std::deque<Datagram> m_ready;        ///< that need not wait for their turn
    uint64_t m_next{0};                  ///< the symbols below it are done with
    Frontier m_frontier;
    std::optional<uint64_t> m_number; ///< the datagrams below it are accounted for
    uint64_t m_skipped{0};
};

} // namespace ns3::nc

#endif // NC_PLAYOUT_H

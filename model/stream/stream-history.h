/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_HISTORY_H
#define NC_STREAM_HISTORY_H

#include "../wire/stream-messages.h"
#include "nc-stream-scheme.h"

namespace ns3::nc
{

/// The symbols that the source of a stream can still repair. Their births are in the StreamState.
class StreamHistory
{
  public:
    /// Add a \p symbol with this \p birth, which is sent now. It may push out the oldest.
    void Add(StreamState& state, Symbol symbol, Time birth);

    /// Drop the symbols whose life has ended.
    void Expire(StreamState& state);

    /// Note that a sink lacks \p symbol. A reliable stream then keeps it for longer.
    void NoteWanted(const StreamState& state, uint64_t symbol);

    /// @return until when a further symbol would push out one that a reliable stream still needs
    Time GetHold(const StreamState& state) const;

    /// @return when the next symbol dies, or Time::Max()
    Time GetExpiry(const StreamState& state) const;

    /// @return the payload of \p repair
    Symbol Combine(const StreamState& state, const StreamRepair& repair);

    /// @return the bytes of that payload
    size_t GetSize(const StreamState& state, const StreamRepair& repair) const;

  private:
    struct Entry
    {
        Symbol bytes;
        Time renewed; ///< its life counts from then
    };

    void PopOldest(StreamState& state);

    std::deque<Entry> m_entries;
    SymbolSum m_sum;
};

} // namespace ns3::nc

#endif // NC_STREAM_HISTORY_H

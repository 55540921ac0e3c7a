/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_CALL_LIST_H
#define NC_CALL_LIST_H

#include "../wire/stream-messages.h"
#include "nc-stream-scheme.h"

namespace ns3::nc
{

/**
 * The batches of a stream, and when the sinks are called to report on each.
 *
 * A sink learns of a lost symbol only from a later packet. So where too few packets follow a batch
 * by the time of its call, probes stand in for them.
 */
class CallList
{
  public:
    /// Put the newest symbol of the \p state in a batch. The \p scheme plans a new one.
    void AddSymbol(const StreamState& state, StreamScheme& scheme);

    /// Note that a packet of any kind is sent \p now.
    void NoteSent(Time now)
    {
        ++m_sent;
        m_lastSent = now;
    }

    /// Forget the batches that need no more calls and probes.
    void Advance(const StreamState& state);

    /// Write the calls to \p schedule, for a packet that is sent \p now.
    void Announce(Schedule& schedule, Time now) const;

    /// @return the end of the last batch whose call has come by \p now
    uint64_t GetCalled(Time now) const;

    /// @return when the next probe is due, or Time::Max()
    Time GetProbeTime(const StreamState& state) const;

  private:
    struct Batch
    {
        uint64_t first;
        uint64_t end;
        Time closes; ///< the latest birth in it
        Time call;
        Time lead;     ///< from the call until its first symbol dies
        uint64_t sent; ///< m_sent after its last symbol
    };

    /// @return how many packets should follow a batch, so that every sink hears one
    static uint64_t CountFollowers(const StreamState& state);

    std::deque<Batch> m_batches;
    uint64_t m_called{0}; ///< the end of the last batch that has been forgotten
    uint64_t m_sent{0};
    Time m_lastSent;
};

} // namespace ns3::nc

#endif // NC_CALL_LIST_H

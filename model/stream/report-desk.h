/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_REPORT_DESK_H
#define NC_REPORT_DESK_H

#include "../decoders/sliding-system.h"
#include "../wire/stream-messages.h"
#include "nc-stream-scheme.h"

#include <functional>

namespace ns3::nc
{

/// Keeps the reports of a stream until they are answered, and counts in what is on its way.
class ReportDesk
{
  public:
    /// Says of a node id whether that sink is to be served now.
    using Filter = std::function<bool(uint32_t)>;

    /// Take in a \p report, in place of the last one of its sink.
    void Add(const StreamReport& report, const StreamState& state);

    /// Note that \p answer is sent \p now, as packet number \p count.
    void NoteSent(const StreamRepair& answer, uint64_t count, Time now);

    /// Drop what concerns dead symbols, and answers that have long arrived.
    void Advance(const StreamState& state);

    /// @return how many sinks wait for an answer
    size_t CountWaiting() const
    {
        return m_needs.size();
    }

    /// @return when the first wave of reports ends that has a sink which passes the \p filter
    Time GetReadyTime(const Filter& filter) const;

    /**
     * @param called the symbols below this may be used
     * @return what the sinks lack that pass the \p filter; no null spaces if there are none
     */
    StreamNeeds Gather(const StreamState& state, uint64_t called, const Filter& filter);

    /// Forget the sinks of the last Gather(): those that it described in full, or \p all.
    void Dismiss(bool all);

  private:
    struct Need
    {
        SlidingSystem system; ///< has a free symbol
        Time ready;           ///< when the other reports of its wave have come
        bool gathered{false}; ///< by the last Gather()
        bool cut{false};      ///< whether that has left out some of its symbols
    };

    struct Sent
    {
        StreamRepair answer;
        uint64_t count;
        Time time;
    };

    /// Let the sink of \p need have an \p answer.
    void Apply(const StreamRepair& answer, Need& need);

    /// Drop the needs that are met.
    void Prune();

    std::map<uint32_t, Need> m_needs; ///< by node id
    std::deque<Sent> m_sent;
    SymbolSum m_noPayload;
};

} // namespace ns3::nc

#endif // NC_REPORT_DESK_H

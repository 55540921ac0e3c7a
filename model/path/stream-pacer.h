/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_PACER_H
#define NC_STREAM_PACER_H

#include "backlog.h"
#include "route.h"

#include "ns3/nc-messages.h"

#include <map>

namespace ns3::nc
{

/**
 * Says when the source of a stream may send its next packet.
 *
 * A stream has its own rate, so nothing is gained by probing for a higher one. Packets go as fast
 * as the sender's device and the known links take them. Only a queue that grows further along the
 * route slows them down, and that wears off again.
 */
class StreamPacer : public DepartureWatcher
{
  public:
    /**
     * @param transmitters how many send each packet, and tell when it has left
     * @param patience the longest wait in a queue of the network that does no harm
     */
    StreamPacer(Route route, size_t transmitters, Time patience);

    /// Note that a datagram of about so many \p bytes is to be sent.
    void NoteSize(uint32_t bytes);

    /// Note that packet \p id of so many \p bytes, which may be a \p probe, is sent \p now.
    void NoteSent(uint64_t id, uint32_t bytes, bool probe, Time now);

    void NoteDeparture(size_t transmitter, uint64_t id, Time now) override;

    /// Take in the \p echo of the sink with node id \p id.
    void NoteEcho(uint32_t id, const Echo& echo, Time now);

    /// @return the earliest time for the next packet
    Time GetSendTime() const;

    /// @return the time between typical packets that follow each other at once
    Time GetInterval() const;

    /// @return whether that is more than a guess
    bool IsKnown() const;

    /// @return whether a queue along the route has lately slowed it down
    bool IsBraking() const
    {
        return m_brake > 1 || m_pauses > 0;
    }

    /// @return the time for a typical packet to reach the farthest sink
    Time GetOneWay() const;

    /// @return the time for that, and for a report of so many \p bytes to return
    Time GetRoundTrip(uint32_t bytes) const
    {
        return m_route.GetRoundTrip(m_bytes, bytes);
    }

  private:
    /// @return whether no queue can lie between the sender's device and its sinks
    bool IsDirect() const;

    /// @return the least time between packets, as a multiple of the route's; 0 for no limit
    double GetStretch() const;

    Route m_route;
    Time m_patience;
    double m_bytes{0};                ///< a moving mean of the packets' sizes
    Time m_wait;                      ///< likewise, of their times until they have left
    Time m_sent;                      ///< the last packet, or the end of a pause after it
    Time m_frame;                     ///< what the route says of that packet
    double m_brake{0};                ///< the stretch that a queue has called for; it fades
    std::map<uint32_t, Echo> m_marks; ///< by node id: from where the next rate is measured
    Time m_detour;                    ///< the part of a wait that has proved to be no queue
    Time m_resumed;                   ///< the end of the last pause
    uint32_t m_pausedFor{0};          ///< the sink whose queue that was for
    uint32_t m_pauses{0};             ///< since that sink last had none
};

} // namespace ns3::nc

#endif // NC_STREAM_PACER_H

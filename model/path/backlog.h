/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_BACKLOG_H
#define NC_BACKLOG_H

#include "ns3/nstime.h"

#include <deque>
#include <optional>
#include <vector>

namespace ns3::nc
{

/**
 * The packets that a sender has handed to one transmitter, and that have not left yet.
 *
 * Sockets give no back-pressure, and a packet that waits was coded from old reports. So as a rule
 * the next packet waits until the last has left. But one packet would get no fair share of a queue
 * that holds other traffic, and would waste the turns of a device that holds frames back. There the
 * backlog may be longer. A transmitter that does not show its first packet leaving is not waited
 * for.
 */
class Backlog
{
  public:
    /// A packet that is handed over.
    struct Entry
    {
        uint64_t id; ///< higher than that of the one before
        uint32_t bytes;
        Time frame;        ///< how long it should take to leave, if nothing is in its way
        Time clearance;    ///< how long the medium should stay free after it
        bool probe{false}; ///< whether it is too short to say how fast the device is
        Time sent{};
        uint64_t otherBytes{0}; ///< of other traffic that had left by then
    };

    /// Note that \p entry is handed over \p now.
    void Add(Entry entry, Time now);

    /// Note that packet \p id has left \p now. @return how long that took, if it is one of these
    std::optional<Time> NoteDeparture(uint64_t id, Time now);

    /// Note that a frame of so many \p bytes of other traffic has left.
    void NoteOther(uint32_t bytes)
    {
        m_otherBytes += bytes;
    }

    /// Measure the service time anew, since the device has changed its bit rate.
    void ForgetServiceTime()
    {
        m_service = Time();
    }

    /// @return whether departures are being seen
    bool IsWatched() const
    {
        return m_watched && m_seen;
    }

    /// @return whether packet \p id is known to wait still
    bool Holds(uint64_t id) const
    {
        return m_watched && !m_waiting.empty() && m_waiting.front().id <= id;
    }

    /// @return when the packets that wait are taken to have been dropped, if there are any
    Time GetOverdue() const;

    /// @return when the next packet may be handed over, unless a departure comes first
    Time GetSendTime() const;

    /// @return a moving mean of the time from one departure to the next, while packets are waiting
    Time GetServiceTime() const
    {
        return m_service;
    }

  private:
    /// @return how long \p entry may wait before that is unusual
    Time GetPatience(const Entry& entry) const;

    std::deque<Entry> m_waiting;
    bool m_watched{true}; ///< whether departures are expected
    bool m_seen{false};   ///< whether there has been one
    size_t m_depth{1};    ///< how many packets may wait
    uint64_t m_otherBytes{0};
    Time m_departure; ///< the last
    Time m_free;      ///< when the clearance after that ends
    Time m_wait;      ///< how long that packet took to leave
    Time m_service;
    Time m_heldUntil; ///< until then the device is taken to hold frames back
};

/// Keeps a Backlog for each of a sender's transmitters, and is told of each frame that leaves one.
class DepartureWatcher
{
  public:
    explicit DepartureWatcher(size_t transmitters)
        : m_backlogs(transmitters)
    {
    }

    virtual ~DepartureWatcher() = default;

    /// Note that packet \p id has left \p transmitter.
    virtual void NoteDeparture(size_t transmitter, uint64_t id, Time now) = 0;

    /// Note that a frame of so many \p bytes of other traffic has left \p transmitter.
    void NoteOtherFrame(size_t transmitter, uint32_t bytes)
    {
        m_backlogs[transmitter].NoteOther(bytes);
    }

  protected:
    /// @return whether there are transmitters, and every one shows when a packet has left
    bool SeesDepartures() const;

    /// @return the longest Backlog::GetServiceTime(); 0 unless SeesDepartures()
    Time GetServiceTime() const;

    std::vector<Backlog> m_backlogs; ///< by transmitter
};

} // namespace ns3::nc

#endif // NC_BACKLOG_H

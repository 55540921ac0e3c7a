/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_SENDER_H
#define NC_STREAM_SENDER_H

#include "call-list.h"
#include "intake.h"
#include "nc-stream-stats.h"
#include "report-desk.h"
#include "stream-audience.h"
#include "stream-history.h"
#include "stream-settings.h"

#include <utility>

namespace ns3::nc
{

/// What the sender of a stream is told of the network.
struct StreamPath
{
    Time interval{MilliSeconds(1)}; ///< between typical packets that follow each other at once
    bool known{true};               ///< whether that is more than a guess
    bool congested{false};          ///< whether a queue along the route needs watching
    Time oneWay;                    ///< from the sending of a packet until the last sink has it
    Time roundTrip;                 ///< the first guess
    Time reportDelay;               ///< the part of it that the feedback channel adds
    Time slot;                      ///< the link's time for a report; 0 if they go another way
};

/**
 * Decides what the source of a stream sends next.
 *
 * Answers go first, then the scheme's blind repairs, then symbols. But a symbol goes first if the
 * datagrams that wait have no time to spare.
 */
class StreamSender
{
  public:
    struct Packet
    {
        StreamData data; ///< Stamp() completes it
        Symbol payload;
    };

    explicit StreamSender(const StreamSettings& settings);

    /// @return the symbols of a datagram of \p size bytes
    uint32_t CountPieces(size_t size) const
    {
        return m_intake.CountPieces(size);
    }

    /// Take a datagram, unless too many wait already. @return whether it is taken
    bool Offer(Intake::Datagram datagram);

    /// @return why \p report is not for this sender, if it is not
    std::optional<DropReason> Screen(const StreamReport& report) const;

    /// Take in a \p report that has passed Screen(). @return whether it is its sink's newest
    bool Receive(const StreamReport& report, Time now);

    /// @return what to send \p now, if anything. Call Stamp() for it before the next call.
    std::optional<Packet> Next(Time now);

    /// Complete the header of a packet from Next(), which leaves \p now.
    void Stamp(StreamData& data, Time now);

    /// @return after a Next() that gave nothing: when to call it again, or Time::Max()
    Time GetWakeTime() const;

    /// @return the datagrams that Next() has dropped, since they have waited for too long
    std::vector<Intake::Datagram> TakeShed()
    {
        return std::exchange(m_shed, {});
    }

    /// @return the datagrams that wait. It forgets them.
    std::vector<Intake::Datagram> Drain();

    const StreamSettings& GetSettings() const
    {
        return m_settings;
    }

    const StreamState& GetState() const
    {
        return m_state;
    }

    /// @return the birth of the oldest datagram that it holds
    std::optional<Time> GetOldest() const;

    /// @return the node id of the last sink that lost too much for a link that had room
    std::optional<uint32_t> GetHopeless() const
    {
        return m_hopeless;
    }

    StreamPath path;
    StreamSourceStats stats; ///< it counts the packets

  private:
    /// Bring the state up to \p now.
    void Update(Time now);

    /// Drop the datagrams that have waited for too long.
    void Shed();

    /// @return whether the link is so far behind that only blind repairs, which serve more sinks
    /// than answers do, may go before the symbols
    bool IsBehind() const;

    /// @return whether datagrams have been waiting for so long that the link cannot be keeping up
    bool IsOverloaded() const;

    /// @return whether a further repair would make a datagram late that is still waiting
    bool IsHurried() const;

    /// @return whether the link has room for the repairs of the sink with node id \p user
    bool IsServed(uint32_t user) const;

    /// Let the scheme answer the sinks that pass \p filter, with at most so many \p packets.
    void PlanAnswers(const ReportDesk::Filter& filter, uint32_t packets);

    /// @throws std::logic_error unless the scheme's \p repair has only living symbols
    void Check(const StreamRepair& repair) const;

    std::optional<Packet> TakeAnswer();
    std::optional<Packet> TakeSymbol();
    Packet Code(StreamData::Kind kind, StreamRepair repair);

    StreamSettings m_settings;
    StreamState m_state;
    Intake m_intake;
    StreamHistory m_history;
    StreamAudience m_audience;
    CallList m_calls;
    ReportDesk m_desk;
    std::deque<StreamRepair> m_answers; ///< planned, and not yet sent
    std::vector<Intake::Datagram> m_shed;
    std::optional<uint32_t> m_hopeless;
    Schedule m_timing;                ///< the round, the spread and the steepness
    bool m_crowded{false};            ///< see StreamNeeds
    uint64_t m_count;                 ///< see Stamp
    uint64_t m_datagrams;             ///< see StreamData
    std::optional<Time> m_firstBirth; ///< of any datagram that was offered
    Time m_lastBirth;                 ///< likewise
    double m_load{0};                 ///< StreamState::load at that time
};

} // namespace ns3::nc

#endif // NC_STREAM_SENDER_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TIMETABLE_H
#define NC_TIMETABLE_H

#include "../protocol/feedback/path.h"
#include "rate-control.h"
#include "round-clock.h"
#include "route.h"

#include "ns3/simulator.h"

#include <set>

namespace ns3::nc
{

/// @return the time from the arrival of \p poll until its \p slot, counted from 0, begins
Time GetSlotStart(const Poll& poll, uint64_t slot);

/**
 * Says when a sender's packets and its sinks' reports are due. It starts from what is known of the
 * route, and corrects that from the departures of its own packets and from the reports.
 */
class Timetable
{
  public:
    /// What the times depend on, beside the route.
    struct Settings
    {
        Layout layout;
        uint32_t overhead{0}; ///< the bytes that the layers above the device add to a datagram
        bool inBand{true};    ///< whether reports cross the network
        Time reportDelay;     ///< what the feedback channel adds
        bool seesDepartures{false}; ///< whether the sender can tell when a packet has left
        bool fixedPace{false};      ///< whether the user has set a rate or an access time
    };

    /// The arguments of Pacer::Wait().
    struct Wait
    {
        Time interval;
        Time clearance;
        Time timeout;
    };

    Timetable(Route route, const Settings& settings);

    /// Bring \p path up to date.
    void Describe(Path& path);

    /// @return the time before which no data may be sent, unless a report arrives
    Time GetHold() const;

    /// @return when the sender stops waiting for the oldest round's answers, or Time::Max()
    Time GetDeadline() const
    {
        return m_clock.GetDeadline();
    }

    /// @return how many answers to polls may still be on their way
    uint64_t CountUnderWay() const
    {
        return m_clock.CountUnderWay(Simulator::Now());
    }

    /// @return out of band: how many of the last packets have not reached the farthest sink yet
    uint32_t CountTravelling() const;

    /// @return the time between data packets
    Time GetInterval() const
    {
        return m_control.GetInterval();
    }

    /// @return the time for a packet to reach the farthest sink, and for its report to return
    Time GetRoundTrip() const
    {
        return m_clock.GetBaseTrip();
    }

    /// @return whether polls can be timed; they cannot until a device of unknown rate is measured
    bool IsCalibrated() const
    {
        return !m_route.IsGuessed() || !m_settings.seesDepartures;
    }

    /// @return whether RateControl needs a report soon, and no round will bring one
    bool IsSampleDue() const;

    /// @return whom to ask for it: in turn the slowest sink and one of the \p others, if any
    std::vector<uint32_t> ChooseSampled(const std::vector<uint32_t>& others);

    /// Note that sinks are asked for reports that they cannot leave out.
    void NoteSampled()
    {
        m_unsampled = 0;
    }

    /**
     * Time \p data, which is sent now: stamp it, and set the slots of its poll, if it has one.
     * @param sent how many data packets have been sent with it, if the planner awaits its round
     * @return how long to wait after it
     */
    Wait Schedule(Data& data, std::optional<uint64_t> sent);

    /// Note that the last packet took \p time to leave, if that is not 0.
    void NoteDeparture(Time time);

    /// Note that the sender has had to pause.
    void NotePause()
    {
        m_paced = false;
    }

    /// Take in a \p report that arrives now.
    void NoteReport(const Report& report);

  private:
    /**
     * Set the times in \p poll, which rides on a datagram of \p bytes.
     * @return the interval that the next packet must keep for them to hold, or 0
     */
    Time SetSlots(Poll& poll, uint32_t bytes);

    /// Begin the round that \p data calls for, after \p sent packets. @return its length
    Time BeginRound(const Data& data, std::optional<uint64_t> sent);

    /// @return how many data packets are sent in \p time
    double ToPackets(Time time) const;

    /// @return the slot for the longest answer to \p poll
    Time GetSlot(const Poll& poll) const;

    /// @return the size on the network of the longest answer to \p poll
    uint32_t GetReportBytes(const Poll& poll) const;

    /// @return the size on the network of a typical data packet
    uint32_t GetDataBytes() const;

    /// @return a poll that is typical of a whole generation
    Poll GetTypicalPoll() const;

    /// @return whether the reports of a round have arrived when the pause for it ends
    bool IsRoundTripHidden() const;

    Route m_route;
    Settings m_settings;
    RoundClock m_clock;
    RateControl m_control;
    Report m_longest;           ///< has every optional field that a report has had
    std::set<uint32_t> m_heard; ///< the node ids of the sinks that have reported
    bool m_changed{true};       ///< whether Describe() has work to do
    bool m_paced{false};        ///< whether the next packet follows the last without a pause
    uint32_t m_lastBytes{0};    ///< of the last data packet; 0 after a probe
    Time m_departure;           ///< a moving mean of how long data packets take to leave
    uint32_t m_unsampled;       ///< packets since sinks were last asked for a report
    uint64_t m_samples{0};      ///< how often ChooseSampled() was called
    uint32_t m_countdown{0};    ///< of the last poll
    Time m_slot;                ///< likewise
    Time m_cycle;               ///< the time between the packets that carry it
    uint32_t m_silentRounds{0}; ///< since the last report
};

} // namespace ns3::nc

#endif // NC_TIMETABLE_H

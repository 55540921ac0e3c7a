/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PACER_H
#define NC_PACER_H

#include "backlog.h"
#include "path-estimate.h"
#include "route.h"
#include "time-account.h"

namespace ns3::nc
{

/**
 * Says when a sender may send its next packet. It starts from the route, and corrects that from
 * the departures of its packets and from the echoes in the reports.
 */
class Pacer : public DepartureWatcher
{
  public:
    /// What the pace depends on, beside the route.
    struct Settings
    {
        uint32_t dataBytes{0};   ///< of a typical data packet, on the network
        uint32_t probeBytes{0};  ///< the least that a probe takes, likewise
        uint32_t reportBytes{0}; ///< of a typical report, likewise; 0 if reports do not cross it
        Time reportDelay;        ///< what the feedback channel adds
        size_t transmitters{0};  ///< how many send each packet, and tell when it has left
        bool answered{true};     ///< whether the sinks are meant to report
    };

    /// A packet that is about to be sent.
    struct Departure
    {
        uint64_t id;    ///< higher than that of the one before
        uint32_t bytes; ///< on the network
        bool probe{false};
        Time round{}; ///< how long the reports take that follow it
        Time beat{};  ///< the least time until the next packet
    };

    /// Why the next packet must wait.
    struct Hold
    {
        Time until;
        TimeAccount::Cause cause;
    };

    Pacer(Route route, const Settings& settings, Ptr<RateControl> control, Time now);

    /// @return the stamp of a packet that is sent \p now, which may be a \p probe
    Stamp GetStamp(bool probe, Time now) const;

    void NoteSent(const Departure& departure, Time now);

    void NoteDeparture(size_t transmitter, uint64_t id, Time now) override;

    /// Take in the \p echo in a report of so many \p bytes from \p sink.
    void NoteEcho(uint32_t sink, const Echo& echo, uint32_t bytes, Time now);

    /// Note that from \p now on, data packets take this \p frame on the sender's own link.
    void SetOwnFrame(const FrameTime& frame, Time now);

    /// @return what the sender's own link asks of any packet
    Hold GetLinkHold(Time now) const;

    /// @return what the rest of the path asks of a data packet
    Hold GetPathHold(Time now) const;

    /// @return when to ask the sinks with a probe, if the path holds the data back until then
    Time GetProbeTime() const;

    /// @return when a packet that has just left, and was \p sent earlier, has reached the sinks
    Time GetArrival(Time sent, Time now) const;

    /// @return by how much that may be too early, if a queue has grown since the last sample
    Time GetGrace() const
    {
        return IsControlled() ? GetInterval() * 8 + estimate.GetRoundTrip() / 8 : Time();
    }

    /// @return until when packet \p id may still leave; 0 if it is not known to be waiting
    Time GetOverdue(uint64_t id) const;

    /// @return the time between data packets, as measured
    Time GetInterval() const;

    /// @return the time between packets of \p bytes that follow each other without a pause
    Time GetCycle(uint32_t bytes) const;

    /// @return the slot for a report of \p bytes, which may be a sink's \p first
    Time GetSlot(uint32_t bytes, bool first) const;

    /// @return the packets between two samples; 0 if the pace needs none
    uint32_t GetSamplePeriod() const;

    /// @return whether the sender's device does not tell its rate, and that is being measured
    bool IsMeasuring() const
    {
        return m_route.GetOwn().guessed;
    }

    const Settings& GetSettings() const
    {
        return m_settings;
    }

    const Route& GetRoute() const
    {
        return m_route;
    }

    PathEstimate estimate;
    TimeAccount account;

  private:
    /// @return whether a queue may lie between the sender and its sinks that it cannot see
    bool IsControlled() const;

    /// @return the factor by which the route has proved faster than it was read, or 1
    double GetShortening() const;

    /// @return the mean time between packets that the sender's own device allows, if it is known
    Time GetDeviceInterval() const;

    /// @return a measured \p interval, or that of the sender's idle link if its device is the cause
    Time GetUnhindered(Time interval) const;

    /// Take in that \p bytes take at most \p time on the sender's own link.
    void Calibrate(uint32_t bytes, Time time, Time now);

    /// Take in that packets can pass the slowest link at this \p interval.
    void NoteInterval(Time interval, TimeAccount::Cause cause);

    /// @return since when the sender has had packets on their way, and has heard of none
    Time GetSilenceStart() const;

    Route m_route;
    Settings m_settings;
    Ptr<RateControl> m_control;
    bool m_measuresDevice;      ///< whether only echoes tell the rate of the device
    Time m_guess;               ///< the route's interval for a typical packet
    std::optional<Time> m_best; ///< that interval at its best, as far as it is known
    uint64_t m_timedPackets{0}; ///< of the samples that will next be compared with it
    Time m_timed;               ///< how long those took
    uint64_t m_sent{0};         ///< data packets
    uint64_t m_passed{0};       ///< of those, the ones that have arrived or been lost
    Departure m_last{0, 0};
    Time m_lastSent;
    Time m_next;                 ///< the earliest time for the next packet, by the last one alone
    std::optional<Time> m_heard; ///< when the last echo arrived
    Time m_unheardSince;         ///< when the first packet after that was sent
};

} // namespace ns3::nc

#endif // NC_PACER_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_STREAM_STATE_H
#define NC_STREAM_STATE_H

#include "ns3/nc-null-space.h"
#include "ns3/nstime.h"

#include <deque>

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * The losses of the sinks of a stream, as their recent reports tell them.
 */
struct LossEstimate
{
    double rate{0};       ///< the share of the packets that are lost
    double burstiness{1}; ///< the variance of a count of losses, over that of independent ones
    double packets{1e9};  ///< how many packets the rate was measured on

    /// @return the chance that a packet is lost, if the one before it was
    double GetRepeatRate() const;

    /**
     * @param needed how many packets a sink needs
     * @return for m = 0, 1, ...: the chance that it is still short after m further packets.
     *         The list ends where that chance is negligible.
     */
    std::vector<double> GetShortfalls(double needed) const;
};

/**
 * @ingroup coded-broadcast
 * What the source of a stream knows. A *symbol* is a datagram, or a piece of a large one. Symbols
 * are numbered in the order in which they are sent, and their *birth* is when the source got them.
 */
struct StreamState
{
    Time now;                ///< the time
    Time life;               ///< until this age a symbol is worth repairing
    bool reliable{false};    ///< whether the stream has no deadline
    uint64_t oldest{0};      ///< the first symbol that is still alive
    std::deque<Time> births; ///< of the symbols that have been sent, from the oldest on
    uint64_t waiting{0};     ///< symbols that have yet to be sent
    Time interval;           ///< the time that a packet takes on the link
    double load{0};          ///< the share of the link's time that the symbols alone would take

    LossEstimate loss;      ///< of the sinks that report, so mostly of the weak ones
    double reportLoss{0};   ///< the chance that a report is lost; 1 if none arrives
    double reportCost{0};   ///< the link's time for a report, in packets
    Time round;             ///< from one report of a sink to its next, if the answer fails
    uint32_t audience{0};   ///< the sinks that are known
    uint64_t shortfalls{0}; ///< how often a sink has reported that it is short of new symbols

    /// @return the number after that of the last symbol sent
    uint64_t GetEnd() const
    {
        return oldest + births.size();
    }

    /// @return how many living symbols were born at most \p span before the newest
    uint32_t CountRecent(Time span) const;

    /// @return the chance that a report and one packet in answer do not bring a sink that packet
    double GetRoundFailure() const;
};

/**
 * @ingroup coded-broadcast
 * What the sinks that have reported still lack. Packet i of a null space is symbol first + i.
 */
struct StreamNeeds
{
    uint64_t first{0};             ///< see above
    std::vector<NullSpace> spaces; ///< one for each sink; there is at least one
    std::vector<uint32_t> spares;  ///< by sink: further packets for it, if its time is running out
    bool crowded{false};           ///< whether many more sinks are about to report
    uint32_t most{0};              ///< the most packets that an answer may have
};

} // namespace ns3::nc

#endif // NC_STREAM_STATE_H

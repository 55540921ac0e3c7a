/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_TIMELINE_H
#define NC_NETWORKS_TIMELINE_H

#include "network.h"

#include <cmath>

namespace ns3::nc::networks
{

/// What a disturbance does to one link for a while. Shares are those of the link's normal rate.
struct Effect
{
    const Link* link{nullptr};
    double from{0};         ///< in seconds after the source's start
    double until{HUGE_VAL}; ///< likewise
    double speed{1};        ///< the share at which the link runs; 0 in an outage
    double taken{0};        ///< the share that UDP traffic takes
    bool halved{false};     ///< whether a TCP flow has a right to half of the rest
    double allowed{1};      ///< the share that a policer lets pass
    double addedDelay{0};   ///< seconds, in each direction; negative on a path that gets shorter
    bool needed{true};      ///< false while the link leads only to users that are absent
};

/// The capacity and the round trip of a network over time. It never looks at a transfer.
class Timeline
{
  public:
    explicit Timeline(const Network& network);

    void Add(const Effect& effect);

    /// @return when so many \p packets have passed through what the links have left since \p from
    double GetEnd(double from, double packets) const;

    /// @return how many packets can pass between the times \p from and \p until, which is finite
    double CountPackets(double from, double until) const;

    /// @return the longest round trip to any user between the start and \p end, with empty queues
    double GetRoundTrip(double end) const;

    /// @return the seconds that a report needs from the far side of \p link at \p time
    double GetWayBack(const Link& link, double time) const;

  private:
    /// @return all the effects that \p link has at \p time, as one
    Effect Combine(const Link& link, double time) const;

    /// @return the packets per second that the slowest link has left at \p time
    double GetCapacity(double time) const;

    /// @return the seconds that a data packet needs to the far side of \p link at \p time
    double GetWayOut(const Link& link, double time) const;

    const Network& m_network;
    std::vector<Effect> m_effects;
    std::vector<double> m_changes{0, HUGE_VAL}; ///< when effects start or end, in order
};

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_TIMELINE_H

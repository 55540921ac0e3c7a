/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_PERFECT_SOURCE_H
#define NC_NETWORKS_PERFECT_SOURCE_H

#include "draw.h"

namespace ns3::nc::networks
{

/// What a perfect code needs for some of the data.
struct Effort
{
    double packets{0};
    double seconds{0};
};

/**
 * A source with a perfect code, which serves the users of a draw that are present at each moment.
 * Like a real one, it needs some time to notice that a user has gone or come.
 */
class PerfectSource
{
  public:
    /// @param draw one whose audience has been staged
    explicit PerfectSource(const Draw& draw);

    /// @return what it needs for the users that stay; nothing if there are none
    Effort ServeStayingUsers() const;

    /**
     * @param staying the share of the data that a staying user lacks when the late ones come
     * @param late the share that a late user lacks then
     * @return what it needs from that moment until the late users have the data
     */
    Effort ServeLateUsers(double staying, double late) const;

    /// @return for how many seconds it may go on probing before it finds the late users
    double GetSearchTime() const;

  private:
    /// @return the loss rates of those that it serves at \p time; if \p onlyLate, of the late ones
    Transfer::Losses GetLosses(double time, bool onlyLate) const;

    /// @return what it needs for \p share of the data, if it begins at the time \p from
    Effort Send(double from, double share, bool onlyLate) const;

    const Draw& m_draw;
    Audience m_noticed;  ///< the audience, with the times at which the source knows of each change
    Timeline m_timeline; ///< without the links that lead only to absent users
    std::set<double> m_changes{0, HUGE_VAL}; ///< those times
};

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_PERFECT_SOURCE_H

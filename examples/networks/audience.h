/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_AUDIENCE_H
#define NC_NETWORKS_AUDIENCE_H

#include "dice.h"
#include "network.h"

#include <map>

namespace ns3::nc::networks
{

struct Draw;

/// What some users do during a transfer. Times are seconds after the source's start.
struct Change
{
    enum Kind
    {
        DIE,     ///< their sinks stop for ever
        SLEEP,   ///< their interfaces are down for a while
        JOIN,    ///< their sinks start late
        LEAVE,   ///< they are out of the radio's range for a while
        FARTHER, ///< they move to a place where they lose more
    };

    /// @return whether these users are away at first or for a while, and must be served afterwards
    bool IsLate() const;

    Kind kind{DIE};
    std::vector<uint32_t> users{};
    double from{0};
    double until{HUGE_VAL};
    double stretch{1};                   ///< for FARTHER: the new distance over the cell's radius
    std::map<uint32_t, double> losses{}; ///< for FARTHER: what each user loses there
};

/// The users that come and go in a draw. No user takes part in two changes.
struct Audience
{
    /// @return the change that \p user takes part in, or null
    const Change* FindChange(uint32_t user) const;

    /// @return the change whose users are late, or null. There is at most one.
    const Change* FindLate() const;

    /// @return whether \p user is there from the start to the end
    bool Stays(uint32_t user) const;

    bool Dies(uint32_t user) const;

    /// @return whether \p user can hear the source at \p time
    bool IsPresent(uint32_t user, double time) const;

    /// @return the kinds of the changes, such as "sleep+die"
    std::string GetKinds() const;

    std::vector<Change> changes;
    bool discovery{false}; ///< whether the source has no list of its sinks
};

/// Choose who does what, but not yet when. This may simulate, so do it before the transfer exists.
Audience ChooseAudience(Dice& dice, Network& network);

/// Draw the times of the audience of \p draw, schedule its changes, and add them to the words.
void StageAudience(Draw& draw);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_AUDIENCE_H

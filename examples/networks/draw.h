/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_DRAW_H
#define NC_NETWORKS_DRAW_H

#include "audience.h"
#include "dice.h"
#include "timeline.h"
#include "transfer.h"

#include <optional>
#include <set>

namespace ns3::nc::networks
{

/// What a notice can blame for a slow transfer.
enum class Cause
{
    OWN_DEVICE,
    RATE_CONTROL,
    REPORT_TIME,
    ANSWERS,
    NEEDLESS_PACKETS,
    QUEUE_DROPS,
    LOST_REPORTS,
    FRAGMENTS,
};

/**
 * A random network with a transfer and disturbances, ready to be simulated. Call ChooseRun()
 * first. The same run always gives the same draw, whatever the module's transport does.
 */
struct Draw
{
    Draw();

    /// Do \p action when the data that the source sends at \p time can have reached \p link.
    void At(const Link& link, double time, const std::function<void()>& action) const;

    /// @return the seconds from now until the moment that At() means
    double GetWait(const Link& link, double time) const;

    Dice dice{0};
    Dice audienceDice{1}; ///< separate, so that the audience changes nothing else that is drawn
    Network network;
    Audience audience; ///< it does nothing until StageAudience() is called
    std::optional<Transfer> transfer;
    Timeline timeline{network};
    std::string words; ///< what was drawn

    double calmTime{0};      ///< seconds that a perfect code sends for, without the disturbances
    double calmRoundTrip{0}; ///< likewise
    double start{0};         ///< seconds from now until the source starts

    std::set<Cause> causes;    ///< those that the disturbances make true
    std::optional<Effect> tcp; ///< if a TCP flow was drawn, whose queue must then be measured
};

/// Add none, one or two disturbances to \p draw.
void Disturb(Draw& draw);

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_DRAW_H

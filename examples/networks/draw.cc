/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "draw.h"

#include "random-networks.h"
#include "traffic.h"

#include "ns3/simulator.h"

namespace ns3::nc::networks
{

Draw::Draw()
    : network(static_cast<uint32_t>(dice.OnLogScale(1.5, 31)))
{
    words = DrawLinks(dice, network);
    Transfer::Settings settings = DrawTransfer(dice, network, words);
    network.Settle();
    // The radio is the last link that is made.
    const auto losses =
        network.fades ? MeasureFading(network, network.links.back()) : settings.losses;
    audience = ChooseAudience(audienceDice, network);
    settings.discovery = audience.discovery;
    transfer.emplace(network, settings);
    transfer->SetTrueLosses(losses);
    if (settings.feedbackLoss > 0)
    {
        causes.insert(Cause::ANSWERS);
    }

    calmTime = timeline.GetEnd(0, transfer->CountPerfectPackets(transfer->GetLosses()));
    calmRoundTrip = timeline.GetRoundTrip(0);
    // Other traffic needs time to begin. The fraction varies the distance to Wi-Fi's beacons.
    start = dice.Between(1, 1.1) + 12 * calmRoundTrip + calmTime / 2;
    Disturb(*this);
}

double
Draw::GetWait(const Link& link, double time) const
{
    for (const Link* earlier = link.before; earlier; earlier = earlier->before)
    {
        time += earlier->delay;
    }
    return start + time;
}

void
Draw::At(const Link& link, double time, const std::function<void()>& action) const
{
    Simulator::Schedule(Seconds(GetWait(link, time)), [action] { action(); });
}

} // namespace ns3::nc::networks

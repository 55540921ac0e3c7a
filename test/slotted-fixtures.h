/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SLOTTED_FIXTURES_H
#define NC_SLOTTED_FIXTURES_H

#include "fixtures.h"

#include "ns3/nc-slotted-experiment.h"

namespace ns3::nc::test
{

/// @return an experiment at 30% loss, with streams of its own for each \p run
inline SlottedExperiment
Experiment(const std::string& scheme, uint32_t users, uint32_t packets, int run = 0)
{
    SlottedExperiment experiment;
    experiment.scheme = Scheme::Create(scheme);
    experiment.users = users;
    experiment.packets = packets;
    experiment.erasures = RandomLosses(0.3);
    experiment.stream = 10 * run;
    return experiment;
}

/// @return the vectors that a run of \p experiment sends
inline std::vector<CodingVector>
Record(SlottedExperiment experiment)
{
    std::vector<CodingVector> sent;
    experiment.onSend = [&](const CodingVector& vector) { sent.push_back(vector); };
    experiment.Run();
    return sent;
}

} // namespace ns3::nc::test

#endif // NC_SLOTTED_FIXTURES_H

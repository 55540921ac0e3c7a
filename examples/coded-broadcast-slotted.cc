/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * The paper's experiment: one generation, one packet a slot, reports on a channel of their own.
 */

#include "cli/study.h"

using namespace ns3;
using namespace ns3::nc::cli;

int
main(int argc, char* argv[])
{
    return Guard([&] {
        Flags flags(__FILE__, "Compare coding schemes in the slotted model of the paper.");
        Study::Declare(flags, Study::SLOTTED);
        flags.Add("feedbackDelay", "0", "Packets sent before a report takes effect");
        flags.Parse(argc, argv);
        const Study study(flags, Study::SLOTTED);
        const uint32_t delay = flags.GetWhole("feedbackDelay", 0, nc::Report::WINDOW / 2);

        return study.Run([&](const std::string& scheme) {
            nc::SlottedExperiment experiment = study.GetSettings(scheme);
            experiment.feedbackDelay = delay;
            return Row{experiment.Run()};
        });
    });
}

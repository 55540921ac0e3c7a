/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "testbed.h"

#include "ns3/nc-slotted-experiment.h"

#include <boost/math/distributions/binomial.hpp>

/**
 * @file
 * Transfers from which no report comes back.
 */

namespace ns3::nc::test
{
namespace
{

void
NoReportArrives()
{
    for (const std::string scheme : {"hedged", "sparse", "rlnc"})
    {
        for (const int way : {0, 1, 2})
        {
            const Context context(Text(scheme, " way ", way));
            Testbed bed(3, 200, scheme);
            bed.Set("Redundancy", "2.5");
            bed.transfer.helper.SetDiscovery(way == 1);
            bed.transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(way != 2));
            bed.transfer.helper.SetFeedbackAttribute("LossRate", DoubleValue(1));
            bed.AddLan(bed.network.source, "10Mb/s");
            bed.Install();
            const auto result = bed.transfer.Run();
            NC_CHECK(result.verified == 3 && HasOneNotice(result, "No report arrived"));

            // The first generation of a source that discovers its sinks lasts 200 packets.
            NC_CHECK_RANGE(result.sent, 500, way == 1 ? 630 : 500);
            NC_CHECK_EQ(result.givenUp.size(), way == 1 ? 0 : 3);
        }
    }
}

void
TheWayBackOpensLate()
{
    Testbed bed(3, 320);
    bed.loss = 0.5;
    bed.Set("Redundancy", "1");
    const auto script = [](uint32_t, uint64_t) { return Simulator::Now() < Seconds(3); };
    bed.transfer.helper.SetFeedbackAttribute("Erasures",
                                             PointerValue(CreateObject<ScriptedLosses>(script)));
    bed.AddLan(bed.network.source, "10Mb/s");

    // The sinks keep what they heard of the first passes, so little is sent twice.
    NC_CHECK_RANGE(bed.Run().sent / bed.GetPerfect(), 0.9, 1.15);
}

void
NoneIsSilent()
{
    for (const bool routed : {false, true})
    {
        Testbed bed(3, 200);
        bed.Set("Feedback", "none");
        bed.Set("Redundancy", "2");
        routed ? void(bed.AddBottleneck("10Mb/s", "20ms"))
               : void(bed.AddLan(bed.network.source, "10Mb/s"));
        bed.Install();
        const auto result = bed.transfer.Run();
        NC_CHECK(result.verified == 3 && result.reports == 0 && result.notices.empty());
        NC_CHECK(result.givenUp.empty() && result.unconfirmed.size() == 3);
        NC_CHECK_EQ(result.sent, 400);
        NC_CHECK_RANGE(*result.sourceSeconds / (400 * GetWireFrame(10e6)), 0.95, 1.1);
    }
}

void
Carousel()
{
    for (const std::string scheme : {"hedged", "rlnc"})
    {
        const Context context(scheme);
        Testbed bed(4, 512, scheme);
        bed.Set("Feedback", "none");
        bed.Set("GenerationSize", "128");
        bed.Set("Redundancy", "1");
        bed.Set("Linger", "3s");
        bed.AddLan(bed.network.source, "10Mb/s");
        bed.Install();
        for (uint32_t user = 0; user < 4; ++user)
        {
            bed.transfer.Sink(user)->SetStartTime(Seconds(2.1 + 0.7 * user));
        }
        const auto result = bed.transfer.Run();
        NC_CHECK(result.verified == 4 && result.notices.empty());
        NC_CHECK_RANGE(*result.sourceSeconds - 512 * GetWireFrame(10e6), 2.95, 3.05);
        NC_CHECK_RANGE(*result.missed, 0.18, 0.22);
        for (const auto& user : result.perUser)
        {
            NC_CHECK_RANGE(*user.secondsFromContact / (512 / 0.8 * GetWireFrame(10e6)), 0.95, 1.3);
        }
    }
}

void
SlottedAgainstTheBinomial()
{
    // With a dense code in a large field, a user finishes if it hears N packets.
    SlottedExperiment experiment;
    experiment.scheme = Scheme::Create("rlnc");
    experiment.erasures = RandomLosses(0.3);
    experiment.users = 2000;
    experiment.feedback = FEEDBACK_NONE;
    experiment.redundancy = 1.5;
    const auto result = experiment.Run();
    NC_CHECK(result.sent == 48 && result.reports == 0 && result.givenUp.empty());
    const double chance = 1 - boost::math::cdf(boost::math::binomial(48, 0.7), 31);
    NC_CHECK_RANGE(result.verified / 2000.0 - chance, -0.03, 0.03);

    experiment.hops = 2;
    NC_CHECK_THROWS(experiment.Run(), "a relay needs reports");
    experiment.scheme = Scheme::Create("gh");
    NC_CHECK_THROWS(experiment.Run(), "cannot work without reports");
}

Suite g_suite("coded-broadcast-one-way",
              {{"with no report, each generation gets its Redundancy", NoReportArrives},
               {"a late report gets the rest served", TheWayBackOpensLate},
               {"Feedback none gives no report and no notice", NoneIsSilent},
               {"a sink may join a carousel at any time", Carousel},
               {"the slotted model without feedback follows the binomial law",
                SlottedAgainstTheBinomial}});

} // namespace
} // namespace ns3::nc::test

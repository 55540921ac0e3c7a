/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/processor/processor-energy-model.h"
#include "scenario.h"

#include "ns3/basic-energy-harvester-helper.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/coded-broadcast-processor-helper.h"
#include "ns3/rv-battery-model-helper.h"

namespace ns3::nc::test
{
namespace
{

/// A node whose processor takes a microsecond for a byte, a millisecond for a step, and 2 W.
struct Bench
{
    Bench()
    {
        CodedBroadcastProcessorHelper("1000:1e6:2").Install(node);
        processor = node->GetObject<CodedBroadcastProcessor>();
    }

    /// Submit a job of so many \p milliseconds at time \p seconds.
    void SubmitAt(double seconds, uint64_t milliseconds)
    {
        At(seconds, [this, milliseconds] {
            const auto done = [this] { ends.push_back(Simulator::Now().GetMilliSeconds()); };
            processor->Submit({0, 0, milliseconds}, Callback<void>(done));
        });
    }

    /// Give the node a battery of so many \p joules, which is depleted at this \p share of them.
    Ptr<EnergySource> AddBattery(double joules, double share = 0.1) const
    {
        BasicEnergySourceHelper batteries;
        batteries.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(joules));
        batteries.Set("BasicEnergyLowBatteryThreshold", DoubleValue(share));
        return batteries.Install(node).Get(0);
    }

    static void RunUntil(double seconds)
    {
        Simulator::Stop(Seconds(seconds) - Simulator::Now());
        Simulator::Run();
    }

    Ptr<Node> node = CreateObject<Node>();
    Ptr<CodedBroadcastProcessor> processor;
    std::vector<int64_t> ends; ///< of the jobs, in milliseconds
};

void
OneJobAtATime()
{
    Bench bench;
    NC_CHECK_EQ(bench.processor->GetTime({3, 4, 5}), MicroSeconds(5007));
    std::vector<int64_t> changes;
    Watch<bool, bool>(bench.processor, "Busy", [&](bool, bool) {
        changes.push_back(Simulator::Now().GetMilliSeconds());
    });
    bench.SubmitAt(1, 300);
    At(1.1, [&] { bench.processor->Submit({0, 0, 50}, {}); });
    bench.SubmitAt(1.2, 100);
    bench.SubmitAt(1.2, 0);
    bench.SubmitAt(2, 10);
    At(1.25, [&] { NC_CHECK_EQ(bench.processor->GetBusyTime(), MilliSeconds(250)); });
    Simulator::Run();
    NC_CHECK(bench.ends == std::vector<int64_t>{1300, 1450, 1450, 2010});
    NC_CHECK(changes == std::vector<int64_t>{1000, 1450, 2000, 2010});
    NC_CHECK_EQ(bench.processor->GetBusyTime(), MilliSeconds(460));
    NC_CHECK_RANGE(bench.processor->GetEnergy(), 0.92 - 1e-9, 0.92 + 1e-9);
}

void
WorkDrainsTheBattery()
{
    Bench bench;
    const auto battery = bench.AddBattery(100);
    bench.SubmitAt(0.5, 2700);
    bench.SubmitAt(4, 300);
    Bench::RunUntil(10);
    NC_CHECK(bench.ends == std::vector<int64_t>{3200, 4300});
    NC_CHECK_RANGE(battery->GetRemainingEnergy(), 94 - 1e-6, 94 + 1e-6);
    const auto models = battery->FindDeviceEnergyModels("ns3::nc::ProcessorEnergyModel");
    NC_CHECK_RANGE(models.Get(0)->GetTotalEnergyConsumption(), 6 - 1e-9, 6 + 1e-9);
}

void
ABatteryOfAnotherKindThatComesLate()
{
    Bench bench;
    Ptr<EnergySource> battery;
    At(1, [&] { battery = RvBatteryModelHelper().Install(bench.node).Get(0); });
    bench.SubmitAt(2, 3000);
    At(3, [&] {
        const auto model = battery->FindDeviceEnergyModels("ns3::nc::ProcessorEnergyModel").Get(0);
        NC_CHECK_RANGE(model->GetCurrentA() * battery->GetSupplyVoltage(), 1.999, 2.001);
    });
    Bench::RunUntil(6);
    NC_CHECK(bench.ends == std::vector<int64_t>{5000});
    NC_CHECK(battery->GetEnergyFraction() < 1);
}

void
AnEmptyBatteryStopsTheWork()
{
    // The battery would otherwise be overdrawn between two of its own updates.
    for (const double share : {0.1, 0.0})
    {
        Bench bench;
        const auto battery = bench.AddBattery(1, share);
        bench.SubmitAt(0, 400);
        bench.SubmitAt(0, 400);
        Bench::RunUntil(5);
        NC_CHECK(bench.ends == std::vector<int64_t>{400});
        NC_CHECK_RANGE(battery->GetRemainingEnergy(), std::max(share - 0.0011, 0.0), share + 1e-6);
        NC_CHECK_RANGE(bench.processor->GetEnergy() + battery->GetRemainingEnergy(),
                       0.9999,
                       1.0001);
        Simulator::Destroy();
    }
}

void
HarvestedEnergyResumesTheWork()
{
    // A job of 3 J, from a battery of 1 J that may give 0.9 J, and 0.1 W from a harvester.
    Bench bench;
    const auto battery = bench.AddBattery(1);
    BasicEnergyHarvesterHelper harvesters;
    harvesters.Set("HarvestablePower", StringValue("ns3::ConstantRandomVariable[Constant=0.1]"));
    harvesters.Install(battery);
    bench.SubmitAt(0, 1500);
    Bench::RunUntil(40);
    NC_CHECK_EQ(bench.ends.size(), 1);
    NC_CHECK_RANGE(bench.ends[0], 21'000, 23'500);
    NC_CHECK_EQ(bench.processor->GetBusyTime(), MilliSeconds(1500));
}

void
AWatcherMayDisposeOfTheNode()
{
    Bench bench;
    const auto battery = bench.AddBattery(100); // Its own events go on after its disposal.
    const auto dispose = [&] { bench.node->Dispose(); };
    At(1, [&] { bench.processor->Submit({0, 0, 10}, Callback<void>(dispose)); });
    bench.SubmitAt(1, 10);
    bench.SubmitAt(2, 10);
    Bench::RunUntil(3);
    NC_CHECK(bench.ends.empty());
    NC_CHECK_EQ(bench.processor->GetBusyTime(), MilliSeconds(10));
}

void
TheHelperReadsNamesAndFigures()
{
    const auto getNs = [](const std::string& text, const Work& work) {
        const auto node = CreateObject<Node>();
        CodedBroadcastProcessorHelper(text).Install(node);
        const auto processor = node->GetObject<CodedBroadcastProcessor>();
        return processor ? processor->GetTime(work).GetNanoSeconds() : -1;
    };
    NC_CHECK_EQ(getNs("none", {}), -1);
    NC_CHECK_EQ(getNs("17", {100, 0, 1}), 1717);
    NC_CHECK_EQ(getNs("0.25", {100, 0, 10}), 30);
    NC_CHECK_EQ(getNs("0.25", {1, 0, 0}), 1);
    // The published time of a Raspberry Pi 2 for 5 packets, each a sum of 10 of 1,446 bytes.
    NC_CHECK_RANGE(getNs("pi2", {5 * 10 * 1446, 0, 0}) / 1.212e6, 0.98, 1.02);
    for (const char* text :
         {"", "pi", "0", "-1", "17x", "nan", "inf", "1e7", "1:", "1:-1", "1:2:3:4", "1,5", "pi2:1"})
    {
        const Context context(text);
        NC_CHECK_THROWS(getNs(text, {}), "use none, pi2,");
    }
    const Bench bench;
    NC_CHECK_THROWS(CodedBroadcastProcessorHelper().Install(bench.node), "already");
    NC_CHECK_THROWS(bench.processor->GetTime({0, 0, UINT64_MAX / 2}), "lower NsPerByte");
}

Suite g_suite("coded-broadcast-processor",
              {{"jobs are done one at a time, in order", OneJobAtATime},
               {"work drains the battery by power times time", WorkDrainsTheBattery},
               {"another kind of battery, installed late", ABatteryOfAnotherKindThatComesLate},
               {"an empty battery stops the work", AnEmptyBatteryStopsTheWork},
               {"harvested energy resumes the work", HarvestedEnergyResumesTheWork},
               {"a watcher may dispose of the node", AWatcherMayDisposeOfTheNode},
               {"the helper reads names and figures", TheHelperReadsNamesAndFigures}});

} // namespace
} // namespace ns3::nc::test

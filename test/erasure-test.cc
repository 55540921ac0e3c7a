/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "fixtures.h"

#include <fstream>

namespace ns3::nc::test
{
namespace
{

constexpr uint64_t PACKETS = 50'000;

/// @return the share of packets for which \p event holds
double
Share(const std::function<bool(uint64_t)>& event)
{
    uint64_t count = 0;
    for (uint64_t packet = 0; packet < PACKETS; ++packet)
    {
        count += event(packet);
    }
    return static_cast<double>(count) / PACKETS;
}

void
Independent()
{
    const auto p = RandomLosses(0.3);
    p->SetUserLossRate(2, 0.8);
    NC_CHECK_RANGE(Share([&](uint64_t i) { return p->IsErased(0, i, 0); }), 0.293, 0.307);
    NC_CHECK_RANGE(Share([&](uint64_t i) { return p->IsErased(2, i, 0); }), 0.793, 0.807);
    NC_CHECK_RANGE(Share([&](uint64_t i) { return p->IsErased(0, i, 0) && p->IsErased(1, i, 0); }),
                   0.085,
                   0.095);
    NC_CHECK_RANGE(
        Share([&](uint64_t i) { return p->IsErased(0, i, 0) && p->IsErased(0, i + 1, 0); }),
        0.085,
        0.095);
    NC_CHECK_RANGE(Share([&](uint64_t i) { return p->IsErased(0, i, 0) && p->IsErased(0, i, 1); }),
                   0.085,
                   0.095);
    NC_CHECK_THROWS(p->SetUserLossRate(0, 1.5), "0 to 1");
}

void
Shared()
{
    const auto p = RandomLosses(0.25);
    p->SetAttribute("SharedLossRate", DoubleValue(0.2));
    NC_CHECK_RANGE(Share([&](uint64_t i) { return p->IsErased(0, i, 0); }), 0.392, 0.408);
    NC_CHECK_RANGE(Share([&](uint64_t i) { return p->IsErased(0, i, 0) && p->IsErased(1, i, 0); }),
                   0.243,
                   0.257);
}

void
Bursts()
{
    const auto p = RandomLosses(0.3);
    p->SetAttribute("BurstLength", DoubleValue(5));
    std::vector<bool> erased;
    const double loss =
        Share([&](uint64_t i) { return erased.emplace_back(p->IsErased(0, i, 0)); });
    const double starts =
        Share([&](uint64_t i) { return erased[i] && (i == 0 || !erased[i - 1]); });
    NC_CHECK_RANGE(loss, 0.285, 0.315);
    NC_CHECK_RANGE(loss / starts, 4.75, 5.25);
    for (const uint64_t i : {70, 70, 3, 500, 499, 0}) // The order of the questions does not matter.
    {
        NC_CHECK_EQ(p->IsErased(0, i, 0), bool(erased[i]));
    }
    NC_CHECK_RANGE(Share([&](uint64_t user) { return p->IsErased(user, 0, 0); }), 0.293, 0.307);
    p->SetAttribute("LossRate", DoubleValue(0.9));
    NC_CHECK_THROWS(p->IsErased(0, 0, 0), "at least 9");
}

void
Replay()
{
    const TempDir folder;
    std::ofstream(folder.Path() / "trace.csv") << "near,far\n1,0\n1,1\n0,0\n";
    const auto p = CreateObject<TraceErasureProcess>();
    p->Load(folder.Path() / "trace.csv");
    NC_CHECK_EQ(p->GetUserNames().at(1), "far");
    for (uint64_t i = 0; i < 7; ++i)
    {
        NC_CHECK_EQ(p->IsErased(0, i, 0), i % 3 == 2);
        NC_CHECK_EQ(p->IsErased(1, i, 0), i % 3 != 1);
    }
    NC_CHECK_THROWS(p->IsErased(2, 0, 0), "only 2 users");
}

Suite g_suite("coded-broadcast-erasure",
              {{"independent erasures", Independent},
               {"erasures shared by all", Shared},
               {"Gilbert-Elliott bursts", Bursts},
               {"a trace is replayed and starts again", Replay}});

} // namespace
} // namespace ns3::nc::test

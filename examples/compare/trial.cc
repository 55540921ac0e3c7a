/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trial.h"

#include "methods.h"

#include "ns3/random-variable-stream.h"

#include <algorithm>

namespace ns3::nc::compare
{
namespace
{

std::vector<uint8_t>
MakeData(uint32_t size)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(0);
    std::vector<uint8_t> data(size);
    std::generate(data.begin(), data.end(), [&] { return random->GetInteger(0, UINT8_MAX); });
    return data;
}

} // namespace

Outcome
RunTrial(const Task& task, const Plan& plan)
{
    Cell::Settings settings;
    settings.stations = task.users;
    settings.hall = task.hall;
    settings.mcs = plan.mcs;
    settings.gcrPolicy =
        plan.method == "gcr-ur" ? "GCR_UR" : (plan.method == "gcr-ba" ? "GCR_BA" : "");
    settings.gcrRetries = plan.retries;
    Cell cell(settings);
    cell.StartErasures(task.loss);

    Deliveries deliveries(MakeData(task.bytes), task.users, plan.limit);
    if (plan.method == "hedged")
    {
        SendCoded(cell, plan.adaptsRate, deliveries);
    }
    else if (plan.method == "unicast")
    {
        SendPlain(cell, cell.GetStationAddresses(), plan.userMcs, deliveries);
    }
    else
    {
        SendPlain(cell, {Cell::GetGroup()}, {}, deliveries);
    }
    return {plan,
            deliveries.GetDuration(),
            deliveries.CountComplete(),
            deliveries.GetShare(),
            deliveries.GetShares()};
}

} // namespace ns3::nc::compare

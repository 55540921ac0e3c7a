/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "workload.h"

#include "../../model/algebra/combination.h"
#include "../../model/apps/source-data.h"

#include "ns3/double.h"
#include "ns3/nc-slotted-experiment.h"

namespace ns3::nc::benchmark
{

Workload::Workload(const std::string& scheme,
                   uint32_t fieldSize,
                   uint32_t packets,
                   uint32_t reportEvery,
                   uint32_t run)
    : field(Field::Get(fieldSize)),
      packets(packets),
      source(packets * PACKET_SIZE),
      erased(USERS),
      received(USERS),
      innovative(USERS)
{
    SlottedExperiment experiment;
    experiment.scheme = Scheme::Create(scheme);
    experiment.erasures = CreateObject<RandomErasureProcess>();
    experiment.erasures->SetAttribute("LossRate", DoubleValue(0.3));
    experiment.users = USERS;
    experiment.packets = packets;
    experiment.fieldSize = fieldSize;
    experiment.reportEvery = reportEvery;
    experiment.onSend = [this](const CodingVector& vector) { sent.push_back(vector); };
    experiment.stream = 10 * run;
    experiment.Run();

    SourceData(source.size(), run).Read(0, source);
    Combination combination(RowArithmetic::Get(field), PACKET_SIZE, packets);
    for (const CodingVector& vector : sent)
    {
        combination.Add(source.data(), PACKET_SIZE, vector.begin(), vector.end());
        combination.WriteTo(payloads.emplace_back(PACKET_SIZE).data());
    }
    for (uint32_t user = 0; user < USERS; ++user)
    {
        NullSpace lacking(field, packets);
        for (size_t slot = 0; slot < sent.size(); ++slot)
        {
            erased[user].push_back(experiment.erasures->IsErased(user, slot, 0));
            if (!erased[user][slot] && lacking.GetDimension() > 0)
            {
                received[user].push_back({sent[slot], payloads[slot].data()});
                if (lacking.Add(sent[slot]))
                {
                    innovative[user].push_back(received[user].back());
                }
            }
        }
    }
}

std::vector<std::vector<PacketSet>>
Workload::GetHittingSetInstances() const
{
    std::vector<std::vector<PacketSet>> instances(sent.size() - packets);
    for (uint32_t user = 0; user < USERS; ++user)
    {
        NullSpace lacking(field, packets);
        for (size_t slot = 0; slot < sent.size() && lacking.GetDimension() > 0; ++slot)
        {
            if (slot >= packets)
            {
                instances[slot - packets].push_back(lacking.GetSupport());
            }
            if (!erased[user][slot])
            {
                lacking.Add(sent[slot]);
            }
        }
    }
    return instances;
}

} // namespace ns3::nc::benchmark

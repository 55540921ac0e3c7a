/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "workload.h"

#include "../../model/decoders/decoder.h"
#include "../../model/protocol/stopwatch.h"
#include "race.h"

#include "ns3/double.h"

#include <algorithm>
#include <random>

namespace ns3::nc::benchmark
{

static Ptr<ErasureProcess>
MakeErasures(double rate)
{
    const auto erasures = CreateObject<RandomErasureProcess>();
    erasures->SetAttribute("LossRate", DoubleValue(rate));
    return erasures;
}

/// @return the experiment of \p setting, with coefficients only
static SlottedExperiment
MakeExperiment(const Setting& setting)
{
    SlottedExperiment experiment;
    experiment.scheme = Scheme::Create(setting.scheme);
    experiment.erasures = MakeErasures(0.3);
    experiment.feedbackErasures = MakeErasures(setting.feedbackLoss);
    experiment.users = USERS;
    experiment.packets = setting.packets;
    experiment.fieldSize = setting.fieldSize;
    experiment.reportEvery = setting.reportEvery;
    experiment.stream = 10 * setting.run;
    return experiment;
}

CodedBroadcastResult
RunWithPayloads(const Setting& setting)
{
    SlottedExperiment experiment = MakeExperiment(setting);
    experiment.packetSize = PACKET_SIZE;
    CodedBroadcastResult result = experiment.Run();
    Require(result.verified == USERS, setting.scheme);
    return result;
}

Workload::Workload(const Setting& setting)
    : field(Field::Get(setting.fieldSize)),
      packets(setting.packets),
      decoding(Scheme::Create(setting.scheme)->GetTraits().decoding),
      source(packets * PACKET_SIZE),
      received(USERS),
      innovative(USERS)
{
    SlottedExperiment experiment = MakeExperiment(setting);
    experiment.onSend = [this](const CodingVector& vector) { sent.push_back(vector); };
    experiment.Run();
    erasures = experiment.erasures;

    std::generate(source.begin(), source.end(), std::mt19937(setting.run));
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
            if (!IsErased(user, slot) && lacking.GetDimension() > 0)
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

double
Workload::Decode(size_t user, Work* work) const
{
    const Stopwatch stopwatch;
    const auto decoder = Decoder::Create(decoding, field, packets, PACKET_SIZE);
    for (const Received& packet : received[user])
    {
        decoder->Add(packet.vector, packet.payload);
    }
    const double us = stopwatch.GetUs();
    Require(decoder->IsComplete() && IsHeldBy(*decoder), "our decoder");
    if (work)
    {
        *work = decoder->GetWork();
    }
    return us;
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
            if (!IsErased(user, slot))
            {
                lacking.Add(sent[slot]);
            }
        }
    }
    return instances;
}

} // namespace ns3::nc::benchmark

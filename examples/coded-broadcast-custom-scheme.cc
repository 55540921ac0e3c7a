/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Defines a scheme outside the module, and compares it with GH in the slotted experiment.
 * CodedBroadcastHelper takes the same TypeId name.
 */

#include "ns3/coded-broadcast-module.h"
#include "ns3/core-module.h"

using namespace ns3;

/// Mixes the first packet that each user lacks. It is innovative to all, but denser than GH.
class FirstMissing : public nc::Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("FirstMissing").SetParent<nc::Scheme>().AddConstructor<FirstMissing>();
        return tid;
    }

    Traits GetTraits() const override
    {
        return {Reports::FRESH, FieldSize::AT_LEAST_USERS};
    }

    nc::CodingVector Next(const nc::Audience& audience) override
    {
        nc::PacketSet support(audience.GetPackets());
        for (const nc::NullSpace* lacking : audience.GetNullSpaces())
        {
            support.set(lacking->GetSupport().find_first());
        }
        return nc::AssignSequentially(audience.GetField(), audience.GetNullSpaces(), support);
    }
};

NS_OBJECT_ENSURE_REGISTERED(FirstMissing);

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    bool optimal = true;
    for (const char* name : {"FirstMissing", "gh"})
    {
        nc::SlottedExperiment experiment;
        experiment.scheme = nc::Scheme::Create(name);
        experiment.erasures =
            CreateObjectWithAttributes<RandomErasureProcess>("LossRate", DoubleValue(0.3));
        experiment.packetSize = 100;
        const CodedBroadcastResult result = experiment.Run();
        std::cout << name << ": " << result << '\n';
        optimal = optimal && result.verified == result.users && result.completion == result.bound;
    }
    return optimal ? 0 : 1;
}

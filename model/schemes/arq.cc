/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

#include "ns3/nc-work.h"

#include <algorithm>

namespace ns3::nc
{

/// No coding: sends again the packet that most users lack, the lowest on a tie.
class Arq : public Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::Arq")
                                .SetParent<Scheme>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<Arq>();
        return tid;
    }

    Traits GetTraits() const override
    {
        return {Reports::FRESH, FieldSize::BINARY, Decoding::INSTANT};
    }

    CodingVector Next(const Audience& audience) override
    {
        std::vector<uint32_t> wanted(audience.GetPackets());
        for (const NullSpace* lacking : audience.GetNullSpaces())
        {
            for (const uint32_t packet : ListPackets(lacking->GetSupport()))
            {
                ++wanted[packet];
            }
        }
        CountSteps(2 * wanted.size());
        return CodingVector::Unit(std::max_element(wanted.begin(), wanted.end()) - wanted.begin());
    }
};

NS_OBJECT_ENSURE_REGISTERED(Arq);

} // namespace ns3::nc

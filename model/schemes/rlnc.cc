/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

#include "ns3/boolean.h"

namespace ns3::nc
{

/// Random linear network coding: every coefficient is uniform. The vector travels as a seed.
class Rlnc : public Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::Rlnc")
                                .SetParent<Scheme>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<Rlnc>()
                                .AddAttribute("UncodedPhase",
                                              "Whether the code is systematic.",
                                              BooleanValue(true),
                                              MakeBooleanAccessor(&Rlnc::m_uncodedPhase),
                                              MakeBooleanChecker());
        return tid;
    }

    Traits GetTraits() const override
    {
        return {Reports::NONE, FieldSize::BYTE, Decoding::ELIMINATION, m_uncodedPhase, true};
    }

    CodingVector Next(const Audience& audience) override
    {
        const uint32_t seed = GetRandom().GetInteger(0, INT32_MAX);
        return CodingVector::Random(audience.GetField(), audience.GetPackets(), seed);
    }

  private:
    bool m_uncodedPhase{true};
};

NS_OBJECT_ENSURE_REGISTERED(Rlnc);

} // namespace ns3::nc

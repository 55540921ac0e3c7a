/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

#include "ns3/boolean.h"
#include "ns3/nc-work.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::nc
{

/**
 * A chunked code: RLNC within one of several disjoint chunks, picked at random. If the last
 * chunk is short, it is picked less often, in proportion to its size.
 */
class Chunked : public Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::Chunked")
                                .SetParent<Scheme>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<Chunked>()
                                .AddAttribute("ChunkSize",
                                              "Packets per chunk, the paper's C.",
                                              UintegerValue(8),
                                              MakeUintegerAccessor(&Chunked::m_chunkSize),
                                              MakeUintegerChecker<uint32_t>(1))
                                .AddAttribute("UncodedPhase",
                                              "Whether each packet is first sent uncoded.",
                                              BooleanValue(false),
                                              MakeBooleanAccessor(&Chunked::m_uncodedPhase),
                                              MakeBooleanChecker());
        return tid;
    }

    Traits GetTraits() const override
    {
        return {Reports::NONE, FieldSize::BYTE, Decoding::ELIMINATION, m_uncodedPhase};
    }

    CodingVector Next(const Audience& audience) override
    {
        const uint32_t packets = audience.GetPackets();
        const uint32_t first = GetRandom().GetInteger(0, packets - 1) / m_chunkSize * m_chunkSize;
        const uint32_t end = first + std::min(m_chunkSize, packets - first);
        CodingVector vector;
        for (uint32_t packet = first; packet < end; ++packet)
        {
            vector.Set(packet, GetRandom().GetInteger(0, audience.GetField().GetOrder() - 1));
        }
        CountSteps(30 * (end - first)); // a draw for each
        return vector;
    }

  private:
    uint32_t m_chunkSize{1};
    bool m_uncodedPhase{false};
};

NS_OBJECT_ENSURE_REGISTERED(Chunked);

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "ns3/nc-hitting-set.h"
#include "ns3/nc-stream-scheme.h"

namespace ns3::nc
{

/// No coding: a symbol that sinks report as lost is sent again, once for them all.
class StreamArq : public StreamScheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::StreamArq")
                                .SetParent<StreamScheme>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<StreamArq>();
        return tid;
    }

    bool UsesReports() const override
    {
        return true;
    }

    std::vector<CodingVector> Answer(const StreamNeeds& needs) override
    {
        // Where time is running out, a symbol is sent again for each spare.
        std::vector<CodingVector> answers;
        for (uint32_t copy = 0, before = UINT32_MAX; before != answers.size(); ++copy)
        {
            before = answers.size();
            PacketSet wanted(needs.spaces[0].GetSupport().size());
            for (size_t sink = 0; sink < needs.spaces.size(); ++sink)
            {
                const NullSpace& space = needs.spaces[sink];
                if (copy * space.GetDimension() < space.GetDimension() + needs.spares[sink])
                {
                    wanted |= space.GetSupport();
                }
            }
            for (const uint32_t packet : ListPackets(wanted))
            {
                answers.push_back(CodingVector::Unit(packet));
            }
        }
        return answers;
    }
};

NS_OBJECT_ENSURE_REGISTERED(StreamArq);

} // namespace ns3::nc

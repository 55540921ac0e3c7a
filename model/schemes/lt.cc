/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/nc-work.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc
{

/**
 * Luby's LT code: the sum of d packets picked at random, with d drawn from the robust soliton
 * distribution. The sinks decode by peeling.
 */
class Lt : public Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::Lt")
                                .SetParent<Scheme>()
                                .SetGroupName("CodedBroadcast")
                                .AddConstructor<Lt>()
                                .AddAttribute("C",
                                              "The robust soliton's constant c.",
                                              DoubleValue(0.1),
                                              MakeDoubleAccessor(&Lt::m_c),
                                              MakeDoubleChecker<double>(1e-6, 100))
                                .AddAttribute("Delta",
                                              "The robust soliton's failure probability.",
                                              DoubleValue(0.1),
                                              MakeDoubleAccessor(&Lt::m_delta),
                                              MakeDoubleChecker<double>(1e-12, 1))
                                .AddAttribute("UncodedPhase",
                                              "Whether each packet is first sent uncoded.",
                                              BooleanValue(false),
                                              MakeBooleanAccessor(&Lt::m_uncodedPhase),
                                              MakeBooleanChecker());
        return tid;
    }

    Traits GetTraits() const override
    {
        return {Reports::NONE, FieldSize::BINARY, Decoding::PEELING, m_uncodedPhase};
    }

    CodingVector Next(const Audience& audience) override
    {
        const uint32_t packets = audience.GetPackets();
        if (m_cumulative.size() != packets)
        {
            Tabulate(packets);
        }
        const double draw = GetRandom().GetValue(0, m_cumulative.back());
        const uint32_t degree = std::lower_bound(m_cumulative.begin(), m_cumulative.end(), draw) -
                                m_cumulative.begin() + 1;

        // Floyd's algorithm picks a uniform subset with one draw per member.
        PacketSet chosen(packets);
        for (uint32_t last = packets - degree; last < packets; ++last)
        {
            const uint32_t packet = GetRandom().GetInteger(0, last);
            chosen.set(chosen[packet] ? last : packet);
        }
        CountSteps(100 + 30 * degree); // a draw for each
        return CodingVector::Sum(chosen);
    }

  private:
    /// Sum up the weights of the degrees. The spike is at N / R, rounded down.
    void Tabulate(uint32_t packets)
    {
        const double n = packets;
        const double ripple = m_c * std::log(n / m_delta) * std::sqrt(n);
        const double spike = std::max(1.0, std::floor(n / std::max(ripple, 1e-9)));
        m_cumulative.clear();
        double sum = 0;
        for (uint32_t degree = 1; degree <= packets; ++degree)
        {
            sum += degree == 1 ? 1 / n : 1.0 / degree / (degree - 1);
            if (degree < spike)
            {
                sum += ripple / degree / n;
            }
            else if (degree == spike)
            {
                sum += std::max(0.0, ripple * std::log(ripple / m_delta) / n);
            }
            m_cumulative.push_back(sum);
        }
    }

    double m_c{0};
    double m_delta{0};
    bool m_uncodedPhase{false};
    std::vector<double> m_cumulative; ///< by degree - 1
};

NS_OBJECT_ENSURE_REGISTERED(Lt);

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>

namespace ns3::nc
{

/**
 * Instantly decodable network coding: the sum of the packets that a maximum weight vertex search
 * picks. A user's urgency is the time it would need alone: what it lacks, over 1 - its loss rate.
 */
class Idnc : public Scheme
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::nc::Idnc")
                .SetParent<Scheme>()
                .SetGroupName("CodedBroadcast")
                .AddConstructor<Idnc>()
                .AddAttribute("LossRates",
                              "The loss rates to assume: one for all, or one for each sink, "
                              "separated by commas. If empty they are estimated from reports.",
                              StringValue(""),
                              MakeStringAccessor(&Idnc::SetLossRates),
                              MakeStringChecker());
        return tid;
    }

    Traits GetTraits() const override
    {
        return {Reports::FRESH, FieldSize::BINARY, Decoding::INSTANT};
    }

    CodingVector Next(const Audience& audience) override
    {
        const NullSpaces& lacking = audience.GetNullSpaces();
        std::vector<int64_t> urgencies(lacking.size());
        for (size_t user = 0; user < lacking.size(); ++user)
        {
            const double slots = 1 / std::max(1 - GetLossRate(audience, user), 1e-3);
            urgencies[user] = lacking[user]->GetSupport().count() * std::llround(1024 * slots);
        }
        return CodingVector::Sum(SearchVertices(Supports(lacking), urgencies));
    }

  private:
    void SetLossRates(std::string list)
    {
        std::replace(list.begin(), list.end(), ',', ' ');
        std::istringstream text(list);
        m_lossRates.clear();
        for (double rate = 0; !(text >> std::ws).eof(); m_lossRates.push_back(rate))
        {
            if (!(text >> rate) || rate < 0 || rate > 1)
            {
                throw std::invalid_argument("ns3::nc::Idnc::LossRates must be numbers from 0 to 1");
            }
        }
    }

    double GetLossRate(const Audience& audience, size_t user) const
    {
        if (m_lossRates.empty())
        {
            return audience.GetLossRate(user);
        }
        const size_t sink = m_lossRates.size() == 1 ? 0 : audience.GetSinkNumber(user);
        if (sink >= m_lossRates.size())
        {
            throw std::invalid_argument(
                "ns3::nc::Idnc::LossRates has fewer rates than there are sinks");
        }
        return m_lossRates[sink];
    }

    std::vector<double> m_lossRates;
};

NS_OBJECT_ENSURE_REGISTERED(Idnc);

} // namespace ns3::nc

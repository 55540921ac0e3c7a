/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../algebra/split-mix.h"
#include "coded-broadcast-erasure-process.h"

#include "ns3/double.h"

#include <sstream>
#include <stdexcept>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(ErasureProcess);
NS_OBJECT_ENSURE_REGISTERED(RandomErasureProcess);

TypeId
ErasureProcess::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::ErasureProcess").SetParent<Object>().SetGroupName("CodedBroadcast");
    return tid;
}

int64_t
ErasureProcess::AssignStreams(int64_t /* stream */)
{
    return 0;
}

TypeId
RandomErasureProcess::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RandomErasureProcess")
            .SetParent<ErasureProcess>()
            .SetGroupName("CodedBroadcast")
            .AddConstructor<RandomErasureProcess>()
            .AddAttribute("LossRate",
                          "The probability of a user's own erasure.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RandomErasureProcess::m_lossRate),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("SharedLossRate",
                          "The probability of an erasure that strikes all users at once.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RandomErasureProcess::m_sharedLossRate),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("BurstLength",
                          "The mean number of erasures in a row, or 0 for independent ones. At "
                          "loss rate p it is at least 1 and at least p / (1 - p).",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RandomErasureProcess::m_burstLength),
                          MakeDoubleChecker<double>(0));
    return tid;
}

RandomErasureProcess::RandomErasureProcess()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

void
RandomErasureProcess::SetUserLossRate(uint32_t user, double rate)
{
    if (!(rate >= 0 && rate <= 1))
    {
        throw std::invalid_argument("a loss rate is a number from 0 to 1");
    }
    m_userRates.resize(std::max<size_t>(m_userRates.size(), user + size_t{1}));
    m_userRates[user] = rate;
}

int64_t
RandomErasureProcess::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    m_seed.reset();
    m_positions.clear();
    return 1;
}

bool
RandomErasureProcess::IsErased(uint32_t user, uint64_t packet, uint16_t transfer)
{
    if (!m_seed)
    {
        const uint64_t high = m_random->GetInteger(0, INT32_MAX);
        m_seed = high << 31 | m_random->GetInteger(0, INT32_MAX);
    }
    const double rate =
        user < m_userRates.size() ? m_userRates[user].value_or(m_lossRate) : m_lossRate;
    const uint64_t shared = uint64_t{transfer} << 40;
    if (m_burstLength == 0 && m_sharedLossRate == 0) // The usual case needs a single draw.
    {
        return rate > 0 &&
               nc::SplitMix(nc::SplitMix(*m_seed).At(shared + 1 + user)).UniformAt(packet) < rate;
    }
    return Draw(shared + 1 + user, packet, rate) || Draw(shared, packet, m_sharedLossRate);
}

bool
RandomErasureProcess::Draw(uint64_t chain, uint64_t packet, double rate)
{
    if (rate == 0 || rate == 1)
    {
        return rate == 1;
    }
    const nc::SplitMix random(nc::SplitMix(*m_seed).At(chain));
    if (m_burstLength == 0)
    {
        return random.UniformAt(packet) < rate;
    }

    const double leave = 1 / m_burstLength;
    const double enter = leave * rate / (1 - rate);
    if (std::max(leave, enter) > 1 + 1e-9)
    {
        std::ostringstream text;
        text << "at a loss rate of " << rate << " the mean burst length is 0 or at least "
             << std::max(1.0, rate / (1 - rate));
        throw std::invalid_argument(text.str());
    }
    Position& position = m_positions[chain];
    if (position.next > packet + 1)
    {
        position = {};
    }
    for (; position.next <= packet; ++position.next)
    {
        const double chance = position.next == 0 ? rate : (position.bad ? 1 - leave : enter);
        position.bad = random.UniformAt(position.next) < chance;
    }
    return position.bad;
}

} // namespace ns3

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_DICE_H
#define NC_NETWORKS_DICE_H

#include "ns3/random-variable-stream.h"

#include <cmath>
#include <vector>

namespace ns3::nc::networks
{

/**
 * Random choices from one stream. Use it once in a statement, since compilers compute the
 * arguments of a call in different orders.
 */
class Dice
{
  public:
    explicit Dice(int64_t stream)
        : m_random(CreateObject<UniformRandomVariable>())
    {
        m_random->SetStream(stream);
    }

    /// @return a number from \p least to \p most
    double Between(double least, double most)
    {
        return m_random->GetValue(least, most);
    }

    /// @return the same, but each factor of ten is equally likely
    double OnLogScale(double least, double most)
    {
        return least * std::pow(most / least, Between(0, 1));
    }

    /// @return true with the given \p probability
    bool Chance(double probability)
    {
        return Between(0, 1) < probability;
    }

    /// @return one of the \p choices
    template <typename T>
    T Pick(const std::vector<T>& choices)
    {
        return choices[m_random->GetInteger(0, choices.size() - 1)];
    }

  private:
    Ptr<UniformRandomVariable> m_random;
};

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_DICE_H

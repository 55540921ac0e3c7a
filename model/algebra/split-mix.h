/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SPLIT_MIX_H
#define NC_SPLIT_MIX_H

#include <cstdint>

namespace ns3::nc
{

/**
 * The SplitMix64 generator of Steele, Lea and Flood, which stretches a seed that was drawn from
 * an ns-3 stream. Two nodes can expand one seed alike, and any output can be had at once.
 */
class SplitMix
{
  public:
    explicit SplitMix(uint64_t seed)
        : m_seed(seed)
    {
    }

    /// @return the seed whose first output is \p z
    static uint64_t FindSeed(uint64_t z)
    {
        // The steps of At(), undone from the last. The factors are the inverses modulo 2^64.
        z = (z ^ z >> 31 ^ z >> 62) * 0x319642b2d24d8ec3;
        z = (z ^ z >> 27 ^ z >> 54) * 0x96de1b173f119089;
        return (z ^ z >> 30 ^ z >> 60) - 0x9e3779b97f4a7c15;
    }

    /// @return output number \p index, from 0, whatever has been drawn
    uint64_t At(uint64_t index) const
    {
        uint64_t z = m_seed + (index + 1) * 0x9e3779b97f4a7c15;
        z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
        z = (z ^ z >> 27) * 0x94d049bb133111eb;
        return z ^ z >> 31;
    }

    /// @return output number \p index as a number in [0, 1)
    double UniformAt(uint64_t index) const
    {
        return static_cast<double>(static_cast<int64_t>(At(index) >> 11)) * 0x1p-53;
    }

    /// @return the next output as a whole number below \p limit
    uint32_t Below(uint32_t limit)
    {
        return (At(m_drawn++) >> 32) * limit >> 32;
    }

  private:
    uint64_t m_seed;
    uint64_t m_drawn{0};
};

} // namespace ns3::nc

#endif // NC_SPLIT_MIX_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-hitting-set.h"
#include "nc-work.h"
#include "packet-sets.h"

#include <algorithm>

namespace ns3::nc
{
namespace
{

/// Portable and branch-free: without a compiler flag the built-in is a slow library call.
inline uint32_t
CountBits(uint64_t word)
{
    word -= word >> 1 & 0x5555555555555555;
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
    return ((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

/// Rows of bits in one block of memory.
class BitMatrix
{
  public:
    BitMatrix(size_t rows, size_t columns)
        : m_words((columns + 63) / 64),
          m_bits(rows * m_words)
    {
    }

    size_t Words() const
    {
        return m_words;
    }

    uint64_t* operator[](size_t row)
    {
        return &m_bits[row * m_words];
    }

    void Flip(size_t row, size_t column)
    {
        (*this)[row][column / 64] ^= uint64_t{1} << column % 64;
    }

  private:
    size_t m_words;
    std::vector<uint64_t> m_bits;
};

/**
 * Decides whether so many packets can hit all the sets, by branch and bound.
 *
 * A node branches on the packets of the smallest open set, the most useful first. A packet whose
 * branch has failed is barred from the later ones, so no combination is tried twice. A branch is
 * cut when even the most useful packets, if they never overlapped, would leave sets open.
 */
class Search
{
  public:
    /// @param sets smallest first @param depth the most packets that will be asked for
    Search(const SetFamily& sets, size_t depth, uint64_t budget)
        : m_packets(sets[0]->size()),
          m_members(sets.size(), m_packets),
          m_hits(m_packets, sets.size()),
          m_open(depth + 1, sets.size()),
          m_allowed(depth + 1, m_packets),
          m_branches(depth + 1),
          m_budget(budget)
    {
        for (size_t set = 0; set < sets.size(); ++set)
        {
            ForEachMember(*sets[set], [&](uint32_t packet) {
                m_members.Flip(set, packet);
                m_hits.Flip(packet, set);
            });
            m_open.Flip(0, set);
        }
    }

    /// @return a hitting set of at most \p size packets, if one is found
    std::optional<PacketSet> Find(size_t size)
    {
        std::fill_n(m_allowed[0], m_allowed.Words(), 0);
        for (size_t packet = 0; packet < m_packets; ++packet)
        {
            m_allowed.Flip(0, packet);
        }
        m_found = PacketSet(m_packets);
        return Extend(0, size) ? std::optional(m_found) : std::nullopt;
    }

    bool IsExhausted() const
    {
        return m_exhausted;
    }

  private:
    /// A packet to try, and how many open sets it hits.
    struct Branch
    {
        uint32_t gain;
        uint32_t packet;
    };

    /// @return whether \p left more packets can hit the sets open at \p level
    bool Extend(size_t level, size_t left)
    {
        const uint64_t* open = m_open[level];
        const size_t words = m_open.Words();
        const auto* word = std::find_if(open, open + words, [](uint64_t w) { return w != 0; });
        if (word == open + words)
        {
            return true;
        }
        m_exhausted = m_budget == 0;
        if (m_exhausted)
        {
            return false;
        }
        --m_budget;
        CountSteps(20 * (words + m_allowed.Words()));
        if (left == 1)
        {
            return FinishWithOne(level);
        }

        ListBranches(level, left, (word - open) * 64 + __builtin_ctzll(*word));
        for (const Branch& branch : m_branches[level])
        {
            m_allowed.Flip(level, branch.packet);
            std::copy_n(m_allowed[level], m_allowed.Words(), m_allowed[level + 1]);
            for (size_t w = 0; w < words; ++w)
            {
                m_open[level + 1][w] = open[w] & ~m_hits[branch.packet][w];
            }
            if (Extend(level + 1, left - 1))
            {
                m_found[branch.packet] = true;
                return true;
            }
        }
        return false;
    }

    /// @return whether one allowed packet lies in every set open at \p level
    bool FinishWithOne(size_t level)
    {
        for (size_t w = 0; w < m_allowed.Words(); ++w)
        {
            uint64_t common = m_allowed[level][w];
            for (size_t v = 0; v < m_open.Words() && common != 0; ++v)
            {
                for (uint64_t sets = m_open[level][v]; sets != 0 && common != 0; sets &= sets - 1)
                {
                    common &= m_members[v * 64 + __builtin_ctzll(sets)][w];
                }
            }
            if (common != 0)
            {
                m_found[w * 64 + __builtin_ctzll(common)] = true;
                return true;
            }
        }
        return false;
    }

    /// @return how many of the sets open at \p level contain \p packet
    uint32_t Gain(size_t level, uint32_t packet)
    {
        uint32_t gain = 0;
        for (size_t w = 0; w < m_open.Words(); ++w)
        {
            gain += CountBits(m_open[level][w] & m_hits[packet][w]);
        }
        return gain;
    }

    /// List the packets of \p set that are worth trying as the first of \p left more.
    void ListBranches(size_t level, size_t left, size_t set)
    {
        auto& branches = m_branches[level];
        branches.clear();
        if (left > 2) // With two left, trying a packet is cheaper than ruling it out.
        {
            BarWeakPackets(level, left);
        }
        for (size_t w = 0; w < m_allowed.Words(); ++w)
        {
            ForEachBit(m_members[set][w] & m_allowed[level][w], w * 64, [&](uint32_t packet) {
                branches.push_back({left > 2 ? Gain(level, packet) : 0, packet});
            });
        }
        if (left > 2)
        {
            std::sort(branches.begin(), branches.end(), [](const Branch& a, const Branch& b) {
                return a.gain != b.gain ? a.gain > b.gain : a.packet < b.packet;
            });
        }
    }

    /// Bar the packets that could not finish even with the best \p left - 1 others.
    void BarWeakPackets(size_t level, size_t left)
    {
        m_gains.clear();
        m_best.assign(left - 1, 0);
        for (size_t w = 0; w < m_allowed.Words(); ++w)
        {
            ForEachBit(m_allowed[level][w], w * 64, [&](uint32_t packet) {
                uint32_t gain = Gain(level, packet);
                m_gains.push_back({gain, packet});
                for (size_t i = 0; gain > m_best.back(); ++i)
                {
                    if (gain > m_best[i])
                    {
                        std::swap(gain, m_best[i]);
                    }
                }
            });
        }
        CountSteps(m_gains.size() * (15 + 5 * m_open.Words()));
        int64_t needed = 0;
        for (size_t w = 0; w < m_open.Words(); ++w)
        {
            needed += CountBits(m_open[level][w]);
        }
        for (const uint32_t gain : m_best)
        {
            needed -= gain;
        }
        for (const auto& [gain, packet] : m_gains)
        {
            if (gain < std::max<int64_t>(needed, 1))
            {
                m_allowed.Flip(level, packet);
            }
        }
    }

    size_t m_packets;
    BitMatrix m_members;                         ///< by set: its packets
    BitMatrix m_hits;                            ///< by packet: its sets
    BitMatrix m_open;                            ///< by level: the sets not yet hit
    BitMatrix m_allowed;                         ///< by level: the packets not barred
    std::vector<std::vector<Branch>> m_branches; ///< by level
    std::vector<Branch> m_gains;                 ///< scratch of BarWeakPackets()
    std::vector<uint32_t> m_best;                ///< likewise: the largest gains, descending
    PacketSet m_found;
    uint64_t m_budget;
    bool m_exhausted{false};
};

/// @return the sets that contain no other, smallest first; whatever hits these hits all
SetFamily
MinimalSets(const SetFamily& sets)
{
    std::vector<std::pair<size_t, size_t>> bySize;
    bySize.reserve(sets.size());
    for (size_t i = 0; i < sets.size(); ++i)
    {
        bySize.emplace_back(sets[i]->count(), i);
    }
    std::sort(bySize.begin(), bySize.end());
    CountSteps(sets.size() * (100 + 2 * sets.size() + sets[0]->size()));
    SetFamily minimal;
    for (const auto& entry : bySize)
    {
        const PacketSet* set = sets[entry.second];
        if (std::none_of(minimal.begin(), minimal.end(), [=](const PacketSet* smaller) {
                return smaller->is_subset_of(*set);
            }))
        {
            minimal.push_back(set);
        }
    }
    return minimal;
}

} // namespace

HittingSetSearch
MinimumHittingSet(const SetFamily& sets, uint64_t budget)
{
    PacketSet best = HitGreedily(sets);
    Search search(MinimalSets(sets), best.count(), budget);
    while (best.count() > 1)
    {
        const auto smaller = search.Find(best.count() - 1);
        if (!smaller)
        {
            break;
        }
        best = *smaller;
    }
    return {best, !search.IsExhausted()};
}

} // namespace ns3::nc

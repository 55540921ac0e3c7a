/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ROSTER_H
#define NC_ROSTER_H

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3::nc
{

/// The sinks that a source knows, numbered from 0, and what it knows of them across generations.
class Roster
{
  public:
    struct Member
    {
        uint32_t id;            ///< the node id
        bool absent{false};     ///< given up on: no generation waits for it
        uint64_t confirmed{0};  ///< generations that it is known to have decoded
        double heard{0};        ///< recent packets that it received
        double offered{0};      ///< out of so many
        uint64_t absentFrom{0}; ///< the first generation begun after it was given up on
    };

    /// List the sink with node id \p id, unless it is listed already.
    void Add(uint32_t id);

    /// @return the number of the sink with node id \p id
    std::optional<uint32_t> Find(uint32_t id) const
    {
        // Node ids are mostly consecutive, which spares the hash table.
        if (!m_members.empty())
        {
            if (const uint32_t guess = id - m_members[0].id;
                guess < GetSize() && m_members[guess].id == id)
            {
                return guess;
            }
        }
        const auto found = m_numbers.find(id);
        return found == m_numbers.end() ? std::nullopt : std::optional(found->second);
    }

    uint32_t GetSize() const
    {
        return m_members.size();
    }

    Member& operator[](uint32_t sink)
    {
        return m_members[sink];
    }

    const Member& operator[](uint32_t sink) const
    {
        return m_members[sink];
    }

    /// Note that \p sink received \p heard of \p offered further packets.
    void Observe(uint32_t sink, uint32_t heard, uint32_t offered);

    /// @return the sink's own loss rate, drawn towards that of all while it rests on few packets
    double GetLossRate(uint32_t sink) const;

  private:
    std::vector<Member> m_members;
    std::unordered_map<uint32_t, uint32_t> m_numbers;
    double m_heard{0};   ///< over all members
    double m_offered{0}; ///< likewise
};

} // namespace ns3::nc

#endif // NC_ROSTER_H

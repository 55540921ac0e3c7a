/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ROSTER_H
#define NC_ROSTER_H

#include "attendance.h"
#include "ranges.h"

#include "ns3/nc-messages.h"

#include <cstdint>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3::nc
{

/// The sinks that a sender knows, numbered from 0, and what it knows of them across generations.
class Roster
{
  public:
    struct Member
    {
        uint32_t id;                      ///< the node id
        Ranges lacking;                   ///< the generations that it has not confirmed
        uint64_t life{0};                 ///< as in its latest report
        uint32_t acceptFrom{0};           ///< likewise
        uint32_t acceptEnd{UINT32_MAX};   ///< likewise
        double heard{0};                  ///< recent packets that it received
        double offered{0};                ///< out of so many
        double freshHeard{0};             ///< as heard, but of fewer and newer packets
        double freshOffered{0};           ///< out of so many
        std::optional<Echo> echo{Echo()}; ///< its latest; none if it may have started since
        uint64_t firstLacking{0}; ///< the lowest of lacking, or UINT64_MAX; it is quick to read

        Attendance attendance{};
        uint64_t absentFrom{0};   ///< the first generation begun after it was given up on
        bool late{false};         ///< whether it has joined late, or has been absent
        uint64_t lastProgress{0}; ///< the packets sent when it last showed any
        Ranges begun{};           ///< generations that it lacks, and of which it may hold a part

        bool IsPresent() const
        {
            return attendance.GetState() == Attendance::State::PRESENT;
        }

        bool IsGivenUp() const
        {
            return attendance.GetState() == Attendance::State::GIVEN_UP;
        }

        /// @return whether it is present, and has not confirmed everything
        bool IsInNeed() const
        {
            return IsPresent() && !lacking.empty();
        }

        /// @return whether the transfer cannot end without it
        bool IsWaitedFor() const
        {
            return !IsGivenUp() && !lacking.empty();
        }

        bool Lacks(uint64_t generation) const
        {
            return generation == firstLacking ||
                   (generation > firstLacking && boost::icl::contains(lacking, generation));
        }

        /// @return whether the sender should wait for it to decode \p generation
        bool Takes(uint32_t generation) const
        {
            return IsPresent() && generation >= acceptFrom && generation < acceptEnd;
        }

        /// @return the lowest generation from \p first up to \p end that it lacks and takes, and
        /// that is not \p open
        std::optional<uint64_t> FindRepair(uint64_t first, uint64_t end, const Ranges& open) const;
    };

    /// For a transfer of so many \p generations.
    explicit Roster(uint64_t generations = 1);

    uint64_t GetGenerations() const
    {
        return m_generations;
    }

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

    /// @return the node ids of the members that pass \p test
    std::vector<uint32_t> List(const std::function<bool(const Member&)>& test) const;

    /// @return the mean Attendance::GetEffort() of the members that have been heard
    double GetEffort() const;

    /// @return whether any member passes \p test
    bool HasAny(const std::function<bool(const Member&)>& test) const;

    /// Note that \p sink has generations \p first up to \p end. @return whether that is new
    bool Confirm(uint32_t sink, uint64_t first, uint64_t end);

    /// Note that the sinks with these node \p ids owe an answer from \p now on.
    void NoteUnanswered(const std::vector<uint32_t>& ids, Time now);

    /// Forget what \p sink has confirmed, since it has begun a new \p life.
    void Restart(uint32_t sink, uint64_t life);

    /// @return the generations lacked by a member that is not given up on
    Ranges GetLacking() const;

    /// A generation that has not been sent yet.
    struct Fresh
    {
        uint64_t generation;
        bool hasRoom; ///< whether all who wait for it can take it now
    };

    /// @return the first generation from \p next on that is worth sending, given those \p open
    std::optional<Fresh> FindFresh(uint64_t next, const Ranges& open) const;

    /// @return the lowest of Member::FindRepair() over all members
    std::optional<uint64_t> ChooseRepair(uint64_t first, uint64_t end, const Ranges& open) const;

    /// Note that \p sink received \p heard of \p offered further packets.
    void Observe(uint32_t sink, uint32_t heard, uint32_t offered);

    /**
     * Observe what an \p echo from \p sink says of the packets since its last one. In a network a
     * spell of losses may pass, so older losses are forgotten if it now loses clearly less.
     */
    void Observe(uint32_t sink, const Echo& echo);

    /// @return whether any sink has reported on its losses
    bool HasObserved() const
    {
        return m_offered > 0;
    }

    /// @return the sink's own loss rate, drawn towards that of all while it rests on few packets
    double GetLossRate(uint32_t sink) const;

    /// @return the loss rate of all sinks together; one half while nothing is known
    double GetLossRate() const
    {
        return 1 - GetCommonShare();
    }

  private:
    double GetCommonShare() const
    {
        return (m_heard + 1) / (m_offered + 2);
    }

    uint64_t m_generations;
    std::vector<Member> m_members;
    std::unordered_map<uint32_t, uint32_t> m_numbers;
    double m_heard{0};   ///< over all members
    double m_offered{0}; ///< likewise
};

} // namespace ns3::nc

#endif // NC_ROSTER_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOSS_COUNT_H
#define NC_LOSS_COUNT_H

#include "ns3/nstime.h"

#include <bitset>
#include <cstdint>
#include <vector>

namespace ns3::nc
{

/**
 * Counts how many of one sender's packets its users miss. A packet that arrives twice counts once,
 * and one that may still be on its way does not count at all. Nor does one that was sent while a
 * user was away.
 */
class LossCount
{
  public:
    /// For how long a user is there.
    enum class Stay
    {
        ALWAYS,
        UNTIL_DONE, ///< it has all the data, so it may have gone to sleep
        VISIT,      ///< from the first packet that it hears to the last, except in long gaps
    };

    /// Packets that should have reached the users, and those of them that did not.
    struct Totals
    {
        uint64_t offered{0};
        uint64_t missed{0};
    };

    explicit LossCount(size_t users);

    /**
     * Note that packet \p sequence reaches \p user \p now, when \p sent packets have been sent.
     * @return false if it has reached the user before
     */
    bool Note(size_t user, uint64_t sequence, uint64_t sent, Time now);

    /**
     * @param stays by user
     * @return the totals when \p sent packets have been sent, and the sender may have \p ended
     */
    Totals GetTotals(uint64_t sent, bool ended, const std::vector<Stay>& stays) const;

  private:
    struct User
    {
        uint64_t heard{0};
        uint64_t end{0};          ///< just past the latest packet heard
        uint64_t away{0};         ///< packets before the first that it heard, and in long gaps
        Time last;                ///< when it heard the latest
        uint64_t depth{0};        ///< the most packets that have been on the way to it at once
        std::bitset<1024> recent; ///< bit i: whether it has heard packet end - 1 - i
    };

    std::vector<User> m_users;
};

} // namespace ns3::nc

#endif // NC_LOSS_COUNT_H

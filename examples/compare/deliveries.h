/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_COMPARE_DELIVERIES_H
#define NC_COMPARE_DELIVERIES_H

#include "ns3/nstime.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::nc::compare
{

/// Checks and counts the bytes that each user receives, in the same way for every method.
class Deliveries
{
  public:
    /// Start the clock for the delivery of \p data to so many \p users, within a \p limit.
    Deliveries(std::vector<uint8_t> data, uint32_t users, Time limit);

    /**
     * Record that \p user has the \p bytes from \p offset on. Bytes that it had count only once.
     * @throws std::runtime_error if they differ from the data
     */
    void Add(uint32_t user, uint64_t offset, const std::vector<uint8_t>& bytes);

    const std::vector<uint8_t>& GetData() const;

    /// @return how many users hold every byte
    uint32_t CountComplete() const;

    /// @return the share of the bytes that a user holds, as a mean over the users
    double GetShare() const;

    /// @return by user, the share of the bytes that it holds
    std::vector<double> GetShares() const;

    /// @return the time from the start until the latest new byte, if there was one
    std::optional<Time> GetDuration() const;

    /// @return whether the limit has passed, or no byte has come for so long that none is expected
    bool IsOver() const;

  private:
    std::vector<uint8_t> m_data;
    std::vector<std::vector<bool>> m_held; ///< by user and byte
    std::vector<uint64_t> m_counts;        ///< by user, how many bytes it holds
    Time m_start;
    Time m_limit;
    std::optional<Time> m_latest; ///< when the latest new byte came
};

} // namespace ns3::nc::compare

#endif // NC_COMPARE_DELIVERIES_H

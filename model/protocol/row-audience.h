/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ROW_AUDIENCE_H
#define NC_ROW_AUDIENCE_H

#include "ledger.h"

namespace ns3::nc
{

/**
 * Lets a scheme recode. It shows the rows that a relay holds as if they were the source packets
 * of a smaller generation, so a scheme needs no second version for relays.
 *
 * It is valid for one packet. Listeners that hold all that the relay holds are left out.
 */
class RowAudience : public Audience
{
  public:
    /// @param ledger one that has just been refreshed, whose stock is not whole
    explicit RowAudience(const Ledger& ledger);

    /// @return the combination of source packets that this combination of \p rows makes
    CodingVector Expand(const CodingVector& rows) const;

    const Field& GetField() const override;
    uint32_t GetGeneration() const override;
    uint32_t GetPackets() const override;
    uint32_t GetSent() const override;
    const NullSpaces& GetNullSpaces() const override;
    uint32_t GetSinkNumber(size_t user) const override;
    double GetLossRate(size_t user) const override;
    bool HasLossRates() const override;
    uint32_t GetUnconfirmed(size_t user) const override;
    const CodingVector& GetRecent(uint32_t age) const override;
    const NullSpace& GetBestCase(size_t user) const override;

  private:
    struct Listener
    {
        size_t user; ///< in the ledger's audience
        NullSpace lacking;
        mutable std::optional<NullSpace> bestCase{};
    };

    const Ledger& m_ledger;
    std::vector<uint32_t> m_pivots;     ///< by row
    std::vector<CodingVector> m_recent; ///< by age, as combinations of rows
    std::vector<Listener> m_listeners;
    NullSpaces m_lacking;
};

} // namespace ns3::nc

#endif // NC_ROW_AUDIENCE_H

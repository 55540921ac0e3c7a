/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_AUDIENCE_H
#define NC_AUDIENCE_H

#include "ns3/nc-hitting-set.h"

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * All that the source knows of the users who still need the current generation. It comes from
 * their reports, so it may lag behind the truth, but it never credits a user with too much.
 *
 * Users are numbered from 0 to GetNullSpaces().size() - 1, afresh for each packet. A scheme that
 * needs no reports sees no users; any other sees at least one.
 */
class Audience
{
  public:
    virtual ~Audience() = default;

    /// @return the field of the coefficients
    virtual const Field& GetField() const = 0;

    /// @return the number of the generation being coded, so that a scheme can keep state for each
    virtual uint32_t GetGeneration() const
    {
        return 0;
    }

    /// @return N for this generation; the last one of a transfer may be short
    virtual uint32_t GetPackets() const = 0;

    /// @return how many packets of this generation have been sent
    virtual uint32_t GetSent() const = 0;

    /// @return by user, what it lacks given the packets that it has confirmed
    virtual const NullSpaces& GetNullSpaces() const = 0;

    /// @return the lasting number of \p user: its place in the source's list of sinks
    virtual uint32_t GetSinkNumber(size_t user) const = 0;

    /**
     * @param user the user
     * @return an estimate of the share of packets that it loses, strictly between 0 and 1. It is
     *         0.5 until HasLossRates().
     */
    virtual double GetLossRate(size_t user) const = 0;

    /// @return whether any user has reported on its losses
    virtual bool HasLossRates() const
    {
        return true;
    }

    /// @return how many of the latest packets \p user has reported neither received nor lost
    virtual uint32_t GetUnconfirmed(size_t user) const = 0;

    /// @return the vector sent \p age packets before the latest; \p age is below GetUnconfirmed()
    virtual const CodingVector& GetRecent(uint32_t age) const = 0;

    /// @return what \p user lacks if all its unconfirmed packets arrived, which may be nothing
    virtual const NullSpace& GetBestCase(size_t user) const = 0;
};

} // namespace ns3::nc

#endif // NC_AUDIENCE_H

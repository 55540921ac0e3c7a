/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_COMPUTER_H
#define NC_COMPUTER_H

#include "ns3/nc-work.h"

#include <functional>

namespace ns3::nc
{

/// Lets the work of an Endpoint take time. The results are there at once, but must wait for it.
class Computer
{
  public:
    virtual ~Computer() = default;

    /// @return whether work takes any time
    virtual bool TakesTime() = 0;

    /**
     * Do \p work after all that came before it, and then call \p done, which may be empty.
     * If work takes no time, that call comes at once.
     */
    virtual void Submit(const Work& work, std::function<void()> done) = 0;
};

} // namespace ns3::nc

#endif // NC_COMPUTER_H

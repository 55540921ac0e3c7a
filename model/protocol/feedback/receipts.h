/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RECEIPTS_H
#define NC_RECEIPTS_H

#include "path.h"

#include <map>

namespace ns3::nc
{

/**
 * Tells sinks that the sender knows that they are done, so that they may sleep.
 *
 * Nobody answers a receipt. So it rides on as many polls as it takes to arrive almost surely.
 */
class Receipts
{
  public:
    /// Tell the sink with node id \p id, which loses this share of the packets on \p path.
    void Add(uint32_t id, double loss, const Path& path);

    /// Tell that sink no more, since it has restarted.
    void Cancel(uint32_t id)
    {
        m_left.erase(id);
    }

    /// Put as many receipts in \p poll as \p path has room for.
    void AttachTo(Poll& poll, const Path& path);

    bool IsEmpty() const
    {
        return m_left.empty();
    }

  private:
    std::map<uint32_t, uint32_t> m_left; ///< by node id: how many more polls should carry it
    uint32_t m_next{0};                  ///< a node id, for polls that cannot take everyone
};

} // namespace ns3::nc

#endif // NC_RECEIPTS_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_STATS_H
#define CODED_BROADCAST_STATS_H

#include "ns3/application-container.h"
#include "ns3/coded-broadcast-result.h"

#include <memory>

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * Measures one transfer, and compares every byte that its sinks deliver with the source's.
 */
class CodedBroadcastStats
{
  public:
    /**
     * Start to observe; do so before the simulation runs.
     * @param transfer one source and its sinks, as from CodedBroadcastHelper::Install()
     */
    explicit CodedBroadcastStats(const ApplicationContainer& transfer);

    /// @return the measures so far; also after Simulator::Destroy()
    CodedBroadcastResult GetResult() const;

  private:
    class Observer;
    std::shared_ptr<Observer> m_observer; ///< connected to the applications
};

} // namespace ns3

#endif // CODED_BROADCAST_STATS_H

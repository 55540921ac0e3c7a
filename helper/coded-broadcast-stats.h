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
     * Start to observe.
     * @param transfer one source, with its relays and sinks, as CodedBroadcastHelper gives them
     * @throws std::invalid_argument if the source has started, or a sink belongs to no sender given
     */
    explicit CodedBroadcastStats(const ApplicationContainer& transfer);

    /**
     * With relays, the users are the sinks of all hops, and packets are counted at all senders.
     * @return the measures so far; also after Simulator::Destroy()
     */
    CodedBroadcastResult GetResult() const;

    /**
     * Each hop is one sender and its own sinks. Its seconds count from the start of the source.
     * @return the measures of the source's hop, and then of each relay's in the order given
     */
    std::vector<CodedBroadcastResult> GetHopResults() const;

  private:
    class Observer;
    std::shared_ptr<Observer> m_observer; ///< connected to the applications
};

} // namespace ns3

#endif // CODED_BROADCAST_STATS_H

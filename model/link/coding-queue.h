/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_CODING_QUEUE_H
#define NC_CODING_QUEUE_H

#include "../protocol/sender.h"
#include "computer.h"

#include <deque>

namespace ns3::nc
{

/**
 * The packets that a Sender has made, while they wait for the time that their coding takes.
 *
 * That is one packet, or all those that carry one poll. The sinks time their answers by these, so
 * they must follow each other at the pace of the link.
 */
class CodingQueue
{
  public:
    /// A packet that waits.
    struct Coded
    {
        Data data;
        std::vector<uint8_t> payload;
        bool chosen; ///< whether it counts in SenderStats::coded
    };

    /// @param computer may be null, if nothing takes time @param onReady see IsReady()
    CodingQueue(Sender& sender, Computer* computer, std::function<void()> onReady);

    /// @return whether packets need this queue
    bool IsNeeded() const
    {
        return m_computer && m_computer->TakesTime();
    }

    bool IsEmpty() const
    {
        return m_packets.empty();
    }

    /// @return whether the work on the packets is done. When it becomes so, onReady is called.
    bool IsReady() const
    {
        return m_ready;
    }

    /// @return whether some of the packets that were made together have been taken, but not all
    bool IsBegun() const
    {
        return m_begun && !IsEmpty();
    }

    /// Have the sender make the next packets, after its Advance() has said SEND.
    void Fill();

    /// @return the oldest packet, which must be ready
    Coded Take();

    /// Take the packets that still wait out of the sender's \p stats.
    void Discount(SenderStats& stats) const;

  private:
    Sender& m_sender;
    Computer* m_computer;
    std::function<void()> m_onReady;
    std::deque<Coded> m_packets;
    bool m_ready{false};
    bool m_begun{false};
};

} // namespace ns3::nc

#endif // NC_CODING_QUEUE_H

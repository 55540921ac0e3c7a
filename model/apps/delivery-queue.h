/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DELIVERY_QUEUE_H
#define NC_DELIVERY_QUEUE_H

#include "../processor/worker.h"
#include "delivery.h"

namespace ns3::nc
{

/**
 * Brings what a Receiver has decoded to a Delivery, once the node's processor has done that work.
 *
 * The Receiver itself is always up to date. So a busy sink reports the packets that it holds, and
 * its sender neither sends more for it nor waits for it.
 */
class DeliveryQueue
{
  public:
    DeliveryQueue(Application& owner, Delivery& delivery);

    /// Note the Receiver's \p stats after a packet. Call this before any trace source fires.
    void Note(const ReceiverStats& stats);

    /// Drop all that waits, and expect data with this \p layout.
    void Begin(const Layout& layout);

    /**
     * Deliver what the packet of the last Note() has brought for \p generation.
     * @param decoder that of the generation, while it is open
     * @param decoded the generation's bytes, if the packet has completed it
     */
    void Add(uint32_t generation,
             Receiver::Outcome outcome,
             Decoder* decoder,
             const Delivery::Bytes& decoded);

    /// Call \p action when all that waits has been delivered.
    void Then(std::function<void()> action);

    /// Drop all that waits, and let nothing more wait. @return whether data was among that
    bool Cancel();

    /// Set the Receiver's \p stats back to what the processor has done.
    void Correct(ReceiverStats& stats) const;

  private:
    /// The members of ReceiverStats that follow the work.
    struct Progress
    {
        bool complete{false};
        uint64_t generations{0};
        uint64_t rowOperations{0};
        double decodeUs{0};
        Work work;
    };

    /// Call \p deliver, which may be empty, after the work of the last packet.
    void Submit(std::function<void()> deliver);

    Delivery& m_delivery;
    Worker m_worker;
    bool m_timed{false}; ///< whether the node has a processor
    bool m_cancelled{false};
    Progress m_latest; ///< of the Receiver
    Work m_submitted;  ///< the part of its work that has been passed on
    Progress m_shown;  ///< at the last delivery, if timed
};

} // namespace ns3::nc

#endif // NC_DELIVERY_QUEUE_H

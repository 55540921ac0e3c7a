/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RATE_CONTROL_H
#define NC_RATE_CONTROL_H

#include "ns3/nstime.h"
#include "ns3/object.h"

namespace ns3::nc
{

/**
 * @ingroup coded-broadcast
 * Keeps a sender from filling a queue that it cannot see, further along the route.
 *
 * To add one, derive a class with a TypeId, and give that to the attribute RateControl of a source.
 * It is not used where the sinks hear the source's own frames, because its device then sets the
 * pace. The source stops by itself when more than twice GetPipe() packets are on their way.
 */
class RateControl : public Object
{
  public:
    /// What a report says of the path to the sink whose queue is the longest.
    struct Sample
    {
        uint32_t sink{0};  ///< its node id
        Time sent;         ///< when the last packet that it heard was sent
        uint64_t later{0}; ///< the packets sent since that one
        Time queueing;     ///< how much longer than the fastest packet that one took
        Time standing;     ///< the least such time among its latest packets
        Time disorder;     ///< how much longer a packet may take than one that overtakes it
        Time roundTrip;    ///< of the slowest packets, without the queueing

        uint64_t packets{0}; ///< sent since an earlier sample; 0 if those are too few to measure
        uint64_t arrived{0}; ///< of those, the ones that the sink heard
        Time sendTime;       ///< how long they took to be sent
        Time arrivalTime;    ///< how long they took to arrive

        bool wireless{false}; ///< whether all links are radios, whose queues fill before they drop
    };

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * Begin with the first guess.
     * @param interval the time between packets that the known links allow
     * @param roundTrip that of the known links
     * @param now the time
     */
    virtual void Start(Time interval, Time roundTrip, Time now) = 0;

    /// Note that a packet is sent \p now, which takes \p size times as long as a typical one.
    virtual void NoteSent(double size, Time now) = 0;

    /// Take in a \p sample that arrives \p now.
    virtual void Update(const Sample& sample, Time now) = 0;

    /// @return the earliest time for the next packet
    virtual Time GetSendTime() const = 0;

    /// @return the mean time between packets that the path allows
    virtual Time GetInterval() const = 0;

    /// @return how many packets the path holds when none of them waits behind another
    virtual double GetPipe() const = 0;

    /// @return after how many packets the source asks for the next sample
    uint32_t GetSamplePeriod() const;
};

} // namespace ns3::nc

#endif // NC_RATE_CONTROL_H

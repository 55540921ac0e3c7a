/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PACER_H
#define NC_PACER_H

#include "ns3/data-rate.h"
#include "ns3/event-id.h"
#include "ns3/net-device.h"
#include "ns3/nstime.h"

namespace ns3::nc
{

/**
 * Tells the source when to code its next packet.
 *
 * Packets are spaced for the slowest link. Sockets give no back-pressure, so if the device has a
 * PhyTxEnd trace the next packet also waits until the last has left. The source then never has
 * more than one packet in a queue, however slow or busy the medium is.
 */
class Pacer
{
  public:
    /**
     * @param device the source's device, or null if it is not known
     * @param transfer whose packets to watch for
     * @param ready called when the next packet is due
     */
    Pacer(Ptr<NetDevice> device, uint16_t transfer, Callback<void> ready);

    ~Pacer();

    Pacer(const Pacer&) = delete;
    Pacer& operator=(const Pacer&) = delete;

    /**
     * Start the wait for the packet after one that is about to be sent.
     * @param sequence the DataTag of that one
     * @param interval its nominal air time
     * @param pause how long to leave the medium free after it
     */
    void Wait(uint64_t sequence, Time interval, Time pause);

    /// Call back for the first packet, after the events already due now.
    void Start()
    {
        ScheduleReady(Time());
    }

    /// Call back no more.
    void Cancel();

  private:
    void NotifyTxEnd(Ptr<const Packet> frame);
    void ScheduleReady(Time delay);

    uint16_t m_transfer;
    Callback<void> m_ready;
    Ptr<Object> m_transmitter; ///< has the trace; null if there is none
    Time m_propagation;        ///< until all neighbours have a frame that has left
    bool m_inQueue{false};
    uint64_t m_sequence{0};
    Time m_due;
    Time m_pause;
    EventId m_event;
};

} // namespace ns3::nc

#endif // NC_PACER_H

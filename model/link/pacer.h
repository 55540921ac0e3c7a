/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PACER_H
#define NC_PACER_H

#include "devices.h"

#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <functional>
#include <vector>

namespace ns3::nc
{

/**
 * Tells a sender when to code its next packet.
 *
 * Sockets give no back-pressure. So if the device has a PhyTxEnd trace, the next packet waits until
 * the last has left, and the sender never has more than one packet in its own queue.
 */
class Pacer
{
  public:
    /**
     * @param devices those that the sender sends by; none if they are not known
     * @param everyLink whether each packet is sent on all their links and ports
     * @param ready called when the next packet is due
     */
    Pacer(const Devices& devices, bool everyLink, std::function<void()> ready);

    ~Pacer();

    Pacer(const Pacer&) = delete;
    Pacer& operator=(const Pacer&) = delete;

    /// @return whether the pacer can tell when a packet has left
    bool SeesDepartures() const
    {
        return !m_links.empty();
    }

    /**
     * Start the wait for the packet after \p packet, which is about to be sent.
     * @param packet gets a tag
     * @param interval the least time from now
     * @param clearance the least time after it has left
     * @param timeout if it has not left after this time, it is taken as lost
     */
    void Wait(Packet& packet, Time interval, Time clearance, Time timeout);

    /// @return how long the last packet took to leave, or 0 if it was not seen to
    Time GetDepartureTime() const
    {
        return m_departure;
    }

    /// Call back after \p delay, or earlier after Wake(). Time::Max() is never.
    void Sleep(Time delay);

    /// End a Sleep(), after the events already due now.
    void Wake();

    /// Call back no more.
    void Cancel();

  private:
    struct Link
    {
        Ptr<Object> transmitter;
        Callback<void, Ptr<const Packet>> watcher;
        bool active{true}; ///< false once it has failed to send a packet that another link sent
        bool done{false};  ///< whether it has sent the last one
    };

    void NotifyTxEnd(size_t link, Ptr<const Packet> frame);
    void NotifyTimeout();
    void Schedule(Time delay, std::function<void()> action);

    std::function<void()> m_ready;
    std::vector<Link> m_links;
    bool m_everyLink;
    bool m_inQueue{false};
    bool m_sleeping{false};
    uint64_t m_last{0}; ///< the id of the last packet
    Time m_sent;
    Time m_due;
    Time m_clearance;
    Time m_departure;
    EventId m_event;
};

} // namespace ns3::nc

#endif // NC_PACER_H

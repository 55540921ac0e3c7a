/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LISTENER_H
#define NC_LISTENER_H

#include "../path/arrival-meter.h"
#include "../protocol/receiver.h"
#include "endpoint.h"
#include "link-settings.h"
#include "switchboard.h"

#include <functional>

namespace ns3::nc
{

/// The receiving end of a transfer: it brings packets to a Receiver, and times its reports.
class Listener : public Endpoint
{
  public:
    /// What the application is told of. Each may stop it.
    struct Events
    {
        /// A datagram, its header, its payload, and what the Receiver made of it.
        std::function<void(const Datagram&, const Data&, const uint8_t*, Receiver::Outcome)>
            received;
        std::function<void(Ptr<const Packet>)> reported;
        std::function<void(Ptr<const Packet>, DropReason)> dropped; ///< before the Receiver
        std::function<void()> confirmed{[] {}}; ///< the sender knows that the sink has all the data
    };

    /// @param hellosCollide whether reports share a medium, so that sinks must not all call at once
    Listener(Receiver& receiver,
             const Subscription& subscription,
             bool hellosCollide,
             Events events);

    void Receive(const Datagram& datagram, Time now) override;
    Ptr<const Packet> Transmit(Time now) override;
    Time GetWakeTime() const override;

    /// Take in a \p poll that arrives out of band \p now.
    void TakeFreePoll(const FreePoll& poll, Time now);

    /// @return whether the sender may know this sink, and has not said that it knows it to be done
    bool AwaitsReceipt() const
    {
        return m_hasReported && !m_confirmed;
    }

  private:
    /// An answer to give.
    struct Booking
    {
        uint64_t round; ///< the Stamp::count of the last packet before it; all copies agree on that
        bool inBand;
        Time slot;   ///< Time::Max() once it has been given
        Poll poll{}; ///< without its users
    };

    /// Make this \p booking, if \p poll names the sink. Its slot is counted from the poll's first.
    void TakePoll(const Poll& poll, Booking booking, Time now);

    /// Say hello to a sender that overlooks this sink, ever more rarely.
    void SeekAttention(Time now);

    /// @return when to say hello, or Time::Max()
    Time GetHelloTime() const;

    /// @return the packet of \p report, which is sent \p now
    Ptr<const Packet> Pack(Report report, Time now);

    Receiver& m_receiver;
    uint16_t m_transfer;
    bool m_overhears;
    bool m_hellosCollide;
    Events m_events;
    ArrivalMeter m_meter;
    std::vector<uint8_t> m_bytes;     ///< of the packet at hand
    std::vector<Booking> m_bookings;  ///< also the last few that have been given
    std::optional<Time> m_overlooked; ///< since when a hello is due
    std::optional<Poll> m_leftOutBy;  ///< the last poll that overlooked it, until one names it
    bool m_hasReported{false};
    bool m_confirmed{false};
    uint64_t m_hellos{0};     ///< said so far
    uint32_t m_vainHellos{0}; ///< since the last data packet
    bool m_probed{false};     ///< whether the last packet was a probe
    uint64_t m_unknownFor{0}; ///< signs that it is overlooked, in this life
    uint64_t m_life{0};       ///< the Report::life that they count for
    uint64_t m_nextHello{0};  ///< the value of m_unknownFor at which a hello is due
};

} // namespace ns3::nc

#endif // NC_LISTENER_H

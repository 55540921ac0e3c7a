/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LISTENER_H
#define NC_LISTENER_H

#include "../protocol/receiver.h"
#include "arrival-meter.h"
#include "link-settings.h"
#include "sockets.h"
#include "uplink.h"

#include "ns3/event-id.h"

namespace ns3::nc
{

/// Drives a Receiver on a network: brings it one sender's packets, and sends its reports in time.
class Listener
{
  public:
    /// What the application is told of.
    struct Events
    {
        /// A packet, its sender, its header, its payload, and what the Receiver made of it.
        std::function<
            void(Ptr<const Packet>, const Address&, const Data&, const uint8_t*, Receiver::Outcome)>
            received;
        std::function<void(Ptr<const Packet>)> reported;
        std::function<void(Ptr<const Packet>, DropReason)> dropped; ///< before the Receiver
    };

    /// Start to listen. @throws std::runtime_error if it cannot work
    Listener(Ptr<Node> node,
             Subscription subscription,
             UplinkSettings settings,
             Receiver& receiver,
             Events events);

    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;

    /// Receive and send no more.
    void Stop();

  private:
    void HandleRead(Ptr<Socket> socket);
    void HandlePacket(Ptr<Packet> packet, const Address& from);

    void HandlePoll(const Poll& poll);

    /// Arrange to answer an in-band \p poll in slot number \p slot.
    void BookSlot(const Poll& poll, uint64_t slot);

    void Answer(const Poll& poll);

    /// Say hello to a sender that overlooks this sink, ever more rarely.
    void SeekAttention();

    void SayHello();

    /// @return about how far apart the sender's packets arrive
    Time GetPacketTime() const;

    /// Send \p report by the way that the feedback channel says.
    void Send(Report report);

    bool IsInBand() const;

    Subscription m_subscription;
    Receiver& m_receiver;
    Events m_events;
    Ptr<Socket> m_socket;
    Uplink m_uplink;
    Address m_sender; ///< of the last packet
    ArrivalMeter m_meter;
    uint32_t m_packetSize{0}; ///< of the transfer
    bool m_toldOfFailure{false};
    std::vector<uint8_t> m_bytes; ///< of the packet at hand
    Poll m_booked;                ///< the last of BookSlot(), without its users
    std::vector<EventId> m_slots; ///< the booked answers, the newest last
    EventId m_helloEvent;
    uint64_t m_unknownFor{0}; ///< signs that it is overlooked, in this life
    uint64_t m_life{0};       ///< the Report::life that they count for
    uint64_t m_nextHello{0};  ///< in m_unknownFor
};

} // namespace ns3::nc

#endif // NC_LISTENER_H

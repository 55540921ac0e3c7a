/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_DOWNLINK_H
#define NC_DOWNLINK_H

#include "../protocol/sender.h"
#include "link-settings.h"
#include "pacer.h"

#include "ns3/socket.h"

namespace ns3::nc
{

/// Drives a Sender on a network: sends its packets at the right pace, and brings it the reports.
class Downlink
{
  public:
    /// What the application is told of.
    struct Events
    {
        std::function<void(Ptr<const Packet>)> sent;
        std::function<void(Ptr<const Packet>)> reported;
        std::function<void(Ptr<const Packet>, DropReason)> dropped;
        std::function<void()> finished;
    };

    /// Start to send, after the events already due now. @throws std::exception if it cannot work
    Downlink(Ptr<Node> node, DownlinkSettings settings, Sender& sender, Events events);

    Downlink(const Downlink&) = delete;
    Downlink& operator=(const Downlink&) = delete;

    /// Go on, if the sender was waiting. Call this when a relay has received more data.
    void Wake();

    /// Send and receive no more.
    void Stop();

  private:
    /// Open the socket, and check that packets will fit the device.
    void Connect();

    /// Tell the sender what reports cost, and how long they may take.
    void DescribePath();

    /// Poll out of band; then finish, or send the next packet.
    void Step();

    void SendNext();

    /// Send a probe, and leave time for the answers. The pauses grow while nothing else is sent.
    void SendProbe();

    /// Listen for latecomers until the Linger is over, and then finish.
    void Linger();

    /// Wait for Wake(), but for \p longest at most if that is positive.
    void Rest(Time longest);

    /// Hand \p packet to the socket, and tell the user if it is too large or refused.
    void Transmit(const Packet& packet);

    /// @return the nominal air time of a datagram of \p bytes, after \p access to the medium
    Time GetAirTime(uint32_t bytes, Time access) const;

    /// @return the slot for an in-band report whose bitmap has \p bits
    Time GetReportSlot(uint32_t bits) const;

    /// Drain \p socket into the feedback channel.
    void HandleRead(Ptr<Socket> socket);

    /// Take in a \p report that has come through the feedback channel as \p packet.
    void HandleReport(const Report& report, Ptr<const Packet> packet);

    Ptr<Node> m_node;
    DownlinkSettings m_settings;
    Sender& m_sender;
    Events m_events;
    Ptr<Socket> m_socket;
    std::optional<Pacer> m_pacer;
    bool m_resting{false};            ///< whether Wake() has an effect
    EventId m_restEvent;              ///< ends the rest
    std::optional<Time> m_quietSince; ///< when the sender ran out of data to send
    std::optional<Time> m_lingerEnd;
    Time m_nextProbe;
    uint64_t m_probes{0};
    bool m_toldOfFragments{false};
    bool m_toldOfFailure{false};
};

} // namespace ns3::nc

#endif // NC_DOWNLINK_H

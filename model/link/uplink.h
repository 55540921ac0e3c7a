/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_UPLINK_H
#define NC_UPLINK_H

#include "ns3/net-device.h"
#include "ns3/socket.h"

#include <optional>

namespace ns3::nc
{

/**
 * A sink's way back to its sender, which follows the way that the last data packet came.
 *
 * A report to a neighbour is a broadcast that goes one hop, which needs neither a route nor the
 * neighbour's link address. It is a unicast if the sender is further away, or if other nodes would
 * repeat a broadcast. A unicast goes to the link address from which the data came, because ARP and
 * neighbour discovery lose most reports when many sinks start at once.
 */
class Uplink
{
  public:
    /**
     * @param node the sink's node
     * @param local the address at which it listens
     * @param broadcast whether to broadcast to a neighbour; without a value, the device decides
     */
    Uplink(Ptr<Node> node, const Address& local, std::optional<bool> broadcast);

    ~Uplink();

    Uplink(const Uplink&) = delete;
    Uplink& operator=(const Uplink&) = delete;

    /// Note the way of a \p packet, with the tag of Socket::SetRecvPktInfo(), sent by \p from.
    void NoteData(const Packet& packet, const Address& from);

    /// Send \p report, after a call of NoteData(). @return why it cannot be sent, if it cannot
    std::optional<std::string> Send(const Packet& report);

    /// @return the device on which the last packet came, or null
    Ptr<NetDevice> GetDevice() const
    {
        return m_device;
    }

    /// Close the socket.
    void Close();

  private:
    /// Is told of each IP frame that the node receives, after the socket has been.
    void NotifyFrame(Ptr<NetDevice> device,
                     Ptr<const Packet> frame,
                     uint16_t protocol,
                     const Address& from,
                     const Address& to,
                     NetDevice::PacketType type);

    /// @return whether the sender is on the sink's own link
    bool IsNeighbour() const;

    /// These return whether the socket has taken the report.
    bool Broadcast(const Packet& report);
    bool Unicast(const Packet& report);

    Ptr<Node> m_node;
    std::optional<bool> m_broadcast;
    Ptr<Socket> m_socket;
    Address m_sender;        ///< its socket address
    Ptr<NetDevice> m_device; ///< on which its last packet came
    Address m_lastHop;       ///< the link address from which that came
    bool m_awaitsFrame{false};
    uint8_t m_ttl{0};     ///< what IPv4 had left of it
    bool m_scoped{false}; ///< whether no router would have forwarded it
};

} // namespace ns3::nc

#endif // NC_UPLINK_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PORT_H
#define NC_PORT_H

#include "sockets.h"

#include <functional>
#include <memory>

namespace ns3::nc
{

/**
 * A socket that listens for one transfer.
 *
 * ns-3 compares each packet with every open socket of its node, so hundreds of past transfers would
 * slow a simulation down. But a socket cannot simply be closed at the end: a sink may be asked
 * again, and a late report to a closed port draws an ICMP error. So a node keeps only its last few
 * idle ports open, and opens an older one again when a data packet of its transfer arrives.
 */
class Port : public std::enable_shared_from_this<Port>
{
  public:
    /// @return a port of \p node at \p local that calls \p onData @throws std::runtime_error
    static std::shared_ptr<Port> Open(Ptr<Node> node,
                                      const Address& local,
                                      uint16_t transfer,
                                      std::function<void()> onData);

    ~Port()
    {
        Unbind();
    }

    /// @return the socket; null while the port is closed
    Ptr<Socket> GetSocket() const
    {
        return m_socket;
    }

    /// @return a socket that can send to \p peer, also if the port is bound to a group
    Ptr<Socket> GetReplySocket(const Address& peer);

    /// @return the link address from which \p device last got a packet of the transfer, if known
    Address GetLastHop(Ptr<NetDevice> device) const;

    /// Note that little more is expected here.
    void SetIdle();

    /// Discard all that still arrives, and make way for any new port with the same number.
    void Retire();

    /// Close for good.
    void Close();

  private:
    class Table;

    void Bind();
    void Unbind();

    Ptr<Node> m_node; ///< null after Close()
    Address m_local;
    uint16_t m_transfer{0};
    std::function<void()> m_onData; ///< null after Retire()
    Ptr<Socket> m_socket;
    Ptr<Socket> m_replySocket;
    bool m_idle{false};
};

} // namespace ns3::nc

#endif // NC_PORT_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "port.h"

#include "../loss/data-tag.h"
#include "../wire/rules.h"

#include "ns3/packet-socket-address.h"
#include "ns3/simulator.h"

#include <list>
#include <map>
#include <stdexcept>
#include <utility>

namespace ns3::nc
{

/// The idle ports of one node. It also sees each frame that the node receives.
class Port::Table : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::nc::PortTable").SetParent<Object>().SetGroupName("CodedBroadcast");
        return tid;
    }

    static Table& Of(Ptr<Node> node)
    {
        if (!node->GetObject<Table>())
        {
            const auto table = CreateObject<Table>();
            node->AggregateObject(table);
            node->RegisterProtocolHandler(MakeCallback(&Table::NoteFrame, PeekPointer(table)),
                                          0,
                                          nullptr);
        }
        return *node->GetObject<Table>();
    }

    /// Add \p port to the idle ones, and close the oldest of those if they are too many.
    void AddIdle(const std::shared_ptr<Port>& port)
    {
        constexpr size_t MOST_IDLE = 8;
        for (idle.push_back(port); idle.size() > MOST_IDLE; idle.pop_front())
        {
            idle.front()->Unbind();
            if (idle.front()->m_onData)
            {
                m_closed.emplace(GetKey(idle.front()->m_transfer), idle.front());
            }
        }
    }

    /// @return the same number for a transfer's data and for its probes
    static uint16_t GetKey(uint16_t flow)
    {
        return std::min(flow, ProbeFlow(flow));
    }

    std::list<std::shared_ptr<Port>> idle; ///< those that are open, the oldest first
    std::map<std::pair<uint16_t, uint32_t>, Address> lastHops; ///< by key and device

  private:
    void DoDispose() override
    {
        idle.clear();
        Object::DoDispose();
    }

    void NoteFrame(Ptr<NetDevice> device,
                   Ptr<const Packet> frame,
                   uint16_t /* protocol */,
                   const Address& from,
                   const Address& /* to */,
                   NetDevice::PacketType /* type */)
    {
        if (const auto tag = DataTag::Find(*frame))
        {
            const uint16_t key = GetKey(tag->transfer);
            lastHops[{key, device->GetIfIndex()}] = from;
            if (m_closed.count(key) > 0)
            {
                // A node must not open a packet socket while it is handing out a frame.
                Simulator::ScheduleNow(&Table::Reopen, Ptr<Table>(this), key);
            }
        }
    }

    void Reopen(uint16_t key)
    {
        while (const auto entry = m_closed.extract(key))
        {
            if (const auto port = entry.mapped().lock(); port && port->m_node)
            {
                try
                {
                    port->Bind();
                    idle.push_back(port);
                }
                catch (const std::runtime_error&)
                {
                    port->Close(); // Another application has taken the number in the meantime.
                }
            }
        }
    }

    std::multimap<uint16_t, std::weak_ptr<Port>> m_closed; ///< by key: those to open again
};

std::shared_ptr<Port>
Port::Open(Ptr<Node> node, const Address& local, uint16_t transfer, std::function<void()> onData)
{
    for (const auto& old : Table::Of(node).idle)
    {
        if (!old->m_onData && GetPort(old->m_local) == GetPort(local))
        {
            old->Close();
        }
    }
    auto port = std::make_shared<Port>();
    port->m_node = node;
    port->m_local = local;
    port->m_transfer = transfer;
    port->m_onData = std::move(onData);
    port->Bind();
    return port;
}

void
Port::Bind()
{
    m_socket = OpenSocket(m_node, m_local);
    m_socket->SetRecvPktInfo(true);
    m_socket->SetRecvCallback(Callback<void, Ptr<Socket>>(
        [this](Ptr<Socket> socket) { m_onData ? m_onData() : void(socket->Recv()); }));
}

void
Port::Unbind()
{
    CloseSocket(std::exchange(m_socket, nullptr));
    CloseSocket(std::exchange(m_replySocket, nullptr));
}

Ptr<Socket>
Port::GetReplySocket(const Address& peer)
{
    if (!m_replySocket)
    {
        m_replySocket = CreateSocket(m_node, peer);
        if (PacketSocketAddress::IsMatchingType(peer))
        {
            // It must be bound to be of use, and would else collect every frame.
            m_replySocket->Bind(GetReportAddress(peer));
            m_replySocket->ShutdownRecv();
        }
    }
    return m_replySocket;
}

Address
Port::GetLastHop(Ptr<NetDevice> device) const
{
    return Table::Of(m_node).lastHops[{Table::GetKey(m_transfer), device->GetIfIndex()}];
}

void
Port::SetIdle()
{
    if (m_node && !std::exchange(m_idle, true))
    {
        Table::Of(m_node).AddIdle(shared_from_this());
    }
}

void
Port::Retire()
{
    m_onData = nullptr;
    SetIdle();
}

void
Port::Close()
{
    Unbind();
    m_onData = nullptr;
    m_node = nullptr;
}

} // namespace ns3::nc

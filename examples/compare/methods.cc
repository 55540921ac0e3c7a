/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "methods.h"

#include "../cell/association.h"

#include "ns3/boolean.h"
#include "ns3/coded-broadcast-helper.h"
#include "ns3/coded-broadcast-source.h"
#include "ns3/inet-socket-address.h"
#include "ns3/packet.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::nc::compare
{
namespace
{

using cell::Simulate;

constexpr uint16_t PORT = 5000;

/// A datagram holds the offset of its bytes, and then the bytes.
using Offset = uint32_t;

Ptr<Packet>
MakeDatagram(const std::vector<uint8_t>& data, Offset offset)
{
    const auto datagram = Create<Packet>(reinterpret_cast<const uint8_t*>(&offset), sizeof(offset));
    datagram->AddAtEnd(
        Create<Packet>(data.data() + offset, std::min<size_t>(PACKET_SIZE, data.size() - offset)));
    return datagram;
}

void
ReadDatagrams(Deliveries* deliveries, uint32_t user, Ptr<Socket> socket)
{
    while (const auto datagram = socket->Recv())
    {
        Offset offset = 0;
        datagram->CopyData(reinterpret_cast<uint8_t*>(&offset), sizeof(offset));
        datagram->RemoveAtStart(sizeof(offset));
        std::vector<uint8_t> bytes(datagram->GetSize());
        datagram->CopyData(bytes.data(), bytes.size());
        deliveries->Add(user, offset, bytes);
    }
}

} // namespace

void
SendPlain(const Cell& cell,
          const std::vector<Ipv4Address>& destinations,
          const std::vector<uint32_t>& rates,
          Deliveries& deliveries)
{
    for (uint32_t user = 0; user < cell.GetStations().GetN(); ++user)
    {
        const auto socket =
            Socket::CreateSocket(cell.GetStations().Get(user), UdpSocketFactory::GetTypeId());
        socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        socket->SetRecvCallback(MakeBoundCallback(&ReadDatagrams, &deliveries, user));
    }

    // UDP does not tell a sender when to wait, so this one looks at the access point's queue.
    const auto waitForBacklog = [&](uint32_t most, Time step = MilliSeconds(1)) {
        while (cell.GetBacklog() > most && !deliveries.IsOver())
        {
            Simulate(step);
        }
    };
    const auto socket = Socket::CreateSocket(cell.GetAccessPoint(), UdpSocketFactory::GetTypeId());
    socket->SetAllowBroadcast(true);
    for (size_t i = 0; i < destinations.size(); ++i)
    {
        if (!rates.empty() && (i == 0 || rates[i] != rates[i - 1]))
        {
            // The step is shorter than the pause between two frames, so the wait costs no air.
            waitForBacklog(0, MicroSeconds(10));
            cell.SetUnicastMcs(rates[i]);
        }
        for (Offset offset = 0; offset < deliveries.GetData().size(); offset += PACKET_SIZE)
        {
            waitForBacklog(512); // Twice the largest aggregate.
            const auto datagram = MakeDatagram(deliveries.GetData(), offset);
            if (socket->SendTo(datagram, 0, InetSocketAddress(destinations[i], PORT)) < 0)
            {
                throw std::runtime_error("the access point cannot send a datagram");
            }
        }
    }
    waitForBacklog(0);
    if (!deliveries.IsOver())
    {
        Simulate(Seconds(1)); // The last frames are still on the air.
    }
}

void
SendCoded(const Cell& cell, bool adaptsRate, Deliveries& deliveries)
{
    CodedBroadcastHelper broadcast("hedged");
    broadcast.SetSourceAttribute("PacketSize", UintegerValue(PACKET_SIZE));
    broadcast.SetSourceAttribute("GenerationSize", UintegerValue(0)); // The source chooses.
    if (adaptsRate)
    {
        broadcast.SetSourceAttribute("AdaptBitRate", BooleanValue(true));
    }
    const auto applications = broadcast.Install(cell.GetAccessPoint(), cell.GetStations());
    CodedBroadcastHelper::AssignStreams(applications, 200);
    DynamicCast<CodedBroadcastSource>(applications.Get(0))->SetData(deliveries.GetData());

    for (uint32_t user = 0; user < cell.GetStations().GetN(); ++user)
    {
        applications.Get(user + 1)->TraceConnectWithoutContext(
            "Decoded",
            MakeCallback(&Deliveries::Add, &deliveries).Bind(user));
    }
    while (deliveries.CountComplete() < cell.GetStations().GetN() && !deliveries.IsOver())
    {
        Simulate(MilliSeconds(10));
    }
}

} // namespace ns3::nc::compare

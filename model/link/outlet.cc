/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "outlet.h"

#include "../loss/data-tag.h"
#include "../wire/rules.h"
#include "devices/queue-drops.h"
#include "devices/wifi-profile.h"
#include "end-tag.h"

#include "ns3/inet-socket-address.h"
#include "ns3/packet-socket-address.h"
#include "ns3/simulator.h"

#include <stdexcept>
#include <utility>

namespace ns3::nc
{

NS_OBJECT_ENSURE_REGISTERED(EndTag);

namespace
{

/// IP can split a packet, so it gets by with this many bytes for the header of a data packet.
constexpr uint32_t LEAST_HEADER_BYTES = 16;

/// @return the devices by which \p node sends the data. No other place chooses them.
Devices
ChooseDevices(Ptr<Node> node, Ptr<Surveyor> surveyor, const DownlinkSettings& settings)
{
    const Address& remote = settings.remote;
    if (settings.device)
    {
        return {settings.device};
    }
    if (PacketSocketAddress::IsMatchingType(remote) &&
        PacketSocketAddress::ConvertFrom(remote).IsSingleDevice())
    {
        return {node->GetDevice(PacketSocketAddress::ConvertFrom(remote).GetSingleDevice())};
    }
    // A routed group can leave by only one device.
    Devices devices = surveyor ? surveyor->FindDevices(node) : Devices();
    if (devices.size() == 1 || (!devices.empty() && !IsRouted(remote)))
    {
        return devices;
    }
    devices = GetOwners(node);
    const auto isUseless = [&](Ptr<NetDevice> device) { return !CanSendBy(device, remote); };
    devices.erase(std::remove_if(devices.begin(), devices.end(), isUseless), devices.end());
    if (devices.size() == 1)
    {
        return devices;
    }
    if (!IsRouted(remote))
    {
        throw std::runtime_error("node " + std::to_string(node->GetId()) + " has " +
                                 std::to_string(devices.size()) +
                                 " devices: name the one to broadcast on with SetDevice()");
    }
    const auto routed = FindRoutedDevice(node, remote);
    return routed ? Devices{routed} : Devices();
}

/// @return how to add a route to the group \p remote, if the lack of one has made \p socket fail
std::string
SuggestRoute(const Socket& socket, const Address& remote)
{
    if (socket.GetErrno() != Socket::ERROR_NOROUTETOHOST || !IsGroup(remote))
    {
        return "";
    }
    return InetSocketAddress::IsMatchingType(remote)
               ? ". Add one with Ipv4StaticRoutingHelper().SetDefaultMulticastRoute(node, device);"
               : ". Add one with "
                 "Ipv6StaticRoutingHelper().GetStaticRouting(node->GetObject<Ipv6>())->"
                 "SetDefaultMulticastRoute(interface);";
}

/// @return what is known of the route if nothing is known but the sender's own \p devices
Survey
SurveyOwn(const Devices& devices)
{
    Survey survey;
    for (const auto& device : devices)
    {
        for (const auto& port : GetPorts(device))
        {
            survey.route.Add(ReadHop({port}));
            survey.ports.push_back(port);
        }
    }
    if (devices.empty())
    {
        Hop unknown;
        unknown.data = unknown.report = GuessFrame();
        survey.route.Add(unknown);
    }
    return survey;
}

} // namespace

Outlet::Outlet(Ptr<Node> node,
               Ptr<Surveyor> surveyor,
               const DownlinkSettings& settings,
               uint16_t transfer,
               const Traffic& traffic)
    : m_node(node),
      m_remote(settings.remote),
      m_port(Port::Open(node,
                        GetListeningAddress(GetReportAddress(m_remote)),
                        transfer,
                        [this] { wake(); })),
      m_mishaps(std::make_shared<Diagnosis::Mishaps>())
{
    for (const auto& device : ChooseDevices(node, surveyor, settings))
    {
        Attach(device, traffic.packetSize);
    }
    m_binds = m_devices.size() != 1 || FindRoutedDevice(node, m_remote) != m_devices[0];
    FindTransmitters();

    const Survey read =
        surveyor && !m_devices.empty() ? surveyor->Read(m_devices, m_remote) : Survey();
    const Survey survey = read.ports.empty() ? SurveyOwn(m_devices) : read;
    m_mishaps->unreached = read.unreached;
    m_route = survey.route;
    m_route.Override(settings.GetDataRate(),
                     settings.GetAccessTime(),
                     traffic.packetSize + GetNetworkOverhead(m_remote));
    if (settings.adaptsBitRate && traffic.answered && !m_route.IsFixed() && IsGroup(m_remote) &&
        BroadcastModes::CanAdapt(m_devices))
    {
        m_modes.emplace(m_devices[0],
                        survey.receivers,
                        traffic.packetSize + GetNetworkOverhead(m_remote));
    }
    for (const auto& port : survey.ports)
    {
        WatchQueueDrops(port,
                        [mishaps = m_mishaps, id = transfer, at = port->GetNode()->GetId()](
                            Ptr<const Packet> packet) {
                            if (const auto tag = DataTag::Find(*packet); tag && tag->transfer == id)
                            {
                                ++mishaps->dropped;
                                mishaps->node = at;
                            }
                        });
    }
}

void
Outlet::Attach(Ptr<NetDevice> device, uint32_t packetSize)
{
    if (device->GetNode() != m_node)
    {
        throw std::invalid_argument("the device of a source or a relay must be on its own node");
    }
    // A socket that is bound to a device with no IP address sends nothing, and reports no error.
    device = CanSendBy(device, m_remote) ? device : GetOwner(device);
    if (!CanSendBy(device, m_remote))
    {
        throw std::runtime_error("the device that node " + std::to_string(m_node->GetId()) +
                                 " is to send by has no IP address: assign one, or name another "
                                 "with SetDevice()");
    }
    RequireCarriage(device, m_remote);
    const uint32_t overhead = GetNetworkOverhead(m_remote);
    const uint32_t headers = overhead > 0 ? overhead + LEAST_HEADER_BYTES : LEAST_HEADER_ROOM;
    if (packetSize + headers > device->GetMtu())
    {
        throw std::invalid_argument("a PacketSize of " + std::to_string(packetSize) +
                                    " bytes and " + std::to_string(headers) +
                                    " bytes of headers exceed the MTU of " +
                                    std::to_string(device->GetMtu()));
    }
    m_devices.push_back(device);
}

void
Outlet::FindTransmitters()
{
    // A multi-link station sends a broadcast to its access point, on any one link.
    m_everyLink = IsGroup(m_remote) && (m_devices.size() != 1 || !IsStation(m_devices[0]));
    for (const auto& device : m_devices)
    {
        for (const auto& port : GetPorts(device))
        {
            for (const auto& object : Profile::Of(port).GetTransmitters(port))
            {
                const TypeId type = object->GetInstanceTypeId();
                const char* trace = type.LookupTraceSourceByName("PhyTxEnd") ? "PhyTxEnd" : "TxEnd";
                TypeId::TraceSourceInformation found;
                if (!type.LookupTraceSourceByName(trace, &found) ||
                    found.callback != "ns3::Packet::TracedCallback")
                {
                    // The departures from the others say nothing of this one.
                    m_transmitters.clear();
                    return;
                }
                m_transmitters.push_back({object, trace});
            }
        }
    }
}

size_t
Outlet::CountTransmitters() const
{
    return m_everyLink ? m_transmitters.size() : !m_transmitters.empty();
}

void
Outlet::Watch(DepartureWatcher& pacer)
{
    for (size_t i = 0; i < m_transmitters.size(); ++i)
    {
        auto& [object, trace, watcher] = m_transmitters[i];
        watcher = Callback<void, Ptr<const Packet>>(
            [this, &pacer, number = m_everyLink ? i : 0](Ptr<const Packet> frame) {
                if (EndTag tag; frame->FindFirstMatchingByteTag(tag))
                {
                    pacer.NoteDeparture(number, tag.packet, Simulator::Now());
                    wake();
                }
                else if (!DataTag::Find(*frame)) // Other transfers keep their backlogs short too.
                {
                    pacer.NoteOtherFrame(number, frame->GetSize());
                }
            });
        object->TraceConnectWithoutContext(trace, watcher);
    }
}

std::optional<Datagram>
Outlet::Receive()
{
    const auto packet = m_port->GetSocket()->Recv();
    return packet ? std::optional(Datagram{packet}) : std::nullopt;
}

bool
Outlet::SendBy(Ptr<NetDevice> device, const Packet& packet)
{
    const auto socket = m_port->GetSocket();
    if (device && PacketSocketAddress::IsMatchingType(m_remote))
    {
        auto remote = PacketSocketAddress::ConvertFrom(m_remote);
        remote.SetSingleDevice(device->GetIfIndex());
        return socket->SendTo(packet.Copy(), 0, remote) >= 0;
    }
    // Between packets the socket is not bound, so that it hears the reports on every device.
    socket->BindToNetDevice(m_binds ? device : nullptr);
    const bool taken = socket->SendTo(packet.Copy(), 0, m_remote) >= 0;
    socket->BindToNetDevice(nullptr);
    return taken;
}

void
Outlet::Send(const Packet& packet)
{
    EndTag tag;
    tag.packet = packet.GetUid();
    packet.AddByteTag(tag, packet.GetSize() - 1, packet.GetSize());
    const bool first = !std::exchange(m_hasSent, true);
    bool taken = !m_devices.empty() || SendBy(nullptr, packet);
    for (const auto& device : m_devices)
    {
        taken = SendBy(device, packet) && taken;
    }
    if (taken)
    {
        return;
    }
    ++m_mishaps->refused;
    m_mishaps->error = DescribeError(m_port->GetSocket());
    if (first)
    {
        throw std::runtime_error("node " + std::to_string(m_node->GetId()) +
                                 " cannot send coded broadcast data: " + m_mishaps->error +
                                 SuggestRoute(*m_port->GetSocket(), m_remote));
    }
}

void
Outlet::Close()
{
    m_expectsReports ? m_port->Retire() : m_port->Close();
    for (const auto& [object, trace, watcher] : std::exchange(m_transmitters, {}))
    {
        object->TraceDisconnectWithoutContext(trace, watcher);
    }
    m_port.reset();
    m_modes.reset();
    m_devices.clear();
    m_node = nullptr;
}

} // namespace ns3::nc

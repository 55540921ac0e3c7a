/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "witness.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/node-list.h"
#include "ns3/pointer.h"
#include "ns3/queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"

#include <algorithm>

namespace ns3::nc::networks
{
namespace
{

using Shared = std::shared_ptr<Evidence>;
using Seen = Ptr<const Packet>;

/// Connect \p action to the trace source \p name of \p object, if it has one of that name.
template <typename... Arguments, typename Action>
void
Connect(Ptr<Object> object, const std::string& name, Action action)
{
    if (object)
    {
        object->TraceConnectWithoutContext(name, Callback<void, Arguments...>(action));
    }
}

void
WatchData(const Shared& evidence, Ptr<Node> source)
{
    const auto note = [evidence](const Ipv4Header& ip, Seen packet, uint32_t /* interface */) {
        UdpHeader udp;
        if (ip.GetProtocol() == UdpL4Protocol::PROT_NUMBER && packet->PeekHeader(udp) > 0 &&
            udp.GetDestinationPort() == DATA_PORT)
        {
            evidence->data.insert(packet->GetUid());
            evidence->largestDatagram =
                std::max(evidence->largestDatagram, ip.GetSerializedSize() + packet->GetSize());
        }
    };
    Connect<const Ipv4Header&, Seen, uint32_t>(source->GetObject<Ipv4L3Protocol>(),
                                               "SendOutgoing",
                                               note);
}

void
WatchQueues(const Shared& evidence, Ptr<Node> node)
{
    const auto note = [evidence](Seen packet) {
        evidence->queueDrops += evidence->data.count(packet->GetUid());
    };
    const auto control = node->GetObject<TrafficControlLayer>();
    Connect<Seen>(control, "TcDrop", note);
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        const Ptr<NetDevice> device = node->GetDevice(i);
        evidence->smallestMtu = std::min<uint32_t>(evidence->smallestMtu, device->GetMtu());
        Connect<Seen>(device, "MacTxDrop", note);
        if (control)
        {
            Connect<Ptr<const QueueDiscItem>>(
                control->GetRootQueueDiscOnDevice(device),
                "Drop",
                [note](Ptr<const QueueDiscItem> item) { note(item->GetPacket()); });
        }
        if (const auto wifi = DynamicCast<WifiNetDevice>(device))
        {
            Connect<WifiMacDropReason, Ptr<const WifiMpdu>>(
                wifi->GetMac(),
                "DroppedMpdu",
                [note](WifiMacDropReason, Ptr<const WifiMpdu> mpdu) { note(mpdu->GetPacket()); });
        }
    }
}

void
WatchReports(const Shared& evidence, const ApplicationContainer& applications)
{
    const Ptr<Application> source = applications.Get(0);
    for (const char* name : {"ReportRx", "Drop"})
    {
        Connect<Seen>(source, name, [evidence](Seen report) {
            ++evidence->reportsArrived;
            if (const auto sent = evidence->reportTimes.extract(report->GetUid()))
            {
                evidence->slowestReport = std::max(evidence->slowestReport,
                                                   Simulator::Now().GetSeconds() - sent.mapped());
            }
        });
    }
    PointerValue channel;
    source->GetAttribute("FeedbackChannel", channel);
    Connect<Seen>(channel.GetObject(), "Erase", [evidence](Seen) { ++evidence->reportsErased; });
    for (auto sink = applications.Begin() + 1; sink != applications.End(); ++sink)
    {
        Connect<Seen>(*sink, "ReportTx", [evidence](Seen report) {
            ++evidence->reportsSent;
            evidence->reportTimes[report->GetUid()] = Simulator::Now().GetSeconds();
        });
    }
}

} // namespace

std::shared_ptr<const Evidence>
Watch(const Network& network, const Transfer& transfer)
{
    const auto evidence = std::make_shared<Evidence>();
    WatchData(evidence, network.source);
    std::for_each(NodeList::Begin(), NodeList::End(), [&](auto node) {
        WatchQueues(evidence, node);
    });
    WatchReports(evidence, transfer.GetApplications());
    return evidence;
}

} // namespace ns3::nc::networks

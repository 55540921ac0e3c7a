/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "queue-drops.h"

#include "ns3/pointer.h"
#include "ns3/queue-disc.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"

namespace ns3::nc
{

void
WatchQueueDrops(Ptr<NetDevice> port, const std::function<void(Ptr<const Packet>)>& drop)
{
    const Callback<void, Ptr<const Packet>> onPacket(
        [=](Ptr<const Packet> packet) { drop(packet); });
    if (PointerValue queue; port->GetAttributeFailSafe("TxQueue", queue) && queue.GetObject())
    {
        queue.GetObject()->TraceConnectWithoutContext("Drop", onPacket);
    }
    if (const auto wifi = DynamicCast<WifiNetDevice>(port); wifi && wifi->GetMac())
    {
        const Callback<void, WifiMacDropReason, Ptr<const WifiMpdu>> onMpdu(
            [=](WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu) {
                if (reason == WIFI_MAC_DROP_FAILED_ENQUEUE ||
                    reason == WIFI_MAC_DROP_EXPIRED_LIFETIME)
                {
                    drop(mpdu->GetPacket());
                }
            });
        wifi->GetMac()->TraceConnectWithoutContext("DroppedMpdu", onMpdu);
    }
    if (const auto control = port->GetNode()->GetObject<TrafficControlLayer>())
    {
        if (const auto disc = control->GetRootQueueDiscOnDevice(GetOwner(port)))
        {
            const Callback<void, Ptr<const QueueDiscItem>> onItem(
                [=](Ptr<const QueueDiscItem> item) { drop(item->GetPacket()); });
            disc->TraceConnectWithoutContext("Drop", onItem);
        }
        else
        {
            control->TraceConnectWithoutContext("TcDrop", onPacket);
        }
    }
}

} // namespace ns3::nc

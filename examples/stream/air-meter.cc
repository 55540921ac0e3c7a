/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "air-meter.h"

#include "ns3/wifi-mac-header.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-remote-station-manager.h"

namespace ns3::nc::stream
{

/// The bytes of the UDP, IPv4 and LLC headers, and of the frame's checksum.
constexpr uint32_t OVERHEAD = 8 + 20 + 8 + 4;

AirMeter::AirMeter(const NetDeviceContainer& cell)
    : m_source(DynamicCast<WifiNetDevice>(cell.Get(0)))
{
    // A radio tells of a transmission as it begins.
    const auto onState = [this](Time /* start */, Time duration, WifiPhyState state) {
        m_all += state == WifiPhyState::TX ? duration : Time();
    };
    for (auto device = cell.Begin(); device != cell.End(); ++device)
    {
        DynamicCast<WifiNetDevice>(*device)->GetPhy()->GetState()->TraceConnectWithoutContext(
            "State",
            Callback<void, Time, Time, WifiPhyState>(onState));
    }
}

void
AirMeter::AddPlain(uint32_t size)
{
    WifiMacHeader header(m_source->GetMac()->GetQosSupported() ? WIFI_MAC_QOSDATA : WIFI_MAC_DATA);
    header.SetAddr1(Mac48Address::GetBroadcast());
    const auto phy = m_source->GetPhy();
    const auto vector =
        m_source->GetRemoteStationManager()->GetDataTxVector(header, phy->GetChannelWidth());
    m_plain +=
        WifiPhy::CalculateTxDuration(size + OVERHEAD + header.GetSize(), vector, phy->GetPhyBand());
}

std::optional<double>
AirMeter::GetRatio() const
{
    return m_plain.IsZero() ? std::nullopt
                            : std::optional(m_all.GetSeconds() / m_plain.GetSeconds());
}

} // namespace ns3::nc::stream

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "broadcast-modes.h"

#include "wifi-profile.h"

#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <algorithm>

namespace ns3::nc
{

namespace
{

constexpr const char* ATTRIBUTE = "NonUnicastMode";

/// @return the modes that \p phy can send in with one spatial stream, as broadcasts have
std::vector<WifiMode>
ListModes(const WifiPhy& phy)
{
    const auto legacy = phy.GetModeList();
    std::vector<WifiMode> modes(legacy.begin(), legacy.end());
    for (const WifiMode& mcs : phy.GetMcsList())
    {
        // In 802.11n, the numbers from 8 on stand for more streams.
        const bool single = mcs.GetModulationClass() != WIFI_MOD_CLASS_HT || mcs.GetMcsValue() < 8;
        if (single && mcs.IsAllowed(phy.GetChannelWidth(), 1))
        {
            modes.push_back(mcs);
        }
    }
    return modes;
}

} // namespace

struct BroadcastModes::Original : Object
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::OriginalBroadcastMode")
                                .SetParent<Object>()
                                .SetGroupName("CodedBroadcast");
        return tid;
    }

    WifiModeValue value;
    uint32_t senders{0};
};

bool
BroadcastModes::CanAdapt(const Devices& devices)
{
    const auto wifi = devices.size() == 1 ? DynamicCast<WifiNetDevice>(devices[0]) : nullptr;
    return wifi && wifi->GetNPhys() == 1 && !AreBroadcastsRepeated(wifi);
}

BroadcastModes::BroadcastModes(Ptr<NetDevice> device, uint32_t bytes)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    m_manager = wifi->GetMac()->GetWifiRemoteStationManager();
    if (!m_manager->GetObject<Original>())
    {
        m_manager->AggregateObject(CreateObject<Original>());
    }
    Original& original = *m_manager->GetObject<Original>();
    if (original.senders++ == 0)
    {
        m_manager->GetAttribute(ATTRIBUTE, original.value);
    }
    m_manager->SetAttribute(ATTRIBUTE, original.value);
    const WifiMode own = m_manager->GetNonUnicastMode();

    std::vector<std::pair<WifiMode, FrameTime>> all;
    WifiModulationClass newest = WIFI_MOD_CLASS_UNKNOWN;
    for (const WifiMode& mode : ListModes(*wifi->GetPhy()))
    {
        m_manager->SetAttribute(ATTRIBUTE, WifiModeValue(mode));
        all.emplace_back(mode, GetBroadcastFrame(device));
        newest = std::max(newest, mode.GetModulationClass());
    }
    m_manager->SetAttribute(ATTRIBUTE, original.value);
    if (std::none_of(all.begin(), all.end(), [&](auto& entry) { return entry.first == own; }))
    {
        all.emplace_back(own, GetBroadcastFrame(device));
    }
    std::stable_sort(all.begin(), all.end(), [=](auto& a, auto& b) {
        return a.second.Get(bytes) > b.second.Get(bytes);
    });

    // Each mode should reach less far than the one before it. Within a standard that holds, so
    // only the slowest modes are taken from the older ones.
    bool reached = false;
    for (const auto& [mode, frame] : all)
    {
        const WifiModulationClass kind = mode.GetModulationClass();
        reached = reached || kind == newest;
        if (kind == newest || (!reached && kind < WIFI_MOD_CLASS_HT) || mode == own)
        {
            m_own = mode == own ? m_modes.size() : m_own;
            m_modes.push_back(mode);
            m_frames.push_back(frame);
        }
    }
}

BroadcastModes::~BroadcastModes()
{
    Original& original = *m_manager->GetObject<Original>();
    --original.senders;
    m_manager->SetAttribute(ATTRIBUTE, original.value);
}

void
BroadcastModes::Set(size_t mode)
{
    m_manager->SetAttribute(ATTRIBUTE, WifiModeValue(m_modes[mode]));
}

} // namespace ns3::nc

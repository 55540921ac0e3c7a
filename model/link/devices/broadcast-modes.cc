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
        // The frame that ends a TXOP takes this mode too, on 20 MHz, and ns-3 asserts if it cannot.
        if (single && mcs.IsAllowed(phy.GetChannelWidth(), 1) && mcs.IsAllowed(20, 1))
        {
            modes.push_back(mcs);
        }
    }
    return modes;
}

/// Marks a station manager whose mode a sender is choosing.
struct Claim : Object
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::BroadcastModeClaim")
                                .SetParent<Object>()
                                .SetGroupName("CodedBroadcast");
        return tid;
    }

    static Claim& Of(Object& manager)
    {
        if (!manager.GetObject<Claim>())
        {
            manager.AggregateObject(CreateObject<Claim>());
        }
        return *manager.GetObject<Claim>();
    }

    bool taken{false};
};

} // namespace

bool
BroadcastModes::CanAdapt(const Devices& devices)
{
    const auto wifi = devices.size() == 1 ? DynamicCast<WifiNetDevice>(devices[0]) : nullptr;
    if (!wifi || wifi->GetNPhys() != 1 || AreBroadcastsRepeated(wifi))
    {
        return false;
    }
    const auto claim = wifi->GetMac()->GetWifiRemoteStationManager()->GetObject<Claim>();
    return !claim || !claim->taken;
}

BroadcastModes::BroadcastModes(Ptr<NetDevice> device, const Devices& receivers, uint32_t bytes)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    m_manager = wifi->GetMac()->GetWifiRemoteStationManager();
    Claim::Of(*m_manager).taken = true;
    m_manager->GetAttribute(ATTRIBUTE, m_original);
    const WifiMode own = m_manager->GetNonUnicastMode();

    std::vector<std::pair<WifiMode, FrameTime>> all;
    WifiModulationClass newest = WIFI_MOD_CLASS_UNKNOWN;
    std::vector<WifiMode> modes = ListModes(*wifi->GetPhy());
    for (const auto& receiver : receivers)
    {
        if (const auto other = DynamicCast<WifiNetDevice>(receiver))
        {
            const std::vector<WifiMode> known = ListModes(*other->GetPhy());
            const auto isUnknown = [&](const WifiMode& mode) {
                return std::count(known.begin(), known.end(), mode) == 0;
            };
            modes.erase(std::remove_if(modes.begin(), modes.end(), isUnknown), modes.end());
        }
    }
    for (const WifiMode& mode : modes)
    {
        m_manager->SetAttribute(ATTRIBUTE, WifiModeValue(mode));
        all.emplace_back(mode, GetBroadcastFrame(device));
        newest = std::max(newest, mode.GetModulationClass());
    }
    m_manager->SetAttribute(ATTRIBUTE, m_original);
    if (std::none_of(all.begin(), all.end(), [&](auto& entry) { return entry.first == own; }))
    {
        all.emplace_back(own, GetBroadcastFrame(device));
    }
    std::sort(all.begin(), all.end(), [=](auto& a, auto& b) {
        return std::pair(b.second.Get(bytes), a.first.GetUid()) <
               std::pair(a.second.Get(bytes), b.first.GetUid());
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
    Claim::Of(*m_manager).taken = false;
    m_manager->SetAttribute(ATTRIBUTE, m_original);
}

void
BroadcastModes::Set(size_t mode)
{
    m_manager->SetAttribute(ATTRIBUTE, WifiModeValue(m_modes[mode]));
}

} // namespace ns3::nc

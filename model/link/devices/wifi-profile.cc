/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wifi-profile.h"

#include "ns3/channel.h"
#include "ns3/qos-txop.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <algorithm>
#include <cmath>

namespace ns3::nc
{
namespace
{

/// Links are compared by their times for datagrams of these sizes.
constexpr uint32_t TYPICAL_DATA = 1000;
constexpr uint32_t TYPICAL_REPORT = 50;

/// @return the MAC of \p device; null if that is no Wi-Fi device
Ptr<WifiMac>
GetMac(Ptr<NetDevice> device)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    return wifi ? wifi->GetMac() : nullptr;
}

bool
HasRole(Ptr<NetDevice> device, TypeOfStation role)
{
    const auto mac = GetMac(device);
    return mac && mac->GetTypeOfStation() == role;
}

FrameTime
GetSlower(const FrameTime& a, const FrameTime& b, uint32_t bytes)
{
    return a.Get(bytes) >= b.Get(bytes) ? a : b;
}

/// The frames of a Wi-Fi device, on the slowest of its links.
struct WifiFrames
{
    explicit WifiFrames(Ptr<NetDevice> port);

    /// @return \p frame with the mean backoff before it
    FrameTime Contend(FrameTime frame) const
    {
        frame.access += backoff;
        return frame;
    }

    FrameTime broadcast; ///< on an idle medium, where a frame needs no backoff
    FrameTime unicast;   ///< likewise, with its acknowledgement
    Time backoff;        ///< the mean
    bool fixedRate{false};
    bool blockAck{false}; ///< whether a first unicast starts a block acknowledgement agreement
};

WifiFrames::WifiFrames(Ptr<NetDevice> port)
{
    const auto wifi = DynamicCast<WifiNetDevice>(port);
    const auto mac = GetMac(port);
    const auto txop = mac->GetQosSupported() ? Ptr<Txop>(mac->GetQosTxop(AC_BE)) : mac->GetTxop();
    WifiMacHeader header(WIFI_MAC_DATA);
    header.SetAddr1(Mac48Address::GetBroadcast());
    blockAck = wifi->GetStandard() >= WIFI_STANDARD_80211ac;

    for (uint8_t link = 0; link < wifi->GetNPhys(); ++link)
    {
        const auto phy = wifi->GetPhy(link);
        const auto manager = mac->GetWifiRemoteStationManager(link); // A WAVE device has none.
        const auto vector = manager->GetDataTxVector(header, phy->GetChannelWidth());
        const auto duration = [&](uint32_t bytes) {
            return WifiPhy::CalculateTxDuration(bytes, vector, phy->GetPhyBand());
        };

        // Durations grow in whole symbols. The line goes through the top of those steps.
        FrameTime frame;
        frame.secondsPerByte = (duration(4000) - duration(100)).GetSeconds() / 3900;
        for (uint32_t bytes = 70; bytes < 86; ++bytes)
        {
            frame.access =
                Max(frame.access, duration(bytes) - Seconds(bytes * frame.secondsPerByte));
        }
        frame.access += phy->GetSifs() + phy->GetSlot() * txop->GetAifsn(link);
        frame.overhead = IsMesh(port) ? 52 : (mac->GetQosSupported() ? 38 : 36);
        if (frame.Get(TYPICAL_DATA) < broadcast.Get(TYPICAL_DATA))
        {
            continue;
        }
        broadcast = frame;
        backoff = phy->GetSlot() * txop->GetMinCw(link) / 2;

        // Asking a rate manager would change its state. Most choose no slower mode than that of
        // broadcasts, but it may have the longer preamble of 802.11n and later. An acknowledgement
        // never has that, and takes at most 50 microseconds in an OFDM mode.
        const bool legacy = vector.GetModulationClass() < WIFI_MOD_CLASS_HT;
        const bool longer = legacy && wifi->GetStandard() >= WIFI_STANDARD_80211n;
        unicast = frame;
        unicast.access += phy->GetSifs() +
                          (legacy ? duration(14) + MicroSeconds(4) : MicroSeconds(50)) +
                          MicroSeconds(longer ? 24 : 0);
        if (WifiModeValue mode; manager->GetAttributeFailSafe("DataMode", mode))
        {
            fixedRate = true;
            unicast.secondsPerByte = 8.0 / mode.Get().GetDataRate(phy->GetChannelWidth());
        }
    }
}

} // namespace

std::vector<Medium>
WifiProfile::GetMedia(Ptr<NetDevice> port) const
{
    // The device's own GetChannel() aborts if its links are on different channels.
    std::vector<Medium> media;
    for (const auto& phy : DynamicCast<WifiNetDevice>(port)->GetPhys())
    {
        // Channels of different widths meet on their primary 20 MHz. One of 5, 10 or 22 MHz is
        // whole.
        const auto& operating = phy->GetOperatingChannel();
        if (phy->GetChannel() && operating.IsSet())
        {
            media.emplace_back(phy->GetChannel()->GetId(),
                               phy->GetChannelWidth() < 40
                                   ? phy->GetFrequency()
                                   : operating.GetPrimaryChannelCenterFrequency(20));
        }
    }
    return media;
}

std::vector<Ptr<Object>>
WifiProfile::GetTransmitters(Ptr<NetDevice> port) const
{
    const auto& phys = DynamicCast<WifiNetDevice>(port)->GetPhys();
    return {phys.begin(), phys.end()};
}

bool
WifiProfile::PrefersBroadcast(Ptr<NetDevice> device) const
{
    return !AreBroadcastsRepeated(device);
}

void
WifiProfile::Read(Hop& hop, const Link& link) const
{
    const auto& port = link.port;
    const Devices& repeaters = link.repeaters;
    const WifiFrames own(port);
    ReadRadio(hop, link);
    hop.data = own.Contend(own.broadcast);
    hop.jitter = own.backoff;
    hop.rateControlled = IsAccessPoint(port);
    for (const auto& receiver : link.receivers.empty() ? Devices{port} : link.receivers)
    {
        // The stations of an access point report by unicast.
        const WifiFrames theirs(receiver);
        const bool unicast = AreBroadcastsRepeated(receiver) || IsAccessPoint(port);
        const FrameTime report = unicast ? theirs.unicast : theirs.broadcast;
        hop.report = GetSlower(hop.report, report, TYPICAL_REPORT);
        hop.rateControlled = hop.rateControlled && !theirs.fixedRate;
        if (unicast && theirs.blockAck)
        {
            // A request and a response, at the lowest rate.
            hop.setUp = Max(hop.setUp, MicroSeconds(500));
        }
    }

    if (IsStation(port))
    {
        // Everything crosses the cell twice. The first time may be at the highest rate.
        const WifiFrames accessPoint(repeaters.empty() ? port : repeaters[0]);
        hop.data = own.Contend(own.unicast);
        hop.data.secondsPerByte *= own.fixedRate;
        hop.repeat = accessPoint.Contend(accessPoint.broadcast);
        hop.report = hop.report + accessPoint.Contend(accessPoint.unicast);
    }
    else if (IsMesh(port))
    {
        // Every point repeats a broadcast once, but distant ones can do so at the same time. A
        // report crosses the mesh from side to side. The factors suit a square grid.
        const double others = repeaters.empty() ? 3 : repeaters.size();
        hop.repeat = hop.data * std::min(others, 1.7 * std::sqrt(others));
        hop.report = own.Contend(own.unicast) * (2 * std::sqrt(others));
        hop.jitter = hop.repeat.Get(TYPICAL_DATA);
    }
}

FrameTime
GetBroadcastFrame(Ptr<NetDevice> port)
{
    const WifiFrames frames(port);
    return frames.Contend(frames.broadcast);
}

bool
IsAccessPoint(Ptr<NetDevice> device)
{
    return HasRole(device, AP);
}

bool
IsStation(Ptr<NetDevice> device)
{
    return HasRole(device, STA);
}

bool
IsUnassociated(Ptr<NetDevice> device)
{
    const auto station = DynamicCast<StaWifiMac>(GetMac(device));
    return station && !station->IsAssociated();
}

bool
IsMesh(Ptr<NetDevice> device)
{
    return HasRole(device, MESH) || IsKindOf(device, "MeshPointDevice");
}

bool
AreBroadcastsRepeated(Ptr<NetDevice> device)
{
    return IsStation(device) || IsMesh(device);
}

} // namespace ns3::nc

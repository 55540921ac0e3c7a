/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "hop.h"

#include "ns3/channel.h"
#include "ns3/data-rate.h"
#include "ns3/mobility-model.h"
#include "ns3/qos-txop.h"
#include "ns3/wifi-mac.h"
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
    const auto mac = wifi->GetMac();
    const auto txop = mac->GetQosSupported() ? Ptr<Txop>(mac->GetQosTxop(AC_BE)) : mac->GetTxop();
    WifiMacHeader header(WIFI_MAC_DATA);
    header.SetAddr1(Mac48Address::GetBroadcast());
    blockAck = wifi->GetStandard() >= WIFI_STANDARD_80211ac;

    for (uint8_t link = 0; link < wifi->GetNPhys(); ++link)
    {
        const auto phy = wifi->GetPhy(link);
        const auto manager = wifi->GetRemoteStationManager(link);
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

void
ReadWifi(Hop& hop, Ptr<NetDevice> port, const Devices& receivers, const Devices& repeaters)
{
    const WifiFrames own(port);
    hop.radio = true;
    hop.data = own.Contend(own.broadcast);
    hop.jitter = own.backoff;
    for (const auto& receiver : receivers.empty() ? Devices{port} : receivers)
    {
        // The stations of an access point report by unicast.
        const WifiFrames theirs(receiver);
        const bool unicast = AreBroadcastsRepeated(receiver) || IsAccessPoint(port);
        const FrameTime report = unicast ? theirs.unicast : theirs.broadcast;
        hop.report = GetSlower(hop.report, report, TYPICAL_REPORT);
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

/// IEEE 802.15.4 at 2.4 GHz, whose device tells none of this.
void
ReadLrWpan(Hop& hop)
{
    hop.radio = true;
    hop.jitter = MicroSeconds(1120); // the mean backoff
    hop.data = {hop.jitter + MicroSeconds(960), 8 / 250e3, 22, 104};
    hop.report = hop.data;
    hop.report.access += hop.jitter;
    hop.mtu += 48 - 9; // 6LoWPAN shrinks the IPv6 and UDP headers to about 9 bytes.
}

/// Read a device that has, or whose channel has, the attribute DataRate. @return whether it does
bool
ReadWire(Hop& hop, Ptr<NetDevice> port)
{
    const auto channel = port->GetChannel();
    if (TimeValue delay; channel && channel->GetAttributeFailSafe("Delay", delay))
    {
        hop.delay = delay.Get();
    }
    DataRateValue rate(0);
    if (port->GetAttributeFailSafe("DataRate", rate))
    {
        // Each device has a transmitter of its own, as on a point-to-point link.
        TimeValue gap;
        port->GetAttributeFailSafe("InterframeGap", gap);
        hop.shared = false;
        hop.data.access = gap.Get();
        hop.data.overhead = port->IsPointToPoint() ? 2 : 0;
    }
    else if (channel && channel->GetAttributeFailSafe("DataRate", rate))
    {
        // A bus is busy until a frame has reached its far end. Ethernet adds 18 bytes and a gap.
        hop.data.access = hop.delay;
        hop.data.overhead = 18 + 12;
        hop.starvation = MilliSeconds(1);
    }
    if (rate.Get().GetBitRate() == 0)
    {
        return false;
    }
    hop.data.secondsPerByte = 8.0 / rate.Get().GetBitRate();
    hop.report = hop.data;
    if (hop.shared)
    {
        // A sink that missed the last packets times its slot from one of another length.
        constexpr uint32_t BYTES = 32;
        hop.report.overhead += BYTES;
        hop.jitter = Seconds(BYTES * hop.data.secondsPerByte);
    }
    return true;
}

/// Set the delays of \p hop from the distances that a signal covers at \p speed metres a second.
void
ReadDistances(Hop& hop, Ptr<NetDevice> port, const Devices& receivers, double speed)
{
    const auto here = port->GetNode()->GetObject<MobilityModel>();
    Time nearest = Time::Max();
    for (const auto& receiver : receivers)
    {
        if (const auto there = receiver->GetNode()->GetObject<MobilityModel>(); here && there)
        {
            const Time delay = Seconds(here->GetDistanceFrom(there) / speed);
            nearest = Min(nearest, delay);
            hop.delay = Max(hop.delay, delay);
            hop.spread = hop.delay - nearest;
        }
    }
}

} // namespace

Time
FrameTime::Get(uint32_t bytes) const
{
    const uint32_t frames = 1 + (std::max(bytes, 1U) - 1) / capacity;
    return access * frames + Seconds((bytes + frames * overhead) * secondsPerByte);
}

FrameTime
FrameTime::operator*(double count) const
{
    return {Seconds(access.GetSeconds() * count), secondsPerByte * count, overhead, capacity};
}

FrameTime
FrameTime::operator+(const FrameTime& other) const
{
    return {access + other.access, secondsPerByte + other.secondsPerByte, overhead, capacity};
}

Hop
GuessHop()
{
    Hop hop;
    hop.guessed = true;
    hop.data = hop.report = {MicroSeconds(125), 8 / 6e6, 36};
    return hop;
}

Hop
ReadHop(Ptr<NetDevice> port, const Devices& receivers, const Devices& repeaters)
{
    Hop hop;
    if (const auto media = GetMedia(port); !media.empty())
    {
        hop.medium = media[0];
    }
    hop.mtu = port->GetMtu();
    const bool acoustic = IsKindOf(port, "UanNetDevice");
    if (DynamicCast<WifiNetDevice>(port))
    {
        ReadWifi(hop, port, receivers, repeaters);
    }
    else if (IsKindOf(port, "LrWpanNetDevice"))
    {
        ReadLrWpan(hop);
    }
    else if (!ReadWire(hop, port))
    {
        hop.guessed = true;
        hop.radio = hop.deaf = acoustic;
        hop.data = hop.report = GuessHop().data;
        if (acoustic && receivers.empty())
        {
            // No report gets through until the pauses are long enough, so a range must be assumed.
            hop.delay = hop.spread = Seconds(2);
        }
        hop.starvation = acoustic ? Minutes(1) : Time();
    }
    if (hop.radio)
    {
        ReadDistances(hop, port, receivers, acoustic ? 1500 : 3e8);
    }
    return hop;
}

} // namespace ns3::nc

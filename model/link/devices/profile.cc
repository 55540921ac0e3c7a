/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../addresses.h"
#include "wifi-profile.h"

#include "ns3/channel.h"
#include "ns3/data-rate.h"
#include "ns3/mobility-model.h"
#include "ns3/packet-socket-address.h"
#include "ns3/pointer.h"
#include "ns3/wifi-net-device.h"

#include <optional>
#include <stdexcept>

namespace ns3::nc
{
namespace
{

/// IEEE 802.15.4 at 2.4 GHz, whose device tells none of this.
class LrWpanProfile : public Profile
{
    void Read(Hop& hop, const Link& link) const override
    {
        ReadRadio(hop, link);
        hop.jitter = MicroSeconds(1120); // the mean backoff
        hop.data = {hop.jitter + MicroSeconds(960), 8 / 250e3, 22, 104};
        hop.report = hop.data;
        hop.report.access += hop.jitter;
        hop.mtu += 48 - 9; // 6LoWPAN shrinks the IPv6 and UDP headers to about 9 bytes.
    }

    bool PrefersBroadcast(Ptr<NetDevice> /* device */) const override
    {
        return true;
    }
};

/// An acoustic modem, whose rate must be measured.
class AcousticProfile : public Profile
{
    void Read(Hop& hop, const Link& link) const override
    {
        if (link.receivers.empty())
        {
            // No report gets through until the pauses are long enough, so a range must be assumed.
            hop.delay = hop.spread = Seconds(2);
        }
        ReadRadio(hop, link, 1500);
        hop.data = hop.report = GuessFrame();
        hop.guessed = hop.deaf = true;
        hop.starvation = Minutes(1);
        hop.outage = Minutes(20); // A packet takes two minutes at ns-3's default rate.
    }

    bool PrefersBroadcast(Ptr<NetDevice> /* device */) const override
    {
        return true;
    }
};

/// @return the bit rate that an attribute of \p object gives, which may be null, if there is one
std::optional<DataRate>
FindRate(Ptr<Object> object)
{
    DataRateValue rate;
    const bool found = object && (object->GetAttributeFailSafe("DataRate", rate) ||
                                  object->GetAttributeFailSafe("Rate", rate));
    return found ? std::optional(rate.Get()) : std::nullopt;
}

} // namespace

const Profile&
Profile::Of(Ptr<NetDevice> device)
{
    static const Profile ANY;
    static const WifiProfile WIFI;
    static const LrWpanProfile LR_WPAN;
    static const AcousticProfile ACOUSTIC;
    const auto port = GetPorts(device)[0];
    // The TypeId of WaveNetDevice does not say that it is one.
    if (DynamicCast<WifiNetDevice>(port))
    {
        return WIFI;
    }
    if (IsKindOf(port, "LrWpanNetDevice"))
    {
        return LR_WPAN;
    }
    return IsKindOf(port, "UanNetDevice") ? ACOUSTIC : ANY;
}

std::vector<Medium>
Profile::GetMedia(Ptr<NetDevice> port) const
{
    const auto channel = port->GetChannel();
    return channel ? std::vector<Medium>{{channel->GetId(), 0}} : std::vector<Medium>();
}

std::vector<Ptr<Object>>
Profile::GetTransmitters(Ptr<NetDevice> port) const
{
    PointerValue phy;
    const bool found = port->GetAttributeFailSafe("Phy", phy) && phy.GetObject();
    return {found ? phy.GetObject() : Ptr<Object>(port)};
}

void
Profile::Read(Hop& hop, const Link& link) const
{
    const auto& port = link.port;
    const auto channel = port->GetChannel();
    if (TimeValue delay; channel && channel->GetAttributeFailSafe("Delay", delay))
    {
        hop.delay = delay.Get();
    }
    auto rate = FindRate(port);
    if (rate)
    {
        // Each device has a transmitter of its own, as on a point-to-point link.
        TimeValue gap;
        port->GetAttributeFailSafe("InterframeGap", gap);
        hop.shared = false;
        hop.data = {gap.Get(), 0, port->IsPointToPoint() ? 2U : 0U};
    }
    else if (rate = FindRate(channel), rate)
    {
        // A bus is busy until a frame has reached its far end. Ethernet adds 18 bytes and a gap.
        hop.data = {hop.delay, 0, 18 + 12};
        hop.starvation = MilliSeconds(1);
    }
    else if (rate = FindRate(GetTransmitters(port)[0]), rate)
    {
        ReadRadio(hop, link);
        hop.data.overhead = 12 + 8; // two addresses and an LLC header
    }
    if (!rate || rate->GetBitRate() == 0)
    {
        // A rate of 0 is no limit, so there is nothing to measure. Time must pass all the same.
        (rate ? hop.fixed : hop.guessed) = true;
        hop.data = hop.report = GuessFrame();
        return;
    }
    hop.data.secondsPerByte = 8.0 / rate->GetBitRate();
    hop.report = hop.data;
    if (hop.shared)
    {
        // A sink that missed the last packets times its slot from one of another length.
        constexpr uint32_t BYTES = 32;
        hop.report.overhead += BYTES;
        hop.jitter = Seconds(BYTES * hop.data.secondsPerByte);
    }
}

void
Profile::ReadRadio(Hop& hop, const Link& link, double speed)
{
    hop.radio = true;
    hop.outage = Seconds(RADIO_OUTAGE_SECONDS);
    const auto here = link.port->GetNode()->GetObject<MobilityModel>();
    Time nearest = Time::Max();
    for (const auto& receiver : link.receivers)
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

std::vector<Medium>
GetMedia(Ptr<NetDevice> port)
{
    return Profile::Of(port).GetMedia(port);
}

Hop
ReadHop(const Link& link)
{
    Hop hop;
    if (const auto media = GetMedia(link.port); !media.empty())
    {
        hop.medium = media[0];
    }
    hop.mtu = link.port->GetMtu();
    Profile::Of(link.port).Read(hop, link);
    return hop;
}

void
RequireCarriage(Ptr<NetDevice> device, const Address& remote)
{
    const auto refuse = [&](const std::string& cause) {
        throw std::runtime_error("the " + device->GetInstanceTypeId().GetName() + " of node " +
                                 std::to_string(device->GetNode()->GetId()) + " " + cause);
    };
    if (IsKindOf(device, "LteNetDevice") && IsGroup(remote))
    {
        refuse("carries no broadcast or multicast: use another kind of link, or give each user a "
               "transfer of its own, with the user's address in SetGroup()");
    }
    for (const char* kind : {"PointToPointNetDevice",
                             "LrWpanNetDevice",
                             "SixLowPanNetDevice",
                             "UanNetDevice",
                             "LteNetDevice"})
    {
        if (PacketSocketAddress::IsMatchingType(remote) && IsKindOf(device, kind))
        {
            refuse("does not carry the protocol number of a packet socket: install IP, and give "
                   "an IP address to SetGroup()");
        }
    }
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "testbed.h"

#include "ns3/drop-tail-queue.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::nc::test
{
namespace
{

/// Makes Wi-Fi devices on one channel object. A test may change the helpers between calls.
struct Air
{
    explicit Air(WifiStandard standard)
    {
        wifi.SetStandard(standard);
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
    }

    /// @return new devices for the \p nodes, which it places a metre apart
    NetDeviceContainer Add(const NodeContainer& nodes, const std::string& type)
    {
        for (auto node = nodes.Begin(); node != nodes.End(); ++node)
        {
            Place(*node, (*node)->GetId(), 0);
        }
        mac.SetType(type);
        const auto devices = wifi.Install(phy, mac, nodes);
        wifi.AssignStreams(devices, 1000 + 100 * nodes.Get(0)->GetId());
        return devices;
    }

    WifiHelper wifi;
    YansWifiPhyHelper phy;
    WifiMacHelper mac;
};

/// @return 802.11p in a channel that is \p width MHz wide
Air
MakeNarrow(uint32_t width)
{
    Air air(WIFI_STANDARD_80211p);
    air.wifi.SetRemoteStationManager("ns3::ArfWifiManager");
    air.phy.Set("ChannelSettings", StringValue(Text("{0, ", width, ", BAND_5GHZ, 0}")));
    return air;
}

void
NarrowChannel()
{
    for (const uint32_t width : {10, 5})
    {
        const Context context(Text(width, " MHz"));
        Testbed bed(4);
        Air air = MakeNarrow(width);
        const auto source = air.Add(bed.network.source, "ns3::AdhocWifiMac");
        bed.lossy = air.Add(bed.network.users, "ns3::AdhocWifiMac");
        bed.AddSubnet({source, bed.lossy});
        // It is 802.11a with a slower clock, except that the slots grow less.
        NC_CHECK_EQ(bed.Check({FRAME_A6 * 20 / width, REPORT_A6 * 20 / width}).notices.size(), 0);
    }
}

void
NarrowChannelElsewhere()
{
    Testbed bed(4);
    MakeNarrow(10).Add(NodeContainer(2), "ns3::AdhocWifiMac");
    bed.AddCell(bed.network.source, {});
    NC_CHECK_EQ(bed.Check({FRAME_A6, REPORT_A6}).notices.size(), 0);
}

/// The channel of 802.11b is 22 MHz wide, and that of 802.11g 20 MHz.
void
OldStations()
{
    Testbed bed(4);
    Air air(WIFI_STANDARD_80211g);
    const auto source = air.Add(bed.network.source, "ns3::ApWifiMac");
    air.wifi.SetStandard(WIFI_STANDARD_80211b);
    bed.lossy = air.Add(bed.network.users, "ns3::StaWifiMac");
    bed.AddSubnet({source, bed.lossy});
    NC_CHECK_EQ(bed.Check({FRAME_B1, REPORT_B1}).notices.size(), 0);
}

/// A device with an endless queue. No attribute gives its rate, and it has no trace sources.
class OpaqueDevice : public SimpleNetDevice
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::nc::test::OpaqueDevice").SetParent<NetDevice>();
        return tid;
    }

    explicit OpaqueDevice(double bitsPerSecond)
        : m_rate(bitsPerSecond)
    {
        SetQueue(CreateObject<DropTailQueue<Packet>>());
        SetAddress(Mac48Address::Allocate());
        SetMtu(1500);
    }

    // The base class answers these from an attribute, which this TypeId never sets.
    bool IsBroadcast() const override
    {
        return true;
    }

    bool IsMulticast() const override
    {
        return true;
    }

    bool IsPointToPoint() const override
    {
        return false;
    }

    bool NeedsArp() const override
    {
        return true;
    }

    bool Send(Ptr<Packet> packet, const Address& to, uint16_t protocol) override
    {
        m_free = Max(m_free, Now()) + Seconds(packet->GetSize() * 8 / m_rate);
        At((m_free - Now()).GetSeconds(),
           [this, packet, to, protocol] { SimpleNetDevice::Send(packet, to, protocol); });
        return true;
    }

  private:
    double m_rate;
    Time m_free;
};

void
UnknownRate()
{
    for (const double rate : {20e3, 20e6})
    {
        const Context context(Text("rate ", rate));
        Testbed bed(4);
        const auto channel = CreateObject<SimpleChannel>();
        NetDeviceContainer devices;
        for (uint32_t i = 0; i < 5; ++i)
        {
            const auto device = CreateObject<OpaqueDevice>(rate);
            bed.network.all.Get(i)->AddDevice(device);
            device->SetChannel(channel);
            (i == 0 ? devices : bed.lossy).Add(device);
        }
        bed.AddSubnet({devices, bed.lossy});
        bed.limit = Seconds(1000);
        NC_CHECK_EQ(bed.Check({GetWireFrame(rate), 0, GetWireFrame(rate)}).notices.size(), 0);
    }
}

#if __has_include("ns3/power-save-manager.h")
/// While a station sleeps, its access point begins to broadcast only after every third beacon.
void
PowerSave()
{
    // It may wait for a beacon at the start, and again for the repairs of the last generation.
    constexpr double WAIT = 2 * 3 * 0.1024;
    const std::pair<const char*, Testbed::Floor> cells[] = {
        {"{36, 20, BAND_5GHZ, 0}", {FRAME_A6, REPORT_A6, 0, WAIT}},
        {"{1, 20, BAND_2_4GHZ, 0}", {FRAME_B1, REPORT_B1, 0, WAIT}}};
    for (const auto& [channel, floor] : cells)
    {
        const Context context(channel);
        Testbed bed(4, 256);
        const Notices notices;
        Air air(WIFI_STANDARD_80211n); // Without QoS, ns-3.48 aborts when a station sleeps.
        air.phy.Set("ChannelSettings", StringValue(channel));
        auto devices = air.Add(bed.network.source, "ns3::ApWifiMac");
        bed.lossy = air.Add(bed.network.users, "ns3::StaWifiMac");
        air.mac.SetPowerSaveManager("ns3::DefaultPowerSaveManager",
                                    "PowerSaveMode",
                                    StringValue("0 true"));
        devices.Add(air.Add(CreateObject<Node>(), "ns3::StaWifiMac"));
        bed.AddSubnet({devices, bed.lossy});
        const auto result = bed.Check(floor);
        NC_CHECK(result.notices.empty() || HasOneNotice(result, "power saving"));
    }
}
#endif

Suite g_suite("coded-broadcast-device",
              {
                  {"a Wi-Fi channel narrower than 20 MHz", NarrowChannel},
                  {"such a channel in another cell", NarrowChannelElsewhere},
                  {"802.11b stations of an 802.11g access point", OldStations},
                  {"a device that tells nothing is not flooded", UnknownRate},
#if __has_include("ns3/power-save-manager.h")
                  {"a station that saves power", PowerSave},
#endif
              });

} // namespace
} // namespace ns3::nc::test

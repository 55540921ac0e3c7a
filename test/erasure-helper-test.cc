/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/loss/arrival.h"
#include "../model/loss/data-tag.h"
#include "scenario.h"

#include "ns3/coded-broadcast-erasure-helper.h"
#include "ns3/coded-broadcast-error-model.h"
#include "ns3/loopback-net-device.h"
#include "ns3/mobility-helper.h"
#include "ns3/names.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-remote-station-manager.h"

#include <set>

namespace ns3::nc::test
{
namespace
{

/// An EtherType that is reserved for experiments.
constexpr uint16_t PROTOCOL = 0x88b5;

/// @return a packet of another protocol, which starts with its \p number
Ptr<Packet>
MakePlain(uint8_t number)
{
    std::vector<uint8_t> bytes = RandomBytes(600);
    bytes[0] = number;
    return Create<Packet>(bytes.data(), bytes.size());
}

/// @return the same, marked as coded broadcast data
Ptr<Packet>
MakeCoded(uint8_t number)
{
    DataTag tag;
    tag.sequence = number;
    const auto packet = MakePlain(number);
    packet->AddByteTag(tag);
    return packet;
}

/// Put the number of each packet that \p device receives into \p numbers.
void
Collect(Ptr<NetDevice> device, std::set<uint32_t>& numbers)
{
    const auto take = [&numbers](auto, Ptr<const Packet> packet, auto&&...) {
        uint8_t number = 0;
        packet->CopyData(&number, 1);
        numbers.insert(number);
    };
    device->GetNode()->RegisterProtocolHandler(Node::ProtocolHandler(take), PROTOCOL, device);
}

/// Send 200 packets from \p make, 20 ms apart, once stations have associated.
void
SendAndRun(Ptr<NetDevice> from, const Address& to, Ptr<Packet> (*make)(uint8_t))
{
    for (uint32_t number = 0; number < 200; ++number)
    {
        At(1 + 0.02 * number, [=] { from->Send(make(number), to, PROTOCOL); });
    }
    Simulator::Stop(Seconds(6));
    Simulator::Run();
}

/// @return those of the 200 packets that \p user does not lose
std::set<uint32_t>
Spared(Ptr<ErasureProcess> process, uint32_t user)
{
    std::set<uint32_t> numbers;
    for (uint32_t number = 0; number < 200; ++number)
    {
        if (!process->IsErased(user, number, 0))
        {
            numbers.insert(number);
        }
    }
    return numbers;
}

/// Install on all the users of \p network, so as to erase all data.
void
EraseAllData(const Network& network, Ptr<ErasureProcess> process)
{
    CodedBroadcastErasureHelper erasures;
    erasures.SetProcess(process);
    erasures.SetEraseAllData(true);
    for (uint32_t i = 1; i < network.devices.GetN(); ++i)
    {
        erasures.Install(network.devices.Get(i));
    }
}

Ptr<NetDevice>
AddDeviceWithoutErrorModel(Ptr<Node> node, const char* address)
{
    const auto device = CreateObject<LoopbackNetDevice>();
    node->AddDevice(device);
    device->SetAddress(Mac48Address(address));
    return device;
}

void
ArrivalFindsTheDevice()
{
    const Network network(Network::NONE, 1, false);
    const auto named = AddDeviceWithoutErrorModel(network.source, "00:00:00:00:00:01");
    const auto above = AddDeviceWithoutErrorModel(network.source, "00:00:00:00:00:01");
    const auto beside = AddDeviceWithoutErrorModel(network.source, "00:00:00:00:00:02");
    const auto elsewhere = AddDeviceWithoutErrorModel(network.users.Get(0), "00:00:00:00:00:01");
    const auto process = RandomLosses(0.5);
    CodedBroadcastErasureHelper erasures;
    erasures.SetProcess(process);
    erasures.Install(named);
    erasures.Install(named); // It becomes user 1 instead.

    const auto check = [&] {
        for (uint32_t number = 0; number < 50; ++number)
        {
            const bool erased = process->IsErased(1, number, 0);
            NC_CHECK_EQ(IsErasedOnArrival(named, *MakeCoded(number)), erased);
            NC_CHECK_EQ(IsErasedOnArrival(above, *MakeCoded(number)), erased);
            NC_CHECK_EQ(IsErasedOnArrival(nullptr, *MakeCoded(number)), erased);
            NC_CHECK(!IsErasedOnArrival(beside, *MakeCoded(number)));
            NC_CHECK(!IsErasedOnArrival(elsewhere, *MakeCoded(number)));
            NC_CHECK(!IsErasedOnArrival(named, *MakePlain(number)));
        }
    };
    Simulator::ScheduleWithContext(network.source->GetId(), Seconds(0), check);
    Simulator::Run();

    erasures.SetEraseAllData(true);
    NC_CHECK_THROWS(erasures.Install(beside), "LoopbackNetDevice takes no error model");
}

void
EveryLinkIsErased()
{
    const Network network(Network::NONE, 1, false);
    MobilityHelper().Install(network.all);
    // By name, since the module does not link ns-3's spectrum module.
    Names::Add("air", ObjectFactory("ns3::MultiModelSpectrumChannel").Create());
    SpectrumWifiPhyHelper phy(2);
    phy.SetChannel("air");
    Names::Clear();
    phy.Set(0, "ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
    phy.Set(1, "ChannelSettings", StringValue("{1, 20, BAND_6GHZ, 0}"));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211be);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    WifiMacHelper mac;
    mac.SetType("ns3::ApWifiMac");
    wifi.Install(phy, mac, network.source);
    mac.SetType("ns3::StaWifiMac");
    const auto station = wifi.Install(phy, mac, network.users).Get(0);

    const auto process = RandomLosses(0.5);
    CodedBroadcastErasureHelper erasures;
    erasures.SetProcess(process);
    erasures.Install(station);
    for (const auto& link : DynamicCast<WifiNetDevice>(station)->GetPhys())
    {
        PointerValue model;
        link->GetAttribute("PostReceptionErrorModel", model);
        NC_CHECK(model.Get<CodedBroadcastErrorModel>());
    }
#if __has_include("ns3/emlsr-manager.h") // Earlier releases cannot send data on several links.
    std::set<uint32_t> received;
    Collect(station, received);
    SendAndRun(network.source->GetDevice(0), Mac48Address::GetBroadcast(), MakeCoded);
    NC_CHECK(received == Spared(process, 0));
#endif
}

void
OtherProtocolsPassByDefault()
{
    const Network network(Network::INFRASTRUCTURE_A, 1, false);
    network.Erase(RandomLosses(1));
    std::set<uint32_t> received;
    Collect(network.devices.Get(1), received);
    SendAndRun(network.devices.Get(0), Mac48Address::GetBroadcast(), MakePlain);
    NC_CHECK_EQ(received.size(), 200);
}

/// Beacons are not erased and do not count, so attempt i is the i-th broadcast for every user.
void
AttemptsAreNumberedInOrder()
{
    for (const auto link :
         {Network::SIMPLE, Network::CSMA, Network::INFRASTRUCTURE_A, Network::INFRASTRUCTURE_AX})
    {
        const Context context(Text("link ", link));
        const Network network(link, 3, false);
        const auto process = RandomLosses(0.3);
        process->SetAttribute("SharedLossRate", DoubleValue(0.3));
        EraseAllData(network, process);
        std::vector<std::set<uint32_t>> received(3);
        for (uint32_t user = 0; user < 3; ++user)
        {
            Collect(network.devices.Get(user + 1), received[user]);
        }
        SendAndRun(network.devices.Get(0), Mac48Address::GetBroadcast(), MakePlain);
        for (uint32_t user = 0; user < 3; ++user)
        {
            NC_CHECK(received[user] == Spared(process, user));
        }
    }
}

void
RetriesAreErased()
{
    struct Case
    {
        Network::Link link;
        uint32_t fragments;
    };

    for (const auto& [link, fragments] : {Case{Network::INFRASTRUCTURE_A, 1},
                                          Case{Network::INFRASTRUCTURE_A, 3},
                                          Case{Network::INFRASTRUCTURE_AX, 1}})
    {
        const Context context(Text("link ", link, " with ", fragments, " fragments"));
        const Network network(link, 1, false);
        // Never so many in a row that Wi-Fi gives up.
        const auto process = CreateObject<ScriptedLosses>(
            [](uint32_t, uint64_t attempt) { return attempt % 4 == 1 || attempt % 7 == 2; });
        EraseAllData(network, process);
        const auto sender = DynamicCast<WifiNetDevice>(network.devices.Get(0));
        sender->GetRemoteStationManager()->SetFragmentationThreshold(fragments > 1 ? 256 : 2000);
        uint32_t attempts = 0;
        Watch<Ptr<const Packet>, double>(sender->GetPhy(),
                                         "PhyTxBegin",
                                         [&](Ptr<const Packet> frame, double /* power */) {
                                             attempts += DataTag::Find(*frame).has_value();
                                         });
        std::set<uint32_t> received;
        Collect(network.devices.Get(1), received);
        SendAndRun(sender, network.devices.Get(1)->GetAddress(), MakeCoded);
        NC_CHECK_EQ(received.size(), 200);

        // No attempt escaped the process, and no acknowledgement was erased.
        uint32_t needed = 0;
        for (uint32_t passed = 0; passed < 200 * fragments; ++needed)
        {
            passed += !process->IsErased(0, needed, 0);
        }
        NC_CHECK_EQ(attempts, needed);
    }
}

Suite g_suite("coded-broadcast-erasure-helper",
              {{"erasures on arrival find the named device", ArrivalFindsTheDevice},
               {"every link of a multi-link device is erased", EveryLinkIsErased},
               {"other protocols pass by default", OtherProtocolsPassByDefault},
               {"attempts are numbered alike by all users", AttemptsAreNumberedInOrder},
               {"retries and fragments are erased", RetriesAreErased}});

} // namespace
} // namespace ns3::nc::test

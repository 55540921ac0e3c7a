/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "association.h"

#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::nc::cell
{
namespace
{

/// @return how long the station with the given \p number listens before it asks to associate
Time
GetScanTime(uint32_t number)
{
    // If a crowd asks at the same time, its requests collide again and again.
    return MilliSeconds(120 + 5 * number);
}

bool
IsOutside(Ptr<NetDevice> device)
{
    const auto station = DynamicCast<StaWifiMac>(DynamicCast<WifiNetDevice>(device)->GetMac());
    return station && !station->IsAssociated();
}

} // namespace

void
Simulate(Time duration)
{
    Simulator::Stop(duration);
    Simulator::Run();
}

WifiMacHelper
MakeStationMac(uint32_t number)
{
    WifiMacHelper mac;
    // A far station misses many beacons in a row, and must not leave the cell for that.
    mac.SetType("ns3::StaWifiMac",
                "WaitBeaconTimeout",
                TimeValue(GetScanTime(number)),
                "MaxMissedBeacons",
                UintegerValue(1'000'000));
    return mac;
}

void
Associate(const NetDeviceContainer& devices)
{
    const Time deadline = Simulator::Now() + Seconds(5) + 3 * GetScanTime(devices.GetN());
    while (std::any_of(devices.Begin(), devices.End(), IsOutside))
    {
        if (Simulator::Now() > deadline)
        {
            throw std::runtime_error("some stations could not associate with their access point");
        }
        Simulate(MilliSeconds(100));
    }
}

void
AllowSlowAgreements()
{
    // Up to ns-3.40 the default is 1 ms, and a station whose request times out then waits long.
    Config::SetDefault("ns3::QosTxop::AddBaResponseTimeout", TimeValue(MilliSeconds(50)));
}

} // namespace ns3::nc::cell

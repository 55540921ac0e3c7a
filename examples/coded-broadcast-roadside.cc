/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * A roadside unit offers a file on 802.11p to cars that it has not been told of. It lingers, and
 * while the road is empty it sends only probes. A car that hears one answers, and is served.
 *
 *     car -->          car -->          car -->
 *                                                   unit
 */

#include "ns3/coded-broadcast-module.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <iomanip>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const double speed = 25;    // metres a second
    const double spacing = 500; // metres between two cars, far more than the radio's range
    const NodeContainer unit(1);
    const NodeContainer cars(5);

    MobilityHelper().Install(unit);
    for (uint32_t i = 0; i < cars.GetN(); ++i)
    {
        const auto motion = CreateObject<ConstantVelocityMobilityModel>();
        motion->SetPosition(Vector(-spacing * (i + 0.5), 10, 0));
        motion->SetVelocity(Vector(speed, 0, 0));
        cars.Get(i)->AggregateObject(motion);
    }

    YansWifiChannelHelper air = YansWifiChannelHelper::Default();
    air.AddPropagationLoss("ns3::NakagamiPropagationLossModel");
    YansWifiPhyHelper radio;
    radio.SetChannel(air.Create());
    radio.Set("TxPowerStart", DoubleValue(20));
    radio.Set("TxPowerEnd", DoubleValue(20));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211p);
    const StringValue mode("OfdmRate6MbpsBW10MHz");
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 mode,
                                 "ControlMode",
                                 mode,
                                 "NonUnicastMode",
                                 mode);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac"); // Cars have no time to associate.
    const NetDeviceContainer devices = wifi.Install(radio, mac, NodeContainer(unit, cars));
    InternetStackHelper().InstallAll();
    Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);

    const Time duration = Seconds(cars.GetN() * spacing / speed);
    CodedBroadcastHelper broadcast;
    broadcast.SetDiscovery(true);
    broadcast.SetSourceAttribute("Linger", TimeValue(duration));
    broadcast.SetSourceAttribute("MaxBytes", UintegerValue(500'000));
    broadcast.SetSourceAttribute("GenerationSize", UintegerValue(0)); // The source chooses.
    const CodedBroadcastStats stats(broadcast.Install(unit.Get(0), cars));

    Simulator::Stop(duration);
    Simulator::Run();
    Simulator::Destroy();
    const CodedBroadcastResult result = stats.GetResult();
    std::cout << std::fixed << std::setprecision(2);
    for (uint32_t i = 0; i < cars.GetN(); ++i)
    {
        const CodedBroadcastResult::User& car = result.perUser[i];
        if (car.contact && car.secondsFromContact)
        {
            std::cout << "car " << i << ": first contact at " << *car.contact << " s, and the file "
                      << *car.secondsFromContact << " s later\n";
        }
        else
        {
            std::cout << "car " << i << ": passed without the whole file\n";
        }
    }
    std::cout << result.verified << " of " << result.users << " cars have the file, from "
              << result.sent << " packets" << std::endl;
    return result.verified == result.users ? 0 : 1;
}

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../testbed.h"

#include "ns3/qos-txop.h"
#include "ns3/wave-helper.h"
#include "ns3/wave-mac-helper.h"
#include "ns3/wave-net-device.h"

namespace ns3::nc::test
{
namespace
{

/// Give the nodes of \p bed WAVE devices. @return them
NetDeviceContainer
AddWave(Testbed& bed)
{
    for (uint32_t i = 0; i < bed.network.all.GetN(); ++i)
    {
        Place(bed.network.all.Get(i), i, 0);
    }
    auto phy = YansWavePhyHelper::Default();
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    auto wave = WaveHelper::Default();
    const auto source = wave.Install(phy, QosWaveMacHelper::Default(), bed.network.source);
    bed.lossy = wave.Install(phy, QosWaveMacHelper::Default(), bed.network.users);
    const NetDeviceContainer devices(source, bed.lossy);
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        // The helper's own AssignStreams() crashes.
        const auto device = DynamicCast<WaveNetDevice>(devices.Get(i));
        device->GetMac(SCH1)->GetQosTxop(AC_BE)->AssignStreams(1000 + 100 * i);
        device->GetPhy(0)->AssignStreams(1001 + 100 * i);
    }
    bed.AddSubnet(devices);
    return devices;
}

/// At 1 s, let the \p devices send on a service channel, with this kind of \p access.
void
Tune(const NetDeviceContainer& devices, uint32_t access)
{
    At(1, [=] {
        for (auto device = devices.Begin(); device != devices.End(); ++device)
        {
            const auto wave = DynamicCast<WaveNetDevice>(*device);
            NC_CHECK(wave->StartSch({SCH1, false, access}));
            NC_CHECK(wave->RegisterTxProfile(TxProfile(SCH1)));
        }
    });
}

// The times of a data packet and of a report at 6 Mb/s in 10 MHz, with the mean backoff.
constexpr double FRAME_P6 = (40 + 185 * 8 + 110 + 7.5 * 13) * 1e-6;
constexpr double REPORT_P6 = (40 + 19 * 8 + 110 + 7.5 * 13) * 1e-6;

void
Continuous()
{
    Testbed bed(4);
    Tune(AddWave(bed), EXTENDED_CONTINUOUS);
    NC_CHECK_EQ(bed.Check({FRAME_P6, REPORT_P6}).notices.size(), 0);
}

/// The service channel is open for 46 ms of every 100, and the device holds frames back between.
void
Alternating()
{
    Testbed bed(4);
    const Notices notices;
    Tune(AddWave(bed), EXTENDED_ALTERNATING);
    // A report may have to wait while the channel is closed.
    const auto result = bed.Check({FRAME_P6 / 0.46, REPORT_P6 / 0.46, 0.054});
    NC_CHECK(HasOneNotice(result, "held frames back"));
}

Suite g_suite("coded-broadcast-wave",
              {{"continuous access to a service channel", Continuous},
               {"alternating access", Alternating}});

} // namespace
} // namespace ns3::nc::test

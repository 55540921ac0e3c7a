/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../testbed.h"

#include "ns3/adhoc-aloha-noack-ideal-phy-helper.h"
#include "ns3/data-rate.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-helper.h"
#include "ns3/spectrum-value.h"

namespace ns3::nc::test
{
namespace
{

/// The device has no rate, no carrier sense and no way to stop a sender. Only its PHY has a rate.
void
Aloha()
{
    const auto band = Create<SpectrumModel>(std::vector<double>{2.40e9, 2.42e9});
    const auto signal = Create<SpectrumValue>(band);
    const auto noise = Create<SpectrumValue>(band);
    *signal = 1e-9;
    *noise = 4e-21;
    for (const bool known : {true, false})
    {
        for (const uint64_t rate : {50'000, 20'000'000})
        {
            const Context context(Text("known ", known, ", rate ", rate));
            Testbed bed(4);
            for (uint32_t i = 0; i < 5; ++i)
            {
                Place(bed.network.all.Get(i), 5 * i, 0);
            }
            AdhocAlohaNoackIdealPhyHelper aloha;
            aloha.SetChannel(SpectrumChannelHelper::Default().Create());
            aloha.SetTxPowerSpectralDensity(signal);
            aloha.SetNoisePowerSpectralDensity(noise);
            aloha.SetPhyAttribute("Rate", DataRateValue(rate));
            const auto source = aloha.Install(bed.network.source);
            bed.lossy = aloha.Install(bed.network.users);
            bed.AddSubnet({source, bed.lossy});
            bed.Install();
            if (!known)
            {
                bed.HideRoute();
            }
            NC_CHECK_EQ(bed.Check({GetWireFrame(rate), 90.0 * 8 / rate}).notices.size(), 0);
        }
    }
}

Suite g_suite("coded-broadcast-spectrum", {{"an Aloha device is not flooded", Aloha}});

} // namespace
} // namespace ns3::nc::test

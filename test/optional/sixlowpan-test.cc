/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../stream-scenario.h"

#include "ns3/ipv6-address-helper.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/mac48-address.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/sixlowpan-helper.h"

namespace ns3::nc::test
{
namespace
{

/// About 11 fragments, each with 22 bytes of headers and 2.08 ms of backoff and spacing.
constexpr double FRAME = (32 * (1024 + 28 + 11 * 22) + 11 * 2080) * 1e-6;

// The helper's method was renamed. The overload with the int is preferred, if it compiles.
template <typename Helper>
auto
JoinPan(Helper& helper, const NetDeviceContainer& radios, int /* preferred */)
    -> decltype(helper.CreateAssociatedPan(radios, 0))
{
    helper.CreateAssociatedPan(radios, 0);
}

template <typename Helper>
void
JoinPan(Helper& helper, const NetDeviceContainer& radios, long /* otherwise */)
{
    helper.AssociateToPan(radios, 0);
}

/// Three sensors beside the source.
struct Pan : Testbed
{
    explicit Pan(uint32_t packets)
        : Testbed(3, packets)
    {
        for (uint32_t i = 0; i < 4; ++i)
        {
            Place(network.all.Get(i), i, 0);
        }
        radios = helper.Install(network.all);
        helper.AssignStreams(radios, 1000);
        JoinPan(helper, radios, 0);
    }

    /// @return the 6LoWPAN devices, which have addresses
    NetDeviceContainer AddIpv6()
    {
        stack.Install(network.all);
        stack.AssignStreams(network.all, 100'000);
        const auto adapters = SixLowPanHelper().Install(radios);
        Ipv6AddressHelper().AssignWithoutAddress(adapters);
        transfer.helper.SetGroup(Ipv6Address::GetAllNodesMulticast());
        return adapters;
    }

    LrWpanHelper helper; ///< its destructor disposes of the channel
    NetDeviceContainer radios;
};

void
Fragments()
{
    Pan pan(30);
    const Notices notices;
    pan.loss = 0;
    pan.AddIpv6();
    pan.Check({FRAME, FRAME / 11});
    NC_CHECK(notices.IsOne("in fragments"));
}

void
Erasures()
{
    for (const bool onRadio : {true, false})
    {
        Pan pan(64);
        const Notices notices;
        pan.loss = 0.3;
        const auto adapters = pan.AddIpv6();
        for (uint32_t i = 1; i < 4; ++i)
        {
            pan.lossy.Add((onRadio ? pan.radios : adapters).Get(i));
        }
        NC_CHECK_RANGE(*pan.Check({FRAME, FRAME / 11}).missed, 0.22, 0.38);
        NC_CHECK(notices.IsOne("in fragments"));
    }
}

void
PacketSockets()
{
    Pan pan(1);
    PacketSocketHelper().Install(pan.network.all);
    pan.transfer.helper.SetGroup(Mac48Address::GetBroadcast());
    NC_CHECK_THROWS(pan.Run(), "does not carry the protocol number");
}

void
Streamed()
{
    Pan pan(1);
    pan.lossy.Add(pan.AddIpv6().Get(1));
    Stream stream(0);
    stream.helper.SetGroup(Ipv6Address::GetAllNodesMulticast());
    stream.Install(pan);
    for (int i = 0; i < 50; ++i)
    {
        At(4 + 0.2 * i, [&stream, i] { stream.Send(10 * i); });
    }
    NC_CHECK_EQ(*stream.Run(40).worstOnTime, 1);
}

Suite g_suite("coded-broadcast-sixlowpan",
              {{"packets in fragments keep the pace, and get a notice", Fragments},
               {"erasures on the radio or on the 6LoWPAN device", Erasures},
               {"packet sockets on lr-wpan are refused", PacketSockets},
               {"a reliable stream", Streamed}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/path/bit-rate-chooser.h"
#include "testbed.h"

#include "ns3/mobility-model.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-remote-station-manager.h"

#include <numeric>

/**
 * @file
 * The choice of the broadcast mode, by itself and in a Wi-Fi cell.
 */

namespace ns3::nc::test
{
namespace
{

/// Users at known distances, in modes whose reach shrinks as they get faster. There is no network.
struct Hall
{
    static constexpr size_t MODES = 10;

    static double GetFrame(size_t mode)
    {
        return 150e-6 + 2e-3 / std::pow(1.4, mode);
    }

    double GetShare(uint32_t user, size_t mode) const
    {
        return (1 - erased) * std::exp(-std::pow(distances[user] * std::pow(1.3, mode), 3));
    }

    /// @return the packets a second of the slowest among the first \p users, in the best mode
    double GetBestSpeed(uint32_t users) const
    {
        double best = 0;
        for (size_t mode = 0; mode < MODES; ++mode)
        {
            best = std::max(best, GetShare(users - 1, mode) / GetFrame(mode));
        }
        return best;
    }

    /// Send for so many \p seconds. @return the packets a second that each user has heard
    std::vector<double> Run(BitRateChooser& chooser, double seconds)
    {
        const auto chance = [this](double share) { return random() / 4294967296.0 < share; };
        std::vector<uint32_t> all(distances.size());
        std::iota(all.begin(), all.end(), 0);
        echoes.resize(all.size());
        std::vector<double> speeds(all.size());
        for (const double end = now + seconds; now < end;)
        {
            if (chooser.IsCheckDue())
            {
                for (const uint32_t user : chooser.Check(all, Seconds(now)))
                {
                    now += 2e-4;
                    echoes[user].count = sent;
                    chance(0.8) ? chooser.NoteEcho(user, echoes[user]) : void();
                }
                continue;
            }
            for (const uint32_t user : all)
            {
                const bool heard = chance(GetShare(user, chooser.GetMode()));
                echoes[user].heard += heard;
                speeds[user] += heard / seconds;
            }
            now += GetFrame(chooser.GetMode());
            chooser.NoteSent(false);
            ++sent;
        }
        return speeds;
    }

    /// Spread so many \p users evenly up to \p depth. @return a chooser that starts in the slowest
    /// mode
    BitRateChooser Fill(uint32_t users, double depth, double quorum = 1)
    {
        std::vector<Time> frames;
        for (size_t mode = 0; mode < MODES; ++mode)
        {
            frames.push_back(Seconds(GetFrame(mode)));
        }
        for (uint32_t user = 1; user <= users; ++user)
        {
            distances.push_back(depth * user / users);
        }
        return {frames, 0, quorum, Time()};
    }

    std::vector<double> distances;
    double erased{0};
    std::mt19937 random;
    std::vector<Echo> echoes;
    uint64_t sent{0};
    double now{0};
};

void
NearTheBestMode()
{
    for (const uint32_t users : {1, 20, 100})
    {
        for (const double depth : {0.02, 0.1, 0.3, 0.9})
        {
            for (const double erased : {0.0, 0.3})
            {
                const Context context(Text(users, " users to ", depth, ", erased ", erased));
                Hall hall;
                hall.erased = erased;
                BitRateChooser chooser = hall.Fill(users, depth);
                NC_CHECK_EQ(chooser.GetMode(), 0);
                NC_CHECK_RANGE(hall.Run(chooser, 4).back() / hall.GetBestSpeed(users),
                               1 / 1.3,
                               1.05);
            }
        }
    }
}

void
OnlyTheQuorumCounts()
{
    Hall hall;
    BitRateChooser chooser = hall.Fill(10, 0.1, 0.9);
    hall.distances.back() = 0.9;
    NC_CHECK_RANGE(hall.Run(chooser, 3)[8] / hall.GetBestSpeed(9), 1 / 1.3, 1.05);
}

void
FollowsAUser()
{
    Hall hall;
    BitRateChooser chooser = hall.Fill(10, 0.05);
    for (const double distance : {0.05, 0.6, 0.05, 0.2})
    {
        const Context context(Text(distance));
        hall.distances.back() = distance;
        hall.Run(chooser, 3);
        NC_CHECK_RANGE(hall.Run(chooser, 2).back() / hall.GetBestSpeed(10), 1 / 1.3, 1.05);
    }
}

/// @return the mode in which \p device broadcasts
std::string
GetMode(Ptr<NetDevice> device)
{
    return DynamicCast<WifiNetDevice>(device)
        ->GetRemoteStationManager()
        ->GetNonUnicastMode()
        .GetUniqueName();
}

void
InEachStandard()
{
    const std::pair<WifiStandard, const char*> fastest[] = {
        {WIFI_STANDARD_80211a, "OfdmRate54Mbps"},
        {WIFI_STANDARD_80211b, "DsssRate11Mbps"},
        {WIFI_STANDARD_80211g, "ErpOfdmRate54Mbps"},
        {WIFI_STANDARD_80211n, "HtMcs7"},
        {WIFI_STANDARD_80211ac, "VhtMcs8"},
        {WIFI_STANDARD_80211ax, "HeMcs11"}};
    for (const auto& cell : fastest)
    {
        const Context context(cell.second);
        const auto send = [&](bool adapts) {
            Testbed bed(3, 1500);
            bed.loss = 0;
            bed.Set("GenerationSize", "500");
            bed.Set("AdaptBitRate", adapts ? "true" : "false");
            const auto own =
                bed.AddCell(bed.network.source,
                            {cell.first, Testbed::ACCESS_POINT, adapts ? "" : cell.second, 2});
            const std::string before = GetMode(own);
            const double seconds = *bed.Run().seconds;
            NC_CHECK_EQ(GetMode(own), before);
            return seconds;
        };
        NC_CHECK_RANGE(send(true) / send(false), 0.9, 1.3);
    }
}

void
UserLeavesTheReachOfTheMode()
{
    for (const bool inBand : {true, false})
    {
        const Context context(Text("inBand=", inBand));
        Testbed bed(3, 1500);
        bed.loss = 0;
        bed.Set("AdaptBitRate", "true");
        bed.transfer.helper.SetFeedbackAttribute("InBand", BooleanValue(inBand));
        const auto own =
            bed.AddCell(bed.network.source, {WIFI_STANDARD_80211a, Testbed::AD_HOC, "", 2});
        At(2.2, [&] {
            NC_CHECK(bed.transfer.source->GetStats().sent * FRAME_A54 > 0.1);
            bed.network.users.Get(0)->GetObject<MobilityModel>()->SetPosition({48, 0, 0});
        });
        NC_CHECK_RANGE(*bed.Run().seconds, 1500 * FRAME_A54, 1500 * FRAME_A6 * 0.6);
        NC_CHECK_EQ(GetMode(own), "OfdmRate6Mbps");
    }
}

void
SecondSource()
{
    Testbed bed(2, 1000);
    bed.Set("AdaptBitRate", "true");
    const auto own =
        bed.AddCell(bed.network.source, {WIFI_STANDARD_80211a, Testbed::AD_HOC, "OfdmRate9Mbps"});
    bed.Install();
    bed.Set("MaxBytes", "100000000");
    auto second = bed.transfer.helper.Install(bed.network.source, bed.network.users);
    second.Start(Seconds(2.2));
    second.Stop(Seconds(4));
    const CodedBroadcastStats stats(second);
    Simulator::Stop(Seconds(5));
    Simulator::Run();
    bed.Run();
    NC_CHECK_EQ(GetMode(own), "OfdmRate9Mbps");
    NC_CHECK(stats.GetResult().notices.at(0).find("no other sender") != std::string::npos);
}

void
NoEffectOnAWire()
{
    Testbed bed(2, 32);
    bed.Set("AdaptBitRate", "true");
    bed.AddLan(bed.network.source, "10Mb/s");
    NC_CHECK(HasOneNotice(bed.Run(), "AdaptBitRate has no effect"));
}

Suite g_suite("coded-broadcast-bit-rate",
              {{"it comes near the best mode in any hall", NearTheBestMode},
               {"only the quorum counts", OnlyTheQuorumCounts},
               {"it follows a user that moves out and in", FollowsAUser},
               {"it finds the fastest mode of each standard, and puts the old one back",
                InEachStandard},
               {"a user that the mode no longer reaches is found", UserLeavesTheReachOfTheMode},
               {"a second source on the device leaves its mode alone", SecondSource},
               {"on a wire it gives a notice", NoEffectOnAWire}});

} // namespace
} // namespace ns3::nc::test

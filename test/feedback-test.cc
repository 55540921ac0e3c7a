/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/protocol/receiver.h"
#include "../model/protocol/sender.h"
#include "fixtures.h"

#include <map>

namespace ns3::nc::test
{
namespace
{

/// The node ids polled, by the number of packets sent before the round.
using Rounds = std::map<uint64_t, std::vector<uint32_t>>;

/// One generation of 16 packets goes to four sinks, of which sink 3 loses the first 4 packets.
struct Cell
{
    explicit Cell(const std::string& scheme)
    {
        settings.scheme = Scheme::Create(scheme);
        settings.scheme->AssignStreams(1);
        settings.length = settings.packets = 16;
        settings.sinks = {0, 1, 2, 3};
    }

    Rounds Run() const
    {
        Sender sender(settings, Supply::Reading(1, nullptr));
        sender.path = path;
        std::vector<Receiver> receivers;
        for (const uint32_t id : settings.sinks)
        {
            receivers.emplace_back(id, 0);
        }
        Rounds rounds;
        while (sender.Advance() == Sender::Step::SEND)
        {
            const Data& data = sender.Next();
            for (uint32_t id = 0; id < (data.index < 4 ? 3 : 4); ++id)
            {
                receivers[id].Receive(data, nullptr, 0);
            }
            if (sender.GetCountdown() == 0)
            {
                const Poll poll = sender.GetPolls().at(0);
                for (const uint32_t id : rounds[sender.GetSent()] = poll.users)
                {
                    const auto report = receivers[id].Answer(poll);
                    if (report && !(firstReportLost && id == 3 && rounds.size() == 1))
                    {
                        sender.Receive(*report);
                    }
                }
            }
        }
        return rounds;
    }

    TransferSettings settings;
    Path path{true, 0.1};
    bool firstReportLost{false};
};

const std::vector<uint32_t> ALL{0, 1, 2, 3};

void
FreeReports()
{
    Cell cell("gh");
    cell.path.inBand = false;
    Rounds expected;
    for (uint64_t sent = 1; sent <= 20; ++sent)
    {
        expected[sent] = sent <= 16 ? ALL : std::vector<uint32_t>{3};
    }
    NC_CHECK(cell.Run() == expected);
}

void
Periodic()
{
    Cell cell("rlnc");
    cell.settings.reportEvery = 3;
    NC_CHECK(cell.Run() == Rounds{{16, ALL}, {19, {3}}, {22, {3}}});
}

void
Fresh()
{
    NC_CHECK(Cell("gh").Run() == Rounds{{16, ALL}, {17, {3}}, {18, {3}}, {19, {3}}, {20, {3}}});
}

void
WhenDue()
{
    // Sink 3 lacks 4 packets. Its estimated loss is (4 + 32 * 5/18) / 48 = 0.27, so it should
    // need (4 + sqrt(4 * 0.27)) / 0.73 = 7 more.
    Cell cell("rlnc");
    cell.settings.feedback = FEEDBACK_CUMULATIVE;
    NC_CHECK(cell.Run() == Rounds{{16, ALL}, {23, {3}}});
}

void
Chasing()
{
    Cell cell("hedged");
    cell.firstReportLost = true;
    const Rounds rounds = cell.Run();
    NC_CHECK(Rounds(rounds.begin(), rounds.upper_bound(18)) == Rounds{{16, ALL}, {18, {3}}});
}

void
Sampled()
{
    NC_CHECK(Cell("rlnc").Run() == Rounds{{16, {0, 1}}, {18, {2, 3}}, {20, {3}}});
}

Suite g_suite("coded-broadcast-feedback",
              {{"out of band, a round follows every packet", FreeReports},
               {"ReportEvery fixes the rounds", Periodic},
               {"GH is told of every coded packet", Fresh},
               {"a round comes when the slowest sink should have finished", WhenDue},
               {"a sink that missed the first round is asked again at once", Chasing},
               {"with done reports, two sinks are asked until one has finished", Sampled}});

} // namespace
} // namespace ns3::nc::test

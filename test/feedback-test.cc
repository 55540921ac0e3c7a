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
    // need (4 + sqrt(4 * 0.27) / 4) / 0.73 = 6 more.
    Cell cell("rlnc");
    cell.settings.feedback = FEEDBACK_CUMULATIVE;
    NC_CHECK(cell.Run() == Rounds{{16, ALL}, {22, {3}}});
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
DearReports()
{
    // A round of all would cost 12 packets, so the first asks two sinks for the loss rate.
    Cell cell("hedged");
    cell.path.slotCost = 3;
    const Rounds rounds = cell.Run();
    NC_CHECK(rounds.at(16) == std::vector<uint32_t>{0, 1});
    NC_CHECK(std::next(rounds.begin())->second == std::vector<uint32_t>{2, 3});
}

void
Awaited()
{
    // No answer has come, so the sender assumes a loss rate of 0.5. It sends both generations,
    // then what they probably need, then a margin, and then it waits.
    Cell cell("rlnc");
    cell.settings.length = 32;
    Sender sender(cell.settings, Supply::Reading(1, nullptr));
    sender.path = {true, 0.1, 0, 100, 0};
    std::vector<std::pair<uint32_t, uint32_t>> bursts;
    while (sender.Advance() == Sender::Step::SEND && sender.GetSent() < 200)
    {
        if (const Data& data = sender.Next(); sender.GetCountdown() == 0)
        {
            bursts.emplace_back(data.generation, data.index + 1);
        }
    }
    // (16 + z * sqrt(8)) / 0.5 is 33 for z = 0.25, and 48 for z = sqrt(2 ln(4 * 100 / 8)).
    NC_CHECK(bursts == decltype(bursts){{0, 16}, {1, 16}, {0, 33}, {1, 33}, {0, 48}, {1, 48}});
    NC_CHECK(sender.Advance() == Sender::Step::WAIT);
    sender.path.oldestAwaited = UINT64_MAX;
    NC_CHECK(sender.Advance() == Sender::Step::SEND);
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
               {"a first round that costs too much asks only a few sinks", DearReports},
               {"while answers are on their way, the sender does not flood", Awaited},
               {"with done reports, two sinks are asked until one has finished", Sampled}});

} // namespace
} // namespace ns3::nc::test

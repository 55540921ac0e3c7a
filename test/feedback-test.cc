/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/protocol/receiver.h"
#include "../model/protocol/sender.h"
#include "fixtures.h"

#include <map>
#include <numeric>

namespace ns3::nc::test
{
namespace
{

/// The node ids polled, by the number of packets sent before the round.
using Rounds = std::map<uint64_t, std::vector<uint32_t>>;

/// By default one generation of 16 packets goes to four sinks, and sink 3 loses the first 4
/// packets.
struct Cell
{
    explicit Cell(const std::string& scheme, uint32_t users = 4)
    {
        settings.scheme = Scheme::Create(scheme);
        settings.scheme->AssignStreams(1);
        settings.length = settings.packets = 16;
        settings.sinks.resize(users);
        std::iota(settings.sinks.begin(), settings.sinks.end(), 0);
    }

    Rounds Run()
    {
        Sender sender(settings, Supply::Reading(1, nullptr));
        sender.path = path;
        std::vector<Receiver> receivers;
        for (const uint32_t id : settings.sinks)
        {
            receivers.emplace_back(id, 0);
        }
        Rounds rounds;
        for (Sender::Step step{}; (step = sender.Advance()) != Sender::Step::FINISH;)
        {
            const Data data = step == Sender::Step::SEND ? sender.Next() : sender.Probe(1);
            for (const uint32_t id : settings.sinks)
            {
                if (!loses(id, data.index) &&
                    receivers[id].Receive(data, nullptr, 0) == Receiver::Outcome::DECODED)
                {
                    completion = sender.GetSent();
                }
            }
            if (sender.GetCountdown() == 0)
            {
                const Poll poll = data.probe ? *data.poll : sender.GetPolls().at(0);
                auto& asked = rounds[sender.GetSent()];
                asked.insert(asked.end(), poll.users.begin(), poll.users.end());
                for (const uint32_t id : poll.users)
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
    std::function<bool(uint32_t, uint32_t)> loses = [](uint32_t id, uint32_t index) {
        return id == 3 && index < 4;
    };
    bool firstReportLost{false};
    uint64_t completion{0}; ///< packets sent when the last sink finished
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

/// What one generation of 32 packets costs, as means over many runs with random losses.
struct Cost
{
    Cost(const std::string& scheme, Feedback feedback, uint32_t users, double slot)
    {
        constexpr int RUNS = 40;
        std::mt19937 random(users);
        for (int run = 0; run < RUNS; ++run)
        {
            Cell cell(scheme, users);
            cell.settings.length = cell.settings.packets = 32;
            cell.settings.feedback = feedback;
            cell.path.slotCost = slot;
            cell.loses = [&](uint32_t, uint32_t) { return random() % 10 < 3; };
            const Rounds rounds = cell.Run();
            surplus += (rounds.rbegin()->first - cell.completion) / double(RUNS);
            for (const auto& [sent, asked] : rounds)
            {
                slots += asked.size() / double(RUNS) / users;
            }
        }
    }

    double surplus{0}; ///< packets sent after the last sink had finished
    double slots{0};   ///< for each sink
};

// A sink needs 32 / 0.7 packets on average, with this standard deviation. A sender that does not
// ask after every packet cannot know the end much better.
const double SPREAD = std::sqrt(32 * 0.3) / 0.7;

void
WhenDue()
{
    // Each sink must be asked for its rank, and to confirm. Asking after every packet would take
    // 32 / 0.7 - 32 = 14 slots.
    for (const uint32_t users : {4, 30})
    {
        const Cost cost("hedged", FEEDBACK_CUMULATIVE, users, 0.05);
        NC_CHECK_RANGE(cost.surplus, 0, SPREAD);
        NC_CHECK_RANGE(cost.slots, 2, 3);
    }
}

void
Chasing()
{
    Cell cell("hedged");
    cell.firstReportLost = true;
    const Rounds rounds = cell.Run();
    const auto& [sent, asked] = *std::next(rounds.begin());
    NC_CHECK(asked == std::vector<uint32_t>{3});
    NC_CHECK(sent < 16 + 4); // before it can have finished
}

void
DearReports()
{
    // A round of all takes as long as 90 packets, so only the one that confirms is worth it.
    const Cost cost("hedged", FEEDBACK_CUMULATIVE, 30, 3);
    NC_CHECK_RANGE(cost.slots, 1, 1.5);
    NC_CHECK_RANGE(cost.surplus, 0, 3 * SPREAD);
}

void
Sampled()
{
    const Cost cost("rlnc", FEEDBACK_DONE, 30, 0.1);
    NC_CHECK_RANGE(cost.slots, 1, 2);
    NC_CHECK_RANGE(cost.surplus, 0, SPREAD);
}

Suite g_suite("coded-broadcast-feedback",
              {{"out of band, a round follows every packet", FreeReports},
               {"ReportEvery fixes the rounds", Periodic},
               {"GH is told of every coded packet", Fresh},
               {"a round comes when the slowest sink should have finished", WhenDue},
               {"a sink that missed the first round is asked again at once", Chasing},
               {"a first round that costs too much asks only a few sinks", DearReports},
               {"with done reports, two sinks are asked until one has finished", Sampled}});

} // namespace
} // namespace ns3::nc::test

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
#include <set>

namespace ns3::nc::test
{
namespace
{

/// A sender and its receivers, joined by a channel that loses, repeats and reorders.
struct Link
{
    Link(const std::string& scheme, size_t bytes, uint32_t users)
        : data(RandomBytes(bytes)),
          delivered(users, std::vector<uint8_t>(bytes))
    {
        config.scheme = Scheme::Create(scheme);
        config.scheme->AssignStreams(1);
        config.length = bytes;
        config.packetSize = 7;
        config.packets = 8;
        config.sinks.resize(users);
        std::iota(config.sinks.begin(), config.sinks.end(), 0);
        supply = Supply::Reading(1, [this](uint64_t offset, auto& out) {
            std::copy_n(&data[offset], out.size(), out.begin());
        });
        for (uint32_t user = 0; user < users; ++user)
        {
            receivers.push_back(std::make_unique<Receiver>(user, 0));
        }
    }

    /// Have \p arrive happen never, once or twice, now or later.
    void Carry(double loss, uint32_t jitter, const std::function<void()>& arrive)
    {
        for (uint32_t copies = 1 + (random() % 100 < repeats); copies > 0; --copies)
        {
            if (random() % 1000 >= loss * 1000)
            {
                due.emplace(now + random() % (jitter + 1), arrive);
            }
        }
    }

    void Flush()
    {
        while (!due.empty() && due.begin()->first <= now)
        {
            due.extract(due.begin()).mapped()();
        }
    }

    void Hear(uint32_t user, const Data& header, const std::vector<uint8_t>& payload)
    {
        if (receivers[user]->Receive(header, payload.data(), payload.size()) ==
            Receiver::Outcome::DECODED)
        {
            const auto bytes = receivers[user]->TakeDecoded();
            std::copy(bytes.begin(),
                      bytes.end(),
                      delivered[user].begin() + header.layout.GetOffset(header.generation));
        }
    }

    /// Run to the end, and check that everyone has the data and the sender knows.
    void Run(const std::function<void()>& eachSlot = [] {})
    {
        Sender sender(config, supply);
        sender.path = path;
        for (Sender::Step step{}; (step = sender.Advance()) != Sender::Step::FINISH; ++now)
        {
            eachSlot();
            const Data header = step == Sender::Step::SEND ? sender.Next() : sender.Probe(1);
            const Bytes payload = header.probe ? Bytes() : sender.GetPayload();
            for (uint32_t user = 0; user < receivers.size(); ++user)
            {
                Carry(dataLoss, dataJitter, [this, user, header, payload] {
                    Hear(user, header, payload);
                });
            }
            Flush();
            const auto round = sender.GetCountdown() == 0 ? sender.GetPolls() : std::vector<Poll>();
            for (const Poll& poll : header.probe ? std::vector{*header.poll} : round)
            {
                for (const uint32_t user : poll.users)
                {
                    if (const auto report = receivers[user]->Answer(poll))
                    {
                        Carry(reportLoss, reportJitter, [&sender, report] {
                            NC_CHECK(!sender.Receive(*report));
                        });
                    }
                }
            }
            Flush();
        }
        NC_CHECK(sender.GetUnconfirmed().empty());
        for (uint32_t user = 0; user < receivers.size(); ++user)
        {
            NC_CHECK(receivers[user]->IsComplete() && delivered[user] == data);
        }
    }

    std::vector<uint8_t> data;
    std::vector<std::vector<uint8_t>> delivered;
    std::vector<std::unique_ptr<Receiver>> receivers;
    TransferSettings config;
    Supply supply;
    Path path;
    double dataLoss{0.3};
    double reportLoss{0};
    uint32_t repeats{0};    ///< percent
    uint32_t dataJitter{0}; ///< slots
    uint32_t reportJitter{0};
    std::mt19937 random{14};
    uint64_t now{0};
    std::multimap<uint64_t, std::function<void()>> due;
};

void
RandomMixtures()
{
    std::mt19937 random(15);
    for (int trial = 0; trial < 300; ++trial)
    {
        const std::string& scheme = ALL_SCHEMES[trial % ALL_SCHEMES.size()];
        const Context context(Text(scheme, " trial=", trial));
        Link link(scheme, random() % 400, 1 + random() % 4);
        link.random.seed(trial);
        link.config.packets = 1 + random() % 12;
        link.config.packetSize = 5 + random() % 30;
        link.config.fieldSize = 1 << (2 << random() % 4);
        const bool fresh = link.config.scheme->GetTraits().reports == Scheme::Reports::FRESH;
        link.config.feedback = Feedback(random() % (fresh ? 3 : 4));
        link.config.reportEvery = random() % 2 * (random() % 5);
        link.path = {random() % 2 == 0, 0.1};
        link.dataLoss = random() % 7 / 10.0;
        link.reportLoss = random() % 6 / 10.0;
        link.repeats = random() % 30;
        link.dataJitter = random() % 2 * (random() % 12);
        link.reportJitter = random() % 2 * (random() % 12);
        link.Run();
    }
}

void
Restart()
{
    for (const auto& scheme : ALL_SCHEMES)
    {
        for (const Feedback kind : {FEEDBACK_AUTO, FEEDBACK_ACK})
        {
            const Context context(Text(scheme, " feedback=", int(kind)));
            Link link(scheme, 56, 3);
            link.config.feedback = kind;
            link.Run([&] {
                if (link.now == 7)
                {
                    link.receivers[1] = std::make_unique<Receiver>(1, 1);
                }
            });
        }
    }
}

void
CountersPassSixteenBits()
{
    Link many("arq", 70'000, 1);
    many.config.packetSize = 1;
    many.config.packets = 1;
    many.dataLoss = 0;
    many.Run();
    NC_CHECK_EQ(many.now, 70'000);

    // One generation that outlasts a report's bitmap too.
    Link slow("gh", 56, 1);
    slow.config.patience = 100'000;
    slow.config.reportEvery = 500;
    slow.Run([&] { slow.dataLoss = slow.now < 4 || slow.now > 66'000 ? 0 : 1; });
    NC_CHECK_RANGE(slow.now, 66'000, 69'000);
}

void
LateReportsDoNotStall()
{
    // A report takes up to five generations' time, which the source fills with the next ones.
    Link late("hedged", 56 * 40, 4);
    late.reportJitter = 40;
    late.dataLoss = 0;
    late.Run();
    Link waiting("hedged", 56 * 40, 4);
    waiting.reportJitter = 40;
    waiting.dataLoss = 0;
    waiting.config.reportEvery = 1;
    waiting.Run();
    NC_CHECK_RANGE(late.now, 8 * 40, 0.6 * waiting.now);
}

void
WrongBytesAreNeverDelivered()
{
    Link link("rlnc", 14, 1);
    Sender sender(link.config, link.supply);
    Receiver& receiver = *link.receivers[0];
    const auto next = [&](uint8_t damage) {
        sender.Advance();
        const Data header = sender.Next();
        auto payload = sender.GetPayload();
        payload[0] ^= damage;
        return receiver.Receive(header, payload.data(), payload.size());
    };
    NC_CHECK(next(1) == Receiver::Outcome::INNOVATIVE);
    NC_CHECK(next(0) == Receiver::Outcome::CORRUPT);
    NC_CHECK(next(0) == Receiver::Outcome::INNOVATIVE);
    NC_CHECK(next(0) == Receiver::Outcome::DECODED);
    NC_CHECK(receiver.TakeDecoded() == link.data);
}

void
ImpossibleReports()
{
    Link link("gh", 200, 1);
    Sender sender(link.config, link.supply);
    sender.Advance();
    sender.Next();
    const auto reason = [&](Report report, uint32_t content = 1) {
        report.content = content;
        return sender.Receive(report);
    };
    NC_CHECK(!reason({0, Report::ACK, 0, 0, 1, 1, 0, {}}));
    NC_CHECK(reason({1, Report::ACK, 0, 0, 1, 1, 0, {}}) == DropReason::OTHER_TRANSFER);
    NC_CHECK(reason({0, Report::ACK, 9, 0, 1, 1, 0, {}}) == DropReason::UNKNOWN_SINK);
    NC_CHECK(reason({0, Report::DONE, 0, 0, 0, 0, 0, {}}, 2) == DropReason::OTHER_DATA);
    NC_CHECK(reason({0, Report::DONE, 0, 0, 0, 0, 0, {}}, 0) == DropReason::OTHER_DATA);
    for (const Report& report : {Report{0, Report::DONE, 0, 4, 0, 0, 0, {}}, // past the end
                                 {0, Report::ACK, 0, 0, 2, 1, 0, {}},        // not sent
                                 {0, Report::ACK, 0, 0, 0, 1, 0, {}},        // packet -1
                                 {0, Report::ACK, 0, 0, 1, 9, 0, {}}})       // more than N
    {
        NC_CHECK(reason(report) == DropReason::INCONSISTENT);
    }
}

void
ScatteredNodeIds()
{
    Link link("gh", 7, 1);
    link.config.sinks = {5000, 3, 1030, 900};
    Sender sender(link.config, link.supply);
    sender.path.inBand = true;
    sender.Advance();
    sender.Next();
    NC_CHECK(sender.GetPolls()[0].users == std::vector<uint32_t>{3, 900, 1030, 5000});
}

void
TooManyForOnePoll()
{
    Link link("gh", 7, 1);
    link.config.fieldSize = 65536;
    link.config.sinks.clear();
    for (uint32_t i = 0; i < 300; ++i)
    {
        link.config.sinks.push_back(1000 * i);
    }
    Sender sender(link.config, link.supply);
    sender.path.inBand = true;
    std::set<uint32_t> asked;
    for (int polls = 0; polls < 100 && sender.Advance() != Sender::Step::FINISH; ++polls)
    {
        const Data data = sender.GetCountdown() > 0 ? sender.Next() : sender.Probe(1);
        NC_CHECK_RANGE(data.poll->users.size(), 1, MAX_LIST_BYTES / 3.0); // a size, an id and a bit
        asked.insert(data.poll->users.begin(), data.poll->users.end());
    }
    NC_CHECK_EQ(asked.size(), 300);
}

Suite g_suite("coded-broadcast-protocol",
              {{"mixtures of schemes, sizes, losses, repeats and reordering", RandomMixtures},
               {"a receiver that restarts within a generation", Restart},
               {"counters pass 16 bits", CountersPassSixteenBits},
               {"late reports do not hold up the next generation", LateReportsDoNotStall},
               {"a damaged payload is caught", WrongBytesAreNeverDelivered},
               {"impossible reports are refused", ImpossibleReports},
               {"one poll names sinks whose node ids are far apart", ScatteredNodeIds},
               {"sinks take turns when one poll cannot name them all", TooManyForOnePoll}});

} // namespace
} // namespace ns3::nc::test

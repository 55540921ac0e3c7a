/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Times the decoders, the kernels and the exact hitting set against ISA-L, Wirehair, swif-codec and
 * GLPK, and the coding of hedged against GH's. The two sides take turns, each piece of work keeps
 * its best time, and every answer is checked. It also measures this machine as a simulated
 * processor.
 */

#include "../model/algebra/row-arithmetic.h"
#include "../model/protocol/stopwatch.h"
#include "../test/glpk-check.h"
#include "benchmark/model-check.h"
#include "benchmark/race.h"
#include "benchmark/stream-race.h"
#include "benchmark/workload.h"
#include "cli/csv-file.h"
#include "cli/flags.h"

#include "ns3/nc-hitting-set.h"

#include <algorithm>
#include <cstring>
#include <iostream>
#include <utility>

using namespace ns3::nc;
using namespace ns3::nc::benchmark;

namespace
{

Contestant
OurContestant(const Workload& work)
{
    return [&](size_t user) { return work.Decode(user); };
}

Contestant
IsalContestant([[maybe_unused]] const Workload& rlnc)
{
#ifdef NC_HAVE_ISAL
    return [&, decoder = IsalDecoder(rlnc.packets, PACKET_SIZE)](size_t user) mutable {
        const Stopwatch stopwatch;
        decoder.Decode(rlnc.innovative[user]);
        const double us = stopwatch.GetUs();
        Require(rlnc.IsHeldBy(decoder), "ISA-L");
        return us;
    };
#else
    return {};
#endif
}

/// Wirehair sends its own packets, which meet the same erasures.
Contestant
WirehairContestant([[maybe_unused]] const Workload& work)
{
#ifdef NC_HAVE_WIREHAIR
    const auto codec = std::make_shared<WirehairPeer>(work.source, PACKET_SIZE);
    return [&, codec, last = SIZE_MAX](size_t user) mutable {
        // Transmit() decodes too. Before every round it would warm the caches for this side alone.
        if (std::exchange(last, user) != user)
        {
            codec->Transmit([&](uint32_t slot) { return work.IsErased(user, slot); });
        }
        const Stopwatch stopwatch;
        codec->Decode();
        const double us = stopwatch.GetUs();
        Require(work.IsHeldBy(*codec), "Wirehair");
        return us;
    };
#else
    return {};
#endif
}

Outcome
RaceCopy()
{
    const Workload work({"rlnc", 96});
    std::vector<uint8_t> copy(work.source.size());
    return Race(1, 200, [&](size_t) {
        const Stopwatch stopwatch;
        std::memcpy(copy.data(), work.source.data(), copy.size());
        const double us = stopwatch.GetUs();
        Require(copy == work.source, "memcpy");
        return us;
    });
}

/// @return how many of the \p rounds to run for \p setting
size_t
LimitRounds(const Setting& setting, size_t rounds)
{
    return setting.IsLarge() ? std::min<size_t>(rounds, 3) : rounds;
}

Outcome
RaceIsal(const Setting& setting, size_t rounds)
{
    const Workload ours(setting);
    const Workload rlnc({"rlnc", setting.packets});
    return Race(setting.IsLarge() ? 2 : USERS,
                rounds,
                OurContestant(ours),
                "isa-l",
                IsalContestant(rlnc));
}

Outcome
RaceWirehair(const Setting& setting, size_t rounds)
{
    // With rare reports the work differs much from user to user, so all of them count.
    const Workload work(setting);
    return Race(USERS, rounds, OurContestant(work), "wirehair", WirehairContestant(work));
}

/// The source's time for a coded packet, with its payload and the reports that it rests on.
Outcome
RaceCoding(const Setting& setting, size_t rounds)
{
    const auto coding = [](Setting coded) {
        return [=](size_t run) mutable {
            coded.run = run;
            return RunWithPayloads(coded).encodeUs.value();
        };
    };
    const Setting gh{"gh", setting.packets};
    return Race(2, std::min<size_t>(rounds, 3), coding(setting), "gh", coding(gh));
}

Outcome
RaceMultiplyAdd(const Kernel& kernel, size_t rounds)
{
    constexpr uint8_t FACTOR = 0x53;
    constexpr int REPEATS = 1001; // Odd, so that the sum is one product.
    alignas(64) uint8_t source[PACKET_SIZE];
    alignas(64) uint8_t target[PACKET_SIZE];
    const Field& field = Field::Get(256);
    const auto time = [&](const std::string& who, auto multiplyAdd) {
        for (size_t i = 0; i < PACKET_SIZE; ++i)
        {
            source[i] = i * 7 % 256;
            target[i] = 0;
        }
        const Stopwatch stopwatch;
        for (int i = 0; i < REPEATS; ++i)
        {
            multiplyAdd();
        }
        const double us = stopwatch.GetUs() / REPEATS;
        Require(std::equal(target,
                           target + PACKET_SIZE,
                           source,
                           [&](uint8_t product, uint8_t byte) {
                               return product == field.Multiply(FACTOR, byte);
                           }),
                who);
        return us;
    };
    const RowArithmetic rows(field, kernel);
    Contestant peer;
#ifdef NC_HAVE_ISAL
    IsalMultiplier isal(FACTOR);
    peer = [&](size_t) {
        return time("ISA-L", [&] { isal.MultiplyAdd(target, source, PACKET_SIZE); });
    };
#endif
    const auto ours = [&](size_t) {
        return time(kernel.name, [&] { rows.MultiplyAdd(target, source, FACTOR, PACKET_SIZE); });
    };
    return Race(1, 10 * rounds, ours, "isa-l", peer);
}

Outcome
RaceHittingSets(uint32_t runs)
{
    std::vector<std::vector<PacketSet>> instances;
    for (uint32_t run = 0; run < runs; ++run)
    {
        const auto more = Workload({"oh", 96, 256, 1, 0, run}).GetHittingSetInstances();
        instances.insert(instances.end(), more.begin(), more.end());
    }
    SetFamily sets;
    size_t size = 0;
    const auto ours = [&](size_t instance) {
        sets.clear();
        for (const PacketSet& set : instances[instance])
        {
            sets.push_back(&set);
        }
        const Stopwatch stopwatch;
        const auto search = MinimumHittingSet(sets, UINT64_MAX);
        const double us = stopwatch.GetUs();
        size = search.best.count();
        Require(std::all_of(sets.begin(),
                            sets.end(),
                            [&](const PacketSet* set) { return set->intersects(search.best); }),
                "our hitting set");
        return us;
    };
    Contestant peer;
#ifdef NC_HAVE_GLPK
    peer = [&](size_t) {
        const Stopwatch stopwatch;
        const size_t optimum = test::GlpkHittingSetSize(sets);
        const double us = stopwatch.GetUs();
        Require(optimum == size, "our hitting set or GLPK");
        return us;
    };
#endif
    return Race(instances.size(), 1, ours, "glpk", peer);
}

std::vector<Case>
ListCases(size_t rounds)
{
    std::vector<Case> cases{{"copy", RaceCopy}};
    const auto add = [&](const std::string& name, auto race, const Setting& setting) {
        cases.push_back({name, [=] { return race(setting, LimitRounds(setting, rounds)); }});
    };
    const auto hedged = [](uint32_t packets) { return Setting{"hedged", packets, 256, 64, 0.1}; };
    add("decode-gh", RaceIsal, {"gh", 96});
    add("decode-rlnc", RaceIsal, {"rlnc", 96});
    add("decode-hedged", RaceIsal, {"hedged", 96, 256, 32});
    add("decode-gh-sbes-gf2", RaceIsal, {"gh-sbes", 96, 2});
    add("decode-rlnc-gf2", RaceIsal, {"rlnc", 96, 2});
    add("decode-gh-gf65536", RaceIsal, {"gh", 96, 65536});
    add("decode-rlnc-gf65536", RaceIsal, {"rlnc", 96, 65536});
    for (const uint32_t packets : {16, 32, 256, 1024})
    {
        add("decode-gh-n" + std::to_string(packets), RaceIsal, {"gh", packets});
        add("decode-rlnc-n" + std::to_string(packets), RaceIsal, {"rlnc", packets});
    }
    for (const uint32_t packets : {96, 256, 1024})
    {
        const std::string size = "-n" + std::to_string(packets);
        add("decode-hedged" + size, RaceWirehair, hedged(packets));
        add("decode-sparse" + size, RaceWirehair, {"sparse", packets});
        add("code-hedged" + size, RaceCoding, hedged(packets));
    }
    cases.push_back({"decode-stream", [=] { return RaceStream({24, 3, 0.1}, rounds); }});
    cases.push_back({"decode-stream-lossy", [=] { return RaceStream({24, 1, 0.3}, rounds); }});
    cases.push_back({"multiply-add", [=] { return RaceMultiplyAdd(ActiveKernel(), rounds); }});
    for (const Kernel& kernel : AvailableKernels())
    {
        cases.push_back({std::string("multiply-add-") + kernel.name,
                         [=] { return RaceMultiplyAdd(kernel, rounds); }});
    }
    cases.push_back({"hitting-set", [=] { return RaceHittingSets(std::min<size_t>(rounds, 2)); }});
    for (const uint32_t packets : {32, 256, 1024})
    {
        for (const std::string scheme : {"gh", "hedged", "sparse", "rlnc"})
        {
            const std::string name = scheme + "-" + std::to_string(packets);
            const Setting setting = scheme == "hedged" ? hedged(packets) : Setting{scheme, packets};
            add("model-encoder-" + name, CheckCoding, setting);
            add("model-decoder-" + name, CheckDecoding, setting);
        }
    }
    return cases;
}

int
Run(const cli::Flags& flags)
{
    std::vector<Case> cases = ListCases(flags.GetWhole("rounds", 1, 1000));
    if (flags.IsChanged("cases"))
    {
        const auto isLeftOut = [&](const Case& row) {
            return row.name.find(flags.GetText("cases")) == std::string::npos;
        };
        cases.erase(std::remove_if(cases.begin(), cases.end(), isLeftOut), cases.end());
    }
    if (cases.empty())
    {
        flags.Refuse("cases", "is part of no case's name");
    }
    cli::CsvFile csv("csv", flags.GetText("csv"));
    csv.AddHeadings({"case", "ours_us", "peer", "peer_us"});
#ifndef NC_HAVE_ISAL
    std::cerr << "ISA-L was not installed at build time, so it is skipped\n";
#endif
#ifndef NC_HAVE_WIREHAIR
    std::cerr << "Wirehair was not installed at build time, so it is skipped\n";
#endif
#ifndef NC_HAVE_SWIF
    std::cerr << "swif-codec was not installed at build time, so it is skipped\n";
#endif
#ifndef NC_HAVE_GLPK
    std::cerr << "GLPK was not installed at build time, so it is skipped\n";
#endif

    for (Case& row : cases)
    {
        const auto& [oursUs, peer, peerUs] = row.outcome = row.race();
        csv << row.name << oursUs << peer << (peer.empty() ? std::nullopt : std::optional(peerUs));
        csv.EndRow();
    }
    if (!csv.IsStandardOutput())
    {
        std::cout << "Microseconds, with the " << ActiveKernel().name << " kernel\n";
        PrintTable(std::cout, cases);
    }
    const Figures figures = GetFigures();
    (csv.IsStandardOutput() ? std::cerr : std::cout)
        << std::defaultfloat << std::setprecision(3)
        << "To simulate this machine, use --processor=" << figures.nsPerByte << ':'
        << figures.nsPerStep << '\n';
    return 0;
}

} // namespace

int
main(int argc, char* argv[])
{
    return cli::Guard([&] {
        cli::Flags flags(__FILE__, "Time the coding arithmetic against other libraries.");
        flags.Add("rounds", "20", "How often each piece of work is timed");
        flags.Add("cases", "all", "Run only the cases whose names contain this text");
        flags.Add("csv", "none", "A file for a row per case; - is standard output");
        flags.Parse(argc, argv);
        return Run(flags);
    });
}

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Times the decoder, the kernels and the exact hitting set against ISA-L and GLPK. The two sides
 * take turns, each piece of work keeps its best time, and every answer is checked.
 */

#include "../model/algebra/set-cover.h"
#include "../model/decoders/decoder.h"
#include "../model/protocol/stopwatch.h"
#include "../test/glpk-check.h"
#include "benchmark/workload.h"
#include "cli/flags.h"

#include <algorithm>
#include <cstring>
#include <fstream>
#include <iomanip>
#include <iostream>

using namespace ns3::nc;
using namespace ns3::nc::benchmark;

namespace
{

/// Does piece number i of some work, checks the answer, and returns the microseconds it took.
using Contestant = std::function<double(size_t)>;

struct Outcome
{
    std::string name;
    double oursUs;
    std::string peer; ///< empty if there is none
    double peerUs;
};

void
Require(bool right, const std::string& who)
{
    if (!right)
    {
        throw std::runtime_error(who + " gave a wrong answer");
    }
}

/// @return the means over the \p pieces of each side's best time in so many \p rounds
Outcome
Race(const std::string& name,
     size_t pieces,
     size_t rounds,
     const Contestant& ours,
     const std::string& peer = "",
     const Contestant& theirs = {})
{
    Outcome outcome{name, 0, theirs ? peer : "", 0};
    for (size_t piece = 0; piece < pieces; ++piece)
    {
        double oursBest = HUGE_VAL;
        double theirsBest = HUGE_VAL;
        for (size_t round = 0; round < rounds; ++round)
        {
            oursBest = std::min(oursBest, ours(piece));
            theirsBest = std::min(theirsBest, theirs ? theirs(piece) : 0);
        }
        outcome.oursUs += oursBest / pieces;
        outcome.peerUs += theirsBest / pieces;
    }
    return outcome;
}

template <typename AnyDecoder>
bool
HoldsSource(const AnyDecoder& decoder, const Workload& work)
{
    for (uint32_t packet = 0; packet < work.packets; ++packet)
    {
        if (std::memcmp(decoder.GetPacket(packet),
                        &work.source[packet * PACKET_SIZE],
                        PACKET_SIZE) != 0)
        {
            return false;
        }
    }
    return true;
}

/// As a sink does it: a new decoder, then packet by packet.
Contestant
OurDecoder(const Workload& work)
{
    return [&](size_t user) {
        const Stopwatch stopwatch;
        const auto decoder =
            Decoder::Create(Decoding::ELIMINATION, work.field, work.packets, PACKET_SIZE);
        for (const Received& packet : work.received[user])
        {
            decoder->Add(packet.vector, packet.payload);
        }
        const double us = stopwatch.GetUs();
        Require(decoder->IsComplete() && HoldsSource(*decoder, work), "our decoder");
        return us;
    };
}

Contestant
PeerDecoder([[maybe_unused]] const Workload& rlnc)
{
#ifdef NC_HAVE_ISAL
    return [&, decoder = IsalDecoder(rlnc.packets, PACKET_SIZE)](size_t user) mutable {
        const Stopwatch stopwatch;
        decoder.Decode(rlnc.innovative[user]);
        const double us = stopwatch.GetUs();
        Require(HoldsSource(decoder, rlnc), "ISA-L");
        return us;
    };
#else
    return {};
#endif
}

Outcome
RaceCopy(const Workload& work)
{
    std::vector<uint8_t> copy(work.source.size());
    return Race("copy", 1, 200, [&](size_t) {
        const Stopwatch stopwatch;
        std::memcpy(copy.data(), work.source.data(), copy.size());
        const double us = stopwatch.GetUs();
        Require(copy == work.source, "memcpy");
        return us;
    });
}

void
RaceDecoders(std::vector<Outcome>& outcomes, size_t rounds)
{
    const auto race = [&](const std::string& name, const Workload& ours, const Workload& rlnc) {
        // Large generations take long enough for a few users and rounds to be steady.
        const bool large = ours.packets > 100;
        outcomes.push_back(Race(name,
                                large ? 2 : Workload::USERS,
                                large ? std::min<size_t>(rounds, 3) : rounds,
                                OurDecoder(ours),
                                "isa-l",
                                PeerDecoder(rlnc)));
    };
    const Workload rlnc("rlnc", 256, 96);
    outcomes.push_back(RaceCopy(rlnc));
    race("decode-gh", Workload("gh", 256, 96), rlnc);
    race("decode-rlnc", rlnc, rlnc);
    race("decode-hedged", Workload("hedged", 256, 96, 32), rlnc);
    race("decode-gh-sbes-gf2", Workload("gh-sbes", 2, 96), rlnc);
    race("decode-rlnc-gf2", Workload("rlnc", 2, 96), rlnc);
    race("decode-gh-gf65536", Workload("gh", 65536, 96), rlnc);
    race("decode-rlnc-gf65536", Workload("rlnc", 65536, 96), rlnc);
    for (const uint32_t packets : {16, 32, 256, 1024})
    {
        const Workload dense("rlnc", 256, packets);
        race("decode-gh-n" + std::to_string(packets), Workload("gh", 256, packets), dense);
        race("decode-rlnc-n" + std::to_string(packets), dense, dense);
    }
}

Outcome
RaceMultiplyAdd(const std::string& name, const Kernel& kernel, size_t rounds)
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
    return Race(name, 1, 10 * rounds, ours, "isa-l", peer);
}

Outcome
RaceHittingSets(uint32_t runs)
{
    std::vector<std::vector<PacketSet>> instances;
    for (uint32_t run = 0; run < runs; ++run)
    {
        const auto more = Workload("oh", 256, 96, 1, run).GetHittingSetInstances();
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
    return Race("hitting-set", instances.size(), 1, ours, "glpk", peer);
}

void
PrintTable(const std::vector<Outcome>& outcomes)
{
    std::cout << "Microseconds, with the " << ActiveKernel().name << " kernel\n"
              << std::left << std::setw(22) << "case" << std::right << std::setw(12) << "ours"
              << std::setw(8) << "peer" << std::setw(12) << "theirs" << std::setw(10) << "ratio"
              << '\n'
              << std::fixed;
    for (const auto& [name, oursUs, peer, peerUs] : outcomes)
    {
        std::cout << std::left << std::setw(22) << name << std::right
                  << std::setprecision(oursUs < 1 ? 4 : 1) << std::setw(12) << oursUs;
        if (!peer.empty())
        {
            std::cout << std::setw(8) << peer << std::setw(12) << peerUs << std::setprecision(2)
                      << std::setw(10) << peerUs / oursUs;
        }
        std::cout << '\n';
    }
}

int
Run(const cli::Flags& flags)
{
    const size_t rounds = flags.GetWhole("rounds", 1, 1000);
    const std::string& path = flags.GetText("csv");
    std::ofstream file;
    if (path != "-" && path != "none" && (file.open(path), !file))
    {
        flags.Refuse("csv", "cannot be written");
    }
#ifndef NC_HAVE_ISAL
    std::cerr << "ISA-L was not installed at build time, so it is skipped\n";
#endif
#ifndef NC_HAVE_GLPK
    std::cerr << "GLPK was not installed at build time, so it is skipped\n";
#endif

    std::vector<Outcome> outcomes;
    RaceDecoders(outcomes, rounds);
    outcomes.push_back(RaceMultiplyAdd("multiply-add", ActiveKernel(), rounds));
    for (const Kernel& kernel : AvailableKernels())
    {
        outcomes.push_back(
            RaceMultiplyAdd(std::string("multiply-add-") + kernel.name, kernel, rounds));
    }
    outcomes.push_back(RaceHittingSets(std::min<size_t>(rounds, 2)));

    if (path != "-")
    {
        PrintTable(outcomes);
    }
    if (path != "none")
    {
        std::ostream& csv = path == "-" ? std::cout : file;
        csv << "case,ours_us,peer,peer_us\n";
        for (const auto& [name, oursUs, peer, peerUs] : outcomes)
        {
            csv << name << ',' << oursUs << ',' << peer << ',';
            (peer.empty() ? csv : csv << peerUs) << '\n';
        }
        if (!csv.flush())
        {
            flags.Refuse("csv", "cannot be written");
        }
    }
    return 0;
}

} // namespace

int
main(int argc, char* argv[])
{
    return cli::Guard([&] {
        cli::Flags flags(__FILE__, "Time the coding arithmetic against ISA-L and GLPK.");
        flags.Add("rounds", "20", "How often each piece of work is timed");
        flags.Add("csv", "none", "A file for a row per case; - is standard output");
        flags.Parse(argc, argv);
        return Run(flags);
    });
}

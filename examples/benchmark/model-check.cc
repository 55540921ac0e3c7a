/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model-check.h"

#include "../../model/algebra/combination.h"
#include "../../model/protocol/stopwatch.h"

#include "ns3/coded-broadcast-processor.h"
#include "ns3/double.h"

#include <random>

namespace ns3::nc::benchmark
{
namespace
{

/// @return Figures::nsPerStep
double
TimeSteps()
{
    constexpr size_t REPEATS = 1001; // Odd, so that the sum is one product.
    std::vector<uint8_t> source(PACKET_SIZE);
    std::generate(source.begin(), source.end(), std::mt19937(1));
    uint8_t products[256];
    for (uint32_t byte = 0; byte < 256; ++byte)
    {
        products[byte] = Field::Get(256).Multiply(0x53, byte);
    }
    const Outcome outcome = Race(1, 40, [&](size_t) {
        volatile uint8_t target[PACKET_SIZE] = {}; // so that no compiler uses vector instructions
        const Stopwatch stopwatch;
        for (size_t repeat = 0; repeat < REPEATS; ++repeat)
        {
            for (size_t i = 0; i < PACKET_SIZE; ++i)
            {
                target[i] = target[i] ^ products[source[i]];
            }
        }
        const double us = stopwatch.GetUs();
        Require(target[PACKET_SIZE - 1] == products[source.back()], "the plain loop");
        return us;
    });
    return 1000 * outcome.oursUs / (REPEATS * PACKET_SIZE);
}

/// @return Figures::nsPerByte
double
TimeBytes()
{
    constexpr size_t SUMS = 2048;
    constexpr size_t PACKETS = 512;
    constexpr size_t TERMS = 16;
    std::mt19937 random(1);
    std::vector<uint8_t> rows(PACKETS * PACKET_SIZE);
    std::generate(rows.begin(), rows.end(), std::ref(random));
    std::vector<Term> terms(SUMS * TERMS);
    for (Term& term : terms)
    {
        term = {static_cast<uint16_t>(random() % PACKETS),
                static_cast<Element>(2 + random() % 254)};
    }
    Combination sum(RowArithmetic::Get(Field::Get(256)), PACKET_SIZE, TERMS);
    const Outcome outcome = Race(1, 40, [&](size_t) {
        const Stopwatch stopwatch;
        for (size_t i = 0; i < SUMS; ++i)
        {
            sum.Add(rows.data(), PACKET_SIZE, &terms[i * TERMS], &terms[i * TERMS] + TERMS);
            sum.WriteTo(&rows[i % PACKETS * PACKET_SIZE]);
        }
        return stopwatch.GetUs();
    });
    return 1000 * outcome.oursUs / (terms.size() * PACKET_SIZE);
}

/// The least figures that Measure() has seen.
Figures g_best{HUGE_VAL, HUGE_VAL};

/// Measure the figures again, and keep in \p figures those that are lower.
void
Measure(Figures& figures)
{
    const Figures now{TimeBytes(), TimeSteps()};
    for (Figures* least : {&figures, &g_best})
    {
        least->nsPerByte = std::min(least->nsPerByte, now.nsPerByte);
        least->nsPerStep = std::min(least->nsPerStep, now.nsPerStep);
    }
}

/**
 * Time some pieces of \p real work, each of which leaves its count in one of the \p works.
 * A shared machine changes its speed, so its figures are measured just before and after that.
 * @return the mean time of a piece, beside the time that a simulation gives to it
 */
Outcome
Check(const std::vector<Work>& works, size_t rounds, const Contestant& real)
{
    Figures figures{HUGE_VAL, HUGE_VAL};
    Measure(figures);
    Outcome outcome = Race(works.size(), rounds, real);
    Measure(figures);
    const auto processor = CreateObject<CodedBroadcastProcessor>();
    processor->SetAttribute("NsPerByte", DoubleValue(figures.nsPerByte));
    processor->SetAttribute("NsPerStep", DoubleValue(figures.nsPerStep));
    outcome.peer = "model";
    for (const Work& work : works)
    {
        outcome.peerUs += processor->GetTime(work).GetSeconds() * 1e6 / works.size();
    }
    return outcome;
}

} // namespace

Figures
GetFigures()
{
    for (int i = 0; i < 10; ++i)
    {
        Measure(g_best);
    }
    return g_best;
}

Outcome
CheckCoding(const Setting& setting, size_t rounds)
{
    std::vector<Work> works(1);
    uint64_t coded = 0;
    Outcome outcome = Check(works, rounds, [&](size_t) {
        const CodedBroadcastResult result = RunWithPayloads(setting);
        works[0] = result.encodeWork;
        coded = result.sent - setting.packets;
        return result.encodeUs.value();
    });
    outcome.peerUs /= coded;
    return outcome;
}

Outcome
CheckDecoding(const Setting& setting, size_t rounds)
{
    const Workload workload(setting);
    std::vector<Work> works(setting.IsLarge() && setting.scheme == "rlnc" ? 4 : USERS);
    return Check(works, rounds, [&](size_t user) { return workload.Decode(user, &works[user]); });
}

} // namespace ns3::nc::benchmark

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
    const Outcome outcome = Race(1, 200, [&](size_t) {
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
    constexpr size_t PACKETS = 256;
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
    const Outcome outcome = Race(1, 200, [&](size_t) {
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

/// @return the microseconds that a simulation gives to \p work, with this machine's figures
double
Simulate(const Work& work)
{
    const auto processor = CreateObject<CodedBroadcastProcessor>();
    processor->SetAttribute("NsPerByte", DoubleValue(GetFigures().nsPerByte));
    processor->SetAttribute("NsPerStep", DoubleValue(GetFigures().nsPerStep));
    return processor->GetTime(work).GetSeconds() * 1e6;
}

} // namespace

const Figures&
GetFigures()
{
    static const Figures figures{TimeBytes(), TimeSteps()};
    return figures;
}

Outcome
CheckCoding(const Setting& setting, size_t rounds)
{
    Work work;
    uint64_t coded = 0;
    Outcome outcome = Race(1, rounds, [&](size_t) {
        const CodedBroadcastResult result = RunWithPayloads(setting);
        work = result.encodeWork;
        coded = result.sent - setting.packets;
        return result.encodeUs.value();
    });
    return {outcome.oursUs, "model", Simulate(work) / coded};
}

Outcome
CheckDecoding(const Setting& setting, size_t rounds)
{
    const Workload workload(setting);
    std::vector<Work> works(setting.packets > 100 && setting.scheme == "rlnc" ? 4 : USERS);
    Outcome outcome = Race(works.size(), rounds, [&](size_t user) {
        return workload.Decode(user, &works[user]);
    });
    Work total;
    for (const Work& work : works)
    {
        total += work;
    }
    return {outcome.oursUs, "model", Simulate(total) / works.size()};
}

} // namespace ns3::nc::benchmark

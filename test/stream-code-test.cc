/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../model/decoders/sliding-decoder.h"
#include "../model/stream/report-desk.h"
#include "../model/wire/stream-headers.h"
#include "fixtures.h"
#include "plain-algebra.h"

#include "ns3/object-factory.h"
#include "ns3/packet.h"

#include <boost/math/distributions/binomial.hpp>
#include <set>

/**
 * @file
 * The algebra of a stream against textbook elimination, and its headers.
 */

namespace ns3::nc::test
{
namespace
{

constexpr uint32_t SYMBOLS = 40;

const Field&
GetField()
{
    return Field::Get(256);
}

/// Symbols of random sizes, and random combinations of them.
struct Source
{
    explicit Source(uint32_t seed)
        : random(seed)
    {
        for (uint32_t i = 0; i < SYMBOLS; ++i)
        {
            Symbol& symbol = symbols.emplace_back(seed % 2 ? 1 + random() % 200 : 150 + i % 3);
            std::generate(symbol.begin(), symbol.end(), std::ref(random));
        }
    }

    /// @return a combination of the symbols from \p first to \p end. Small factors often cancel.
    Row Draw(uint32_t first, uint32_t end)
    {
        Row row(SYMBOLS);
        std::generate(&row[first], row.data() + end, [this] { return random() % 3; });
        row[first + random() % (end - first)] = 1 + random() % 255;
        return row;
    }

    Symbol Combine(const Row& row) const
    {
        Symbol sum;
        for (uint32_t i = 0; i < SYMBOLS; ++i)
        {
            for (size_t byte = 0; row[i] != 0 && byte < symbols[i].size(); ++byte)
            {
                sum.resize(std::max(sum.size(), byte + 1));
                sum[byte] ^= GetField().Multiply(row[i], symbols[i][byte]);
            }
        }
        return sum;
    }

    std::mt19937 random;
    std::vector<Symbol> symbols;
};

Row
Unit(uint32_t symbol)
{
    return ToRow(CodingVector::Unit(symbol), SYMBOLS);
}

/// The textbook keeps every symbol for ever. Forgetting must lose nothing about the living ones.
void
DecodesAsSoonAsPossible()
{
    for (uint32_t seed = 0; seed < 12; ++seed)
    {
        const Context context(Text("seed ", seed));
        Source source(seed);
        const uint64_t base = seed % 3 == 0 ? 0 : (uint64_t{1} << 32) - 20;
        SlidingDecoder decoder(base);
        Matrix held;
        std::set<uint32_t> decoded;
        for (uint32_t end = 1; end <= SYMBOLS; end += source.random() % 3 > 0)
        {
            const uint32_t oldest = end - std::min(end, 4 + seed);
            decoder.Forget(base + oldest);
            const Row row = source.random() % 2 ? source.Draw(oldest, end) : Unit(end - 1);
            std::vector<SlidingDecoder::Known> known;
            NC_CHECK_EQ(decoder.Add(base, ToVector(row), source.Combine(row), known),
                        RaisesRank(GetField(), held, row));
            held.push_back(row);
            for (const auto& [number, bytes] : known)
            {
                Symbol expected = source.symbols.at(number - base);
                expected.resize(std::max(expected.size(), bytes->size()));
                NC_CHECK(*bytes == expected && decoded.insert(number - base).second);
            }
            Reduce(GetField(), held);
            for (uint32_t symbol = oldest; symbol < end; ++symbol)
            {
                NC_CHECK_EQ(decoded.count(symbol),
                            std::count(held.begin(), held.end(), Unit(symbol)));
            }
        }
    }
}

/// @return the report of a sink that has heard a part of the \p source, and in \p held what it
/// holds
StreamReport
Listen(Source& source, uint32_t user, Matrix& held)
{
    SlidingDecoder decoder(0);
    std::vector<SlidingDecoder::Known> known;
    for (uint32_t end = 1; end <= SYMBOLS; ++end)
    {
        if (const uint32_t lot = source.random() % 16; lot > 0)
        {
            held.push_back(lot < 4 ? source.Draw(end - std::min(end, 9U), end) : Unit(end - 1));
            decoder.Add(0, ToVector(held.back()), {}, known);
        }
    }
    decoder.Extend(SYMBOLS);
    StreamReport report;
    report.user = user;
    decoder.GetSystem().ForEach([&](uint64_t symbol, const SlidingSystem::Equation* equation) {
        report.lacking.push_back(
            {symbol, equation ? std::optional(equation->factors) : std::nullopt});
        return true;
    });
    Packet packet;
    packet.AddHeader(StreamReportHeader(report));
    StreamReportHeader header;
    NC_CHECK_EQ(packet.PeekHeader(header), packet.GetSize());
    return header.message;
}

void
AnswersAreSparseAndInnovative()
{
    constexpr uint32_t USERS = 5;
    for (uint32_t seed = 0; seed < 4; ++seed)
    {
        Source source(seed);
        StreamState state;
        state.reliable = true;
        state.round = MilliSeconds(10);
        state.births.resize(SYMBOLS);
        ReportDesk desk;
        std::vector<Matrix> held(USERS);
        size_t most = 0;
        for (uint32_t user = 0; user < USERS; ++user)
        {
            desk.Add(Listen(source, user, held[user]), state);
            most = std::max(most, SYMBOLS - Rank(GetField(), held[user]));
        }
        StreamNeeds needs = desk.Gather(state, SYMBOLS, [](uint32_t) { return true; });
        needs.most = SYMBOLS;
        const auto answers =
            ObjectFactory("ns3::nc::StreamHedged").Create<StreamScheme>()->Answer(needs);
        NC_CHECK(most > 1 && needs.first == 0);
        NC_CHECK_EQ(answers.size(), most);
        for (const CodingVector& answer : answers)
        {
            NC_CHECK_RANGE(answer.GetWeight(), 1, USERS);
            desk.NoteSent({0, answer}, 1, {});
            for (Matrix& rows : held)
            {
                const size_t before = Rank(GetField(), rows);
                rows.push_back(ToRow(answer, SYMBOLS));
                NC_CHECK_EQ(Rank(GetField(), rows), std::min<size_t>(before + 1, SYMBOLS));
            }
        }
        NC_CHECK_EQ(desk.CountWaiting(), 0);
    }
}

void
ShortfallsAreBinomial()
{
    for (const double loss : {0.01, 0.1, 0.5})
    {
        const auto chances = LossEstimate{loss}.GetShortfalls(20);
        NC_CHECK(chances.back() < 1e-6);
        for (size_t more = 0; more < chances.size(); ++more)
        {
            const double exact = 1 - cdf(boost::math::binomial(20 + more, loss), more);
            NC_CHECK_RANGE(chances[more], exact - 1e-6, exact + 1e-6);
        }
    }
    // Bursts with a mean length of 3, at a loss of 0.1, have a correlation of 17/27.
    NC_CHECK_RANGE((LossEstimate{0.1, 44.0 / 10}.GetRepeatRate()), 0.6666, 0.6667);
}

template <typename Message>
Bytes
Write(const Message& message)
{
    Packet packet;
    packet.AddHeader(StreamHeader<Message>(message));
    Bytes bytes(packet.GetSize());
    packet.CopyData(bytes.data(), bytes.size());
    return bytes;
}

/// The \p message must give these \p bytes. What else is accepted must be written back as it came.
template <typename Message>
void
CheckHeader(const Message& message, const Bytes& bytes)
{
    NC_CHECK(Write(message) == bytes);
    const auto read = [](Bytes some) {
        StreamHeader<Message> header;
        some.resize(Packet(some.data(), some.size()).PeekHeader(header));
        NC_CHECK(some.empty() || Write(header.message) == some);
        return some.size();
    };
    NC_CHECK_EQ(read(bytes), bytes.size());
    std::mt19937 random;
    for (size_t at = 1; at < bytes.size(); ++at)
    {
        NC_CHECK_EQ(read({bytes.begin(), bytes.begin() + at}), 0);
        for (int change = 0; change < 40; ++change)
        {
            Bytes changed = bytes;
            changed[at] = random();
            changed[random() % bytes.size()] ^= 1 << change % 8;
            read(changed);
        }
    }
}

/// The bytes are written out by hand from the manual.
void
Headers()
{
    StreamData
        data{StreamData::ANSWER, 0x0102, 0x0304, {0x05060708, false, 300}, 200, 190, 170, 100, 127};
    data.schedule = Schedule{180, {{190, 10}, {200, 30}}, 9, 2, 3, Schedule::Question{0, 7}, 4};
    data.first = 171;
    data.vector.Set(1, 0xaa);
    data.vector.Set(5, 1);
    CheckHeader(data,
                {0xcb, 0x1b, 1,    2,  3,  4,  5,  6, 7, 8, 0xac, 2, 0xc8, 1, 0xbe, 1,    30, 100,
                 127,  20,   0x32, 10, 10, 10, 20, 9, 2, 0, 7,    4, 29,   2, 1,    0xaa, 3,  1});
    data.kind = StreamData::REPAIR;
    data.schedule.reset();
    data.vector = CodingVector::Random(GetField(), 29, 0x0a0b0c0d);
    CheckHeader(data, {0xcb, 0x22, 1, 2,  3,   4,   5,  6,  7,  8,  0xac, 2, 0xc8,
                       1,    0xbe, 1, 30, 100, 127, 29, 29, 10, 11, 12,   13});

    const StreamReport report{0x0102,
                              0x0304,
                              9,
                              255,
                              true,
                              {0x05060708, 1, 3, 0, 2, 4, 5, 6, false},
                              {64, 7, 3},
                              8,
                              {{40}, {41}, {45, Bytes{0, 0xbb}}}};
    CheckHeader(report, {0xcc, 1,  1, 2, 3,  4, 9, 255, 5, 6,  7, 8, 1, 3,   2,
                         4,    10, 0, 6, 64, 7, 3, 8,   3, 80, 0, 7, 0, 0xbb});

    const Bytes bytes{0xee, 0xff};
    Symbol symbol = Piece{300, 0x01020304, 1, 3, 0, 2}.Pack(bytes.data());
    NC_CHECK(symbol == Symbol{5, 0xac, 2, 1, 2, 3, 4, 3, 1, 0xee, 0xff});
    NC_CHECK_EQ(Piece::Unpack(symbol).value().offset, 9);
    symbol.pop_back();
    NC_CHECK(!Piece::Unpack(symbol) && !Piece::Unpack({}));
}

Suite g_suite("coded-broadcast-stream-code",
              {{"a symbol is decoded exactly when elimination can", DecodesAsSoonAsPossible},
               {"answers are sparse, and innovative to every sink", AnswersAreSparseAndInnovative},
               {"the chance of being short is binomial", ShortfallsAreBinomial},
               {"headers have the manual's bytes, and survive damage", Headers}});

} // namespace
} // namespace ns3::nc::test

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Prints random valid messages in hexadecimal, one on each line. They have every form and every
 * optional field, and their numbers are often at their limits.
 */

#include "../../model/wire/rules.h"
#include "../../model/wire/stream-headers.h"
#include "hex.h"

#include "ns3/nc-headers.h"
#include "ns3/packet.h"

#include <iostream>
#include <random>

using namespace ns3;
using namespace ns3::nc;

namespace
{

std::mt19937_64 g_random(1);

bool
Toss()
{
    return g_random() % 2 == 0;
}

/// @return a number from \p least to \p most: one of these two, or one with any number of bits
uint64_t
Draw(uint64_t least, uint64_t most)
{
    const uint64_t choice = g_random() % 8;
    const uint64_t shift = g_random() % 64;
    return choice == 0   ? least
           : choice == 1 ? most
                         : least + (g_random() >> shift) % (most - least + 1);
}

Bytes
DrawBytes(size_t size)
{
    Bytes bytes(size);
    std::generate(bytes.begin(), bytes.end(), std::ref(g_random));
    return bytes;
}

CodingVector
DrawVector(uint32_t packets, uint32_t q)
{
    if (g_random() % 4 == 0)
    {
        return CodingVector::Random(Field::Get(q), packets, Draw(0, UINT32_MAX));
    }
    CodingVector vector;
    for (uint32_t left = Toss() ? Draw(0, 2) : Draw(0, 2 * packets); left > 0; --left)
    {
        const uint32_t packet = g_random() % packets;
        vector.Set(packet, Toss() ? 1 : Draw(1, q - 1));
    }
    return vector;
}

std::vector<uint32_t>
DrawSinks()
{
    std::vector<uint32_t> ids;
    uint64_t id = Draw(0, MAX_NODE_ID);
    for (uint32_t left = Draw(0, 12); left > 0 && id <= MAX_NODE_ID; --left)
    {
        ids.push_back(id);
        id += Toss() ? Draw(1, 9) : Draw(LIST_GAP - 1, LIST_GAP + 1);
    }
    return ids;
}

Poll
DrawPoll(const Layout& layout)
{
    Poll poll;
    poll.kind = Toss() ? Poll::ROUND : Poll::SAMPLE;
    poll.feedback = static_cast<Feedback>(Draw(FEEDBACK_ACK, FEEDBACK_DONE));
    poll.countdown = Draw(0, 7);
    poll.exhaustive = Toss();
    poll.generation = Draw(0, layout.GetGenerations() - 1);
    poll.pass = Draw(0, UINT16_MAX);
    poll.horizon = Draw(0, MAX_INDEX);
    poll.delayUs = Draw(0, UINT32_MAX);
    poll.slotUs = Draw(0, UINT32_MAX);
    poll.trimNs = poll.slotUs > 0 && Toss() ? Draw(1, 999) : 0;
    poll.users = DrawSinks();
    poll.confirmed = DrawSinks();
    return poll;
}

Data
DrawData()
{
    constexpr uint32_t orders[] = {2, 4, 16, 256, 65536, 3, 8, 17, 243};
    Data data;
    Layout& layout = data.layout;
    layout.fieldOrder = orders[g_random() % std::size(orders)];
    layout.packetSize = Field::Get(layout.fieldOrder).CarriesPayloads() ? Draw(0, 33) : 0;
    layout.packets = g_random() % 32 == 0 ? MAX_PACKETS : Toss() ? Draw(1, 40) : Draw(1, 257);
    layout.length =
        Draw(0, uint64_t{UINT32_MAX} * layout.packets * std::max(layout.packetSize, 1U));
    layout.decoding = static_cast<Decoding>(Draw(0, 3));
    data.transfer = Draw(0, UINT16_MAX);
    data.generation = Draw(0, layout.GetGenerations() - 1);
    data.index = Draw(0, MAX_INDEX - 1);
    data.checksum = Draw(0, UINT32_MAX);
    data.seal = Draw(0, UINT32_MAX);
    data.pass = Draw(0, UINT16_MAX);
    data.discovering = Toss();
    data.probe = g_random() % 8 == 0;
    data.vector = DrawVector(layout.GetPackets(data.generation), layout.fieldOrder);
    if (Toss())
    {
        data.stamp = Stamp{uint32_t(Draw(0, UINT32_MAX)), Toss(), Draw(0, INT64_MAX / 2)};
    }
    if (data.probe || Toss())
    {
        data.poll = DrawPoll(layout);
    }
    return data;
}

Echo
DrawEcho()
{
    Echo echo;
    echo.stampUs = Draw(0, UINT32_MAX);
    echo.heldUs = Draw(0, UINT32_MAX);
    echo.queueUs = Draw(0, UINT32_MAX);
    echo.spacingNs = Toss() ? Draw(1, MAX_SPACING_NS) : 0;
    echo.standingUs = Draw(0, echo.queueUs);
    echo.disorderUs = Draw(0, UINT32_MAX);
    echo.count = Draw(0, INT64_MAX / 2);
    echo.heard = Draw(0, UINT16_MAX);
    echo.probe = Toss();
    return echo;
}

Report
DrawReport()
{
    Report report;
    report.kind = static_cast<Report::Kind>(g_random() % (Report::ECHO + 1));
    report.transfer = Draw(0, UINT16_MAX);
    report.user = Draw(0, MAX_NODE_ID);
    report.content = Draw(0, UINT32_MAX);
    report.decoded = Draw(0, UINT32_MAX);
    report.life = Toss() ? Draw(1, INT64_MAX) : 0;
    if (Toss())
    {
        report.acceptFrom = Draw(0, UINT32_MAX);
        report.acceptEnd = Draw(0, UINT32_MAX);
    }
    report.echo = Toss() ? std::optional(DrawEcho()) : std::nullopt;
    report.generation = Draw(0, UINT32_MAX);
    report.pass = Draw(0, UINT16_MAX);
    report.horizon = Draw(0, Toss() ? 100 : MAX_INDEX);
    report.rank = Draw(0, MAX_PACKETS);
    report.heard = Draw(0, UINT32_MAX);
    const uint32_t bits = report.horizon - Report::WindowStart(report.horizon);
    report.held.resize((bits + 63) / 64);
    for (uint32_t left = std::min(bits, 20U); left > 0; --left)
    {
        const uint32_t bit = Draw(0, bits - 1);
        report.held[bit / 64] |= uint64_t{1} << bit % 64;
    }
    return report;
}

Schedule
DrawSchedule(uint64_t end)
{
    Schedule schedule;
    schedule.called = Draw(0, end);
    Schedule::Call last{schedule.called, 0};
    for (uint32_t left = Draw(0, MAX_CALLS); left > 0; --left)
    {
        last = {Draw(last.end, end), uint32_t(Draw(last.afterUs, MAX_STREAM_US))};
        schedule.calls.push_back(last);
    }
    schedule.roundUs = Draw(1, MAX_STREAM_US);
    schedule.spreadUs = Draw(0, MAX_STREAM_US);
    schedule.steepness = Draw(0, 15);
    schedule.moreUs = Draw(0, MAX_STREAM_US);
    if (Toss())
    {
        schedule.question = {uint32_t(Draw(0, UINT32_MAX)), uint32_t(Draw(0, MAX_NODE_ID))};
    }
    return schedule;
}

StreamData
DrawStreamData()
{
    StreamData data;
    data.kind = static_cast<StreamData::Kind>(g_random() % 4);
    const bool payload = data.kind != StreamData::PROBE;
    data.transfer = Draw(0, UINT16_MAX);
    data.source = Draw(0, UINT16_MAX);
    data.stamp = {uint32_t(Draw(0, UINT32_MAX)), false, Draw(payload, MAX_STREAM_NUMBER)};
    data.end = Draw(payload, MAX_STREAM_NUMBER);
    data.datagrams = Draw(0, MAX_STREAM_NUMBER);
    data.oldest = data.end - Draw(payload, std::min<uint64_t>(data.end, MAX_STREAM_WINDOW));
    data.oldestAgeUs = Draw(0, MAX_STREAM_US);
    data.lifeUs = Draw(0, MAX_STREAM_US);
    data.reliable = Toss();
    data.schedule = Toss() ? std::optional(DrawSchedule(data.end)) : std::nullopt;
    if (data.kind == StreamData::REPAIR || data.kind == StreamData::ANSWER)
    {
        data.first = Draw(data.oldest, data.end - 1);
        const uint32_t span = Draw(1, std::min<uint64_t>(data.end - data.first, MAX_SPAN));
        while (data.vector.Get(span - 1) == 0)
        {
            data.vector = DrawVector(span, 256);
        }
    }
    return data;
}

Symbol
DrawSymbol()
{
    Piece piece;
    piece.datagram = Draw(0, MAX_STREAM_NUMBER);
    piece.birthUs = Draw(0, UINT32_MAX);
    piece.pieces = Toss() ? 1 : Draw(2, MAX_DATAGRAM_SIZE);
    piece.index = Draw(0, piece.pieces - 1);
    piece.size = Draw(0, 70);
    return piece.Pack(DrawBytes(piece.size).data());
}

StreamReport
DrawStreamReport()
{
    StreamReport report;
    report.transfer = Draw(0, UINT16_MAX);
    report.source = Draw(0, UINT16_MAX);
    report.user = Draw(0, MAX_NODE_ID);
    report.number = Draw(0, UINT8_MAX);
    report.repeated = Toss();
    report.echo = DrawEcho();
    report.losses.packets = Draw(0, LOSS_SAMPLE);
    report.losses.lost = Draw(0, report.losses.packets);
    report.losses.bursts = Draw(report.losses.lost > 0, report.losses.lost);
    report.earlyUs = Draw(0, MAX_STREAM_US);
    uint64_t symbol = Draw(0, MAX_STREAM_NUMBER);
    const uint64_t last = symbol + MAX_STREAM_WINDOW - 1;
    for (uint32_t left = Draw(0, 10), free = 0; left > 0 && symbol <= last; --left)
    {
        StreamReport::Lack lack{symbol};
        if (free > 0 && Toss())
        {
            lack.factors = DrawBytes(free);
            lack.factors->back() = Draw(1, UINT8_MAX);
        }
        free += !lack.factors;
        report.lacking.push_back(lack);
        symbol = 1 + Draw(symbol, std::max(symbol, last - 1));
    }
    return report;
}

void
Print(const Header& header, const Bytes& payload = {})
{
    Packet packet;
    packet.AddHeader(header);
    std::cout << ToHex(packet) << ToHex(payload) << '\n';
}

} // namespace

int
main()
{
    for (int round = 0; round < 200; ++round)
    {
        for (const Data& data : {DrawData(), DrawData()})
        {
            Print(DataHeader(data), DrawBytes(data.probe ? 0 : data.layout.GetPayloadSize()));
        }
        Print(ReportHeader(DrawReport()));
        const StreamData data = DrawStreamData();
        Print(StreamDataHeader(data), data.kind == StreamData::PROBE ? Bytes() : DrawSymbol());
        Print(StreamReportHeader(DrawStreamReport()));
    }
    return 0;
}

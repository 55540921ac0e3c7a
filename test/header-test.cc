/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "fixtures.h"

#include "ns3/nc-headers.h"
#include "ns3/packet.h"

namespace ns3::nc::test
{
namespace
{

Bytes
Serialize(const Header& header)
{
    Packet packet;
    packet.AddHeader(header);
    Bytes bytes(packet.GetSize());
    packet.CopyData(bytes.data(), bytes.size());
    return bytes;
}

uint32_t
Parse(const Bytes& bytes, Header& header)
{
    return bytes.empty() ? Packet().PeekHeader(header)
                         : Packet(bytes.data(), bytes.size()).PeekHeader(header);
}

/// Check that \p header is written as \p bytes, read back from them, and refused if cut short.
template <typename Kind>
void
CheckWire(const Kind& header, const Bytes& bytes)
{
    const Context context(Text(header));
    NC_CHECK(Serialize(header) == bytes);
    Kind parsed;
    NC_CHECK_EQ(Parse(bytes, parsed), bytes.size());
    NC_CHECK_EQ(Text(parsed), Text(header));
    NC_CHECK(Serialize(parsed) == bytes);
    for (size_t size = 0; size < bytes.size(); ++size)
    {
        NC_CHECK_EQ(Parse(Bytes(bytes.begin(), bytes.begin() + size), parsed), 0);
    }
}

Data
Sample(const CodingVector& vector)
{
    return {0x0102, {1000, 10, 8, 256}, 3, 130, 0xa1b2c3d4, false, vector, {}, 0x05060708, 0x090a};
}

/// @return the bytes of Sample() with these \p flags and this \p tail
Bytes
SampleBytes(uint8_t flags, const Bytes& tail)
{
    Bytes bytes = {0xcd, flags, 1,    2,    0xe8, 7, 10, 8, 0x80, 2, 3, 0x82,
                   1,    0xa1,  0xb2, 0xc3, 0xd4, 5, 6,  7, 8,    9, 10};
    std::copy(tail.begin(), tail.end(), std::back_inserter(bytes));
    return bytes;
}

void
DataBytes()
{
    CodingVector vector = CodingVector::Unit(5);
    CheckWire(DataHeader(Sample(vector)), SampleBytes(0, {5}));
    vector.Set(1, 9);
    CheckWire(DataHeader(Sample(vector)), SampleBytes(1, {2, 1, 9, 5, 1}));
    NC_CHECK_EQ(Text(DataHeader(Sample(vector))),
                "transfer=258 length=1000 N=8 q=256 generation=3 index=130 vector=9*p1+p5");
    vector.Set(2, 200);
    vector.Set(7, 3);
    CheckWire(DataHeader(Sample(vector)), SampleBytes(2, {0, 9, 200, 0, 0, 1, 0, 3}));
    CheckWire(DataHeader(Sample(CodingVector::Random(Field::Get(256), 8, 0x11223344))),
              SampleBytes(3, {0x11, 0x22, 0x33, 0x44}));

    Data data = Sample(CodingVector::Unit(5));
    data.layout.decoding = Decoding::INSTANT;
    data.discovering = true;
    data.poll = Poll{2, 40, FEEDBACK_CUMULATIVE, {7, 8, 16}, 300, 100, 0x0b0c};
    CheckWire(DataHeader(data),
              SampleBytes(0x38, {5, 2, 2, 11, 12, 40, 0xac, 2, 100, 2, 7, 3, 2, 0, 0}));

    data.poll->countdown = 5;
    data.poll->trimNs = 130;
    data.stamp = Stamp{0x01020304, true, 3};
    CheckWire(DataHeader(data), SampleBytes(0xb8, {1,    2, 3,   4,    7, 5, 0x56, 2, 11, 12, 40,
                                                   0xac, 2, 100, 0x82, 1, 2, 7,    3, 2,  0,  0}));

    Data sample = Sample(CodingVector::Unit(5));
    sample.poll = Poll{0, 0, FEEDBACK_CUMULATIVE, {7, 9, 300}, 3, 100};
    sample.poll->kind = Poll::SAMPLE;
    sample.poll->confirmed = {8, 10};
    CheckWire(DataHeader(sample),
              SampleBytes(0x10, {5, 0x20, 3, 100, 1, 7, 5, 1, 0xac, 2, 1, 0, 1, 8, 5, 0}));

    Data probe = Sample({});
    probe.probe = true;
    probe.poll = Poll{2, 40, FEEDBACK_CUMULATIVE, {}, 1, 100, 0x0b0c, true};
    CheckWire(DataHeader(probe), SampleBytes(0x50, {0x82, 2, 11, 12, 40, 1, 100, 0, 0}));
}

void
ReportBytes()
{
    CheckWire(ReportHeader({1, Report::HELLO, 300, 0, 0, 0, 0, {}}),
              {0xce, 0, 0, 1, 0xac, 2, 0, 0, 0, 0, 0});
    CheckWire(ReportHeader({1, Report::ACK, 5, 2, 10, 7, 0, {}, 0x0809, 0xa1b2c3d4, 1}),
              {0xce, 1, 0, 1, 5, 0xa1, 0xb2, 0xc3, 0xd4, 1, 2, 8, 9, 10, 7});
    CheckWire(ReportHeader({1, Report::STATE, 5, 2, 10, 3, 4, {0x285}, 6, 7}),
              {0xce, 2, 0, 1, 5, 0, 0, 0, 7, 0, 2, 0, 6, 10, 3, 4, 0x85, 2});
    CheckWire(ReportHeader({1, Report::DONE, 5, UINT32_MAX, 0, 0, 0, {}, 0, 7, 0, 129, 3, 11}),
              {0xce, 0x33, 0, 1, 5, 0, 0, 0, 7, 0, 0x81, 1, 3, 11, 0xff, 0xff, 0xff, 0xff, 0x0f});
    Report echo{1, Report::ECHO, 5, 0, 0, 0, 0, {}};
    echo.echo = Echo{0x01020304, 6, 129, 0, 8, 9, 10, 0x0b0c, true};
    CheckWire(ReportHeader(echo),
              {0xce, 0x44, 0, 1, 5, 0, 0, 0, 0, 0, 1, 2, 3, 4, 6, 0x81, 1, 8, 9, 21, 11, 12});
    echo.echo->spacingNs = 7;
    CheckWire(ReportHeader(echo),
              {0xce, 0xc4, 0, 1, 5, 0, 0, 0, 0, 0, 1, 2, 3, 4, 6, 0x81, 1, 8, 9, 21, 11, 12, 7});
}

void
VectorsSurvive()
{
    std::mt19937 random(13);
    for (const uint32_t q : {2, 3, 4, 8, 16, 251, 256, 65536})
    {
        for (const uint32_t n : {1, 7, 33, 257, 2048})
        {
            for (const uint32_t terms : {0U, 1U, 3U, n / 3, 2 * n})
            {
                Data data = Sample({});
                data.layout = {uint64_t{UINT32_MAX} * n, 0, n, q};
                data.generation = UINT32_MAX - 1;
                data.index = INT32_MAX;
                for (uint32_t i = 0; i < terms; ++i)
                {
                    data.vector.Set(random() % n, random() % q);
                }
                DataHeader parsed;
                NC_CHECK(Parse(Serialize(DataHeader(data)), parsed) > 0);
                NC_CHECK_EQ(parsed.Get().vector, data.vector);
                NC_CHECK_EQ(parsed.Get().generation, data.generation);
            }
        }
    }
}

void
OutOfRange()
{
    DataHeader header;
    const std::pair<size_t, uint8_t> changes[] = {
        {0, 0xce}, // the magic
        {1, 0x80}, // a stamp that is not there
        {7, 0},    // N
        {8, 0x81}, // q = 257
        {10, 13},  // a generation past the end
        {12, 0},   // a number that is not in its shortest form
        {23, 8},   // a packet past N
    };
    for (const auto& [place, value] : changes)
    {
        Bytes bytes = SampleBytes(0, {5});
        bytes[place] = value;
        NC_CHECK_EQ(Parse(bytes, header), 0);
    }
    NC_CHECK_EQ(Parse(SampleBytes(1, {2, 5, 1, 1, 9}), header), 0);          // out of order
    NC_CHECK_EQ(Parse(SampleBytes(1, {0xff, 0xff, 0xff, 0x7f}), header), 0); // a huge count
    NC_CHECK(Parse(SampleBytes(0x10, {5, 0x20, 1, 1, 1, 7, 1, 0, 0}), header) > 0);
    NC_CHECK_EQ(Parse(SampleBytes(0x10, {5, 0x20, 1, 1, 1, 7, 2, 0, 0}), header),
                0); // no first sink
    NC_CHECK_EQ(Parse(SampleBytes(0x10, {5, 0x20, 1, 1, 1, 7, 1, 1, 9, 1, 0, 0}), header),
                0);                                       // too near
    NC_CHECK_EQ(Parse(SampleBytes(0x40, {}), header), 0); // a probe without a poll
    ReportHeader report;
    NC_CHECK_EQ(Parse({0xce, 5, 0, 1, 5, 0, 0, 0, 7, 0, 2}, report), 0);
    NC_CHECK_EQ(Parse({0xce, 2, 0, 1, 5, 0, 0, 0, 7, 0, 2, 0, 6, 10, 3, 4, 0x85, 4}, report),
                0); // a bit past the horizon
}

Suite g_suite("coded-broadcast-header",
              {{"data headers against fixed bytes", DataBytes},
               {"reports against fixed bytes", ReportBytes},
               {"vectors of every shape, and the largest counters", VectorsSurvive},
               {"values out of range are refused", OutOfRange}});

} // namespace
} // namespace ns3::nc::test

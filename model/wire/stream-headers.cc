/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-headers.h"

#include "echo-fields.h"
#include "rules.h"

namespace ns3::nc
{
namespace
{

constexpr uint8_t DATA_MAGIC = 0xcb;
constexpr uint8_t REPORT_MAGIC = 0xcc;

// Added to the kind of a data packet.
constexpr uint8_t KIND = 0x03;
constexpr uint8_t RELIABLE = 0x04;
constexpr uint8_t HAS_SCHEDULE = 0x08;
constexpr uint8_t HAS_QUESTION = 0x10;
constexpr uint8_t HAS_SEED = 0x20;

bool
IsCoded(const StreamData& data)
{
    return data.kind == StreamData::REPAIR || data.kind == StreamData::ANSWER;
}

void
WriteSchedule(WireWriter& out, const StreamData& data)
{
    const Schedule& schedule = *data.schedule;
    out.Varint(data.end - schedule.called);
    out.Fixed(schedule.steepness << 4 | schedule.calls.size(), 1);
    Schedule::Call last{schedule.called, 0};
    for (const Schedule::Call& call : schedule.calls)
    {
        out.Varint(call.end - last.end);
        out.Varint(call.afterUs - last.afterUs);
        last = call;
    }
    out.Varint(schedule.roundUs);
    out.Varint(schedule.spreadUs);
    if (schedule.question)
    {
        out.Varint(schedule.question->modulus);
        out.Varint(schedule.question->residue);
    }
    if (data.kind == StreamData::ANSWER)
    {
        out.Varint(schedule.moreUs);
    }
}

void
ReadSchedule(WireReader& in, StreamData& data, bool hasQuestion)
{
    Schedule& schedule = data.schedule.emplace();
    schedule.called = data.end - in.Varint(data.end);
    const uint32_t both = in.Fixed(1);
    schedule.steepness = both >> 4;
    Schedule::Call last{schedule.called, 0};
    while (schedule.calls.size() < both % 16 && in.Require(both % 16 <= MAX_CALLS))
    {
        last.end += in.Varint(data.end - last.end);
        last.afterUs += in.Varint(MAX_STREAM_US - last.afterUs);
        schedule.calls.push_back(last);
    }
    schedule.roundUs = in.Varint(MAX_STREAM_US);
    schedule.spreadUs = in.Varint(MAX_STREAM_US);
    in.Require(schedule.roundUs > 0);
    if (hasQuestion)
    {
        const uint32_t modulus = in.Varint(UINT32_MAX);
        schedule.question = {modulus, static_cast<uint32_t>(in.Varint(MAX_NODE_ID))};
    }
    schedule.moreUs = data.kind == StreamData::ANSWER ? in.Varint(MAX_STREAM_US) : 0;
}

void
WriteVector(WireWriter& out, const StreamData& data)
{
    out.Varint(data.end - data.first);
    if (const auto seed = data.vector.GetSeed())
    {
        out.Varint((data.vector.end() - 1)->packet + 1);
        out.Fixed(*seed, 4);
        return;
    }
    out.Varint(data.vector.GetWeight());
    uint32_t next = 0;
    for (const auto& [packet, coefficient] : data.vector)
    {
        out.Varint(packet - next);
        out.Fixed(coefficient, 1);
        next = packet + 1;
    }
}

void
ReadVector(WireReader& in, StreamData& data, bool hasSeed)
{
    data.first = data.end - in.Varint(data.end - data.oldest);
    const uint32_t span = std::min<uint64_t>(data.end - data.first, MAX_SPAN);
    const uint32_t count = in.Varint(span);
    if (hasSeed)
    {
        data.vector = CodingVector::Random(GetStreamField(), count, in.Fixed(4));
    }
    for (uint32_t term = 0, next = 0; !hasSeed && term < count && in.Require(next < span); ++term)
    {
        next += in.Varint(span - 1 - next);
        data.vector.Set(next++, in.Fixed(1));
    }
    in.Require(count > 0 &&
               (hasSeed ? data.vector.Get(count - 1) != 0 : data.vector.GetWeight() == count));
}

void
Write(WireWriter& out, const StreamData& data)
{
    out.Fixed(DATA_MAGIC, 1);
    out.Fixed(data.kind | (data.reliable ? RELIABLE : 0) | (data.schedule ? HAS_SCHEDULE : 0) |
                  (data.schedule && data.schedule->question ? HAS_QUESTION : 0) |
                  (IsCoded(data) && data.vector.GetSeed() ? HAS_SEED : 0),
              1);
    out.Fixed(data.transfer, 2);
    out.Fixed(data.source, 2);
    out.Fixed(data.stamp.us, 4);
    out.Varint(data.stamp.count);
    out.Varint(data.end);
    out.Varint(data.datagrams);
    out.Varint(data.end - data.oldest);
    out.Varint(data.oldestAgeUs);
    out.Varint(data.lifeUs);
    if (data.schedule)
    {
        WriteSchedule(out, data);
    }
    if (IsCoded(data))
    {
        WriteVector(out, data);
    }
}

void
Read(WireReader& in, StreamData& data)
{
    in.Require(in.Fixed(1) == DATA_MAGIC);
    const uint32_t flags = in.Fixed(1);
    data.kind = static_cast<StreamData::Kind>(flags & KIND);
    data.reliable = flags & RELIABLE;
    in.Require(flags < 2 * HAS_SEED && (IsCoded(data) || !(flags & HAS_SEED)) &&
               ((flags & HAS_SCHEDULE) || !(flags & HAS_QUESTION)));
    data.transfer = in.Fixed(2);
    data.source = in.Fixed(2);
    data.stamp.us = in.Fixed(4);
    data.stamp.count = in.Varint(MAX_STREAM_NUMBER);
    data.end = in.Varint(MAX_STREAM_NUMBER);
    data.datagrams = in.Varint(MAX_STREAM_NUMBER);
    data.oldest = data.end - in.Varint(std::min<uint64_t>(data.end, MAX_STREAM_WINDOW));
    data.oldestAgeUs = in.Varint(MAX_STREAM_US);
    data.lifeUs = in.Varint(MAX_STREAM_US);
    in.Require(data.kind == StreamData::PROBE || (data.stamp.count > 0 && data.oldest < data.end));
    if (flags & HAS_SCHEDULE)
    {
        ReadSchedule(in, data, flags & HAS_QUESTION);
    }
    if (IsCoded(data))
    {
        ReadVector(in, data, flags & HAS_SEED);
    }
    else if (data.kind == StreamData::SYMBOL)
    {
        data.first = data.end - 1;
        data.vector = CodingVector::Unit(0);
    }
}

void
Print(std::ostream& os, const StreamData& data)
{
    constexpr const char* kinds[] = {"probe", "symbol", "repair", "answer"};
    os << kinds[data.kind] << " transfer=" << data.transfer << " oldest=" << data.oldest
       << " end=" << data.end;
    if (IsCoded(data))
    {
        os << " first=" << data.first << " weight=" << data.vector.GetWeight();
    }
}

void
Write(WireWriter& out, const StreamReport& report)
{
    out.Fixed(REPORT_MAGIC, 1);
    out.Fixed(report.repeated, 1);
    out.Fixed(report.transfer, 2);
    out.Fixed(report.source, 2);
    out.Varint(report.user);
    out.Fixed(report.number, 1);
    WriteEcho(out, report.echo);
    out.Fixed(report.losses.packets, 1);
    out.Fixed(report.losses.lost, 1);
    out.Fixed(report.losses.bursts, 1);
    out.Varint(report.earlyUs);
    out.Varint(report.lacking.size());
    uint64_t next = 0;
    for (const auto& [symbol, factors] : report.lacking)
    {
        out.Varint((symbol - next) << 1 | factors.has_value());
        for (size_t i = 0; factors && i < factors->size(); ++i)
        {
            out.Fixed((*factors)[i], 1);
        }
        next = symbol + 1;
    }
}

void
Read(WireReader& in, StreamReport& report)
{
    in.Require(in.Fixed(1) == REPORT_MAGIC);
    const uint32_t flags = in.Fixed(1);
    in.Require(flags <= 1);
    report.repeated = flags;
    report.transfer = in.Fixed(2);
    report.source = in.Fixed(2);
    report.user = in.Varint(MAX_NODE_ID);
    report.number = in.Fixed(1);
    report.echo = ReadEcho(in);
    auto& [packets, lost, bursts] = report.losses;
    packets = in.Fixed(1);
    lost = in.Fixed(1);
    bursts = in.Fixed(1);
    in.Require(packets <= LOSS_SAMPLE && lost <= packets && bursts <= lost &&
               (bursts > 0) == (lost > 0));
    report.earlyUs = in.Varint(MAX_STREAM_US);
    const size_t count = in.Varint(MAX_SPAN);
    size_t free = 0;
    for (uint64_t next = 0; report.lacking.size() < count && in.GetSize() > 0;)
    {
        const uint64_t code = in.Varint(2 * MAX_STREAM_NUMBER);
        auto& [symbol, factors] = report.lacking.emplace_back(StreamReport::Lack{next + code / 2});
        next = symbol + 1;
        in.Require(symbol - report.lacking[0].symbol < MAX_STREAM_WINDOW);
        if (code % 2 == 0)
        {
            ++free;
            continue;
        }
        std::generate_n(factors.emplace(free).begin(), free, [&] { return in.Fixed(1); });
        in.Require(std::any_of(factors->begin(), factors->end(), [](auto f) { return f != 0; }));
    }
}

void
Print(std::ostream& os, const StreamReport& report)
{
    os << "report transfer=" << report.transfer << " user=" << report.user
       << " lacking=" << report.lacking.size();
}

} // namespace

template <typename Message>
TypeId
StreamHeader<Message>::GetTypeId()
{
    constexpr bool DATA = std::is_same_v<Message, StreamData>;
    static TypeId tid = TypeId(DATA ? "ns3::nc::StreamDataHeader" : "ns3::nc::StreamReportHeader")
                            .SetParent<Header>()
                            .SetGroupName("CodedBroadcast")
                            .template AddConstructor<StreamHeader>();
    return tid;
}

template <typename Message>
TypeId
StreamHeader<Message>::GetInstanceTypeId() const
{
    return GetTypeId();
}

template <typename Message>
uint32_t
StreamHeader<Message>::GetSerializedSize() const
{
    WireWriter out;
    Write(out, message);
    return out.GetSize();
}

template <typename Message>
void
StreamHeader<Message>::Serialize(Buffer::Iterator start) const
{
    WireWriter out(start);
    Write(out, message);
}

template <typename Message>
uint32_t
StreamHeader<Message>::Deserialize(Buffer::Iterator start)
{
    WireReader in(start);
    Message read;
    Read(in, read);
    if (in.GetSize() > 0)
    {
        message = std::move(read);
    }
    return in.GetSize();
}

template <typename Message>
void
StreamHeader<Message>::Print(std::ostream& os) const
{
    nc::Print(os, message);
}

template class StreamHeader<StreamData>;
template class StreamHeader<StreamReport>;

NS_OBJECT_ENSURE_REGISTERED(StreamDataHeader);
NS_OBJECT_ENSURE_REGISTERED(StreamReportHeader);

} // namespace ns3::nc

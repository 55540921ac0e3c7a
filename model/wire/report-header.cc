/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "echo-fields.h"
#include "nc-headers.h"
#include "rules.h"

namespace ns3::nc
{
namespace
{

constexpr uint8_t MAGIC = 0xce;

// Added to the kind. Most reports leave these fields out.
constexpr uint8_t HAS_LIFE = 0x10;
constexpr uint8_t HAS_ROOM = 0x20;
constexpr uint8_t HAS_ECHO = 0x40;
constexpr uint8_t HAS_SPACING = 0x80;

uint32_t
CountBits(const Report& report)
{
    return report.horizon - Report::WindowStart(report.horizon);
}

uint32_t
Write(WireWriter out, const Report& report)
{
    const bool limited = report.acceptEnd < UINT32_MAX || report.acceptFrom > 0;
    const bool spaced = report.echo && report.echo->spacingNs > 0;
    out.Fixed(MAGIC, 1);
    out.Fixed(report.kind | (report.life > 0 ? HAS_LIFE : 0) | (limited ? HAS_ROOM : 0) |
                  (report.echo ? HAS_ECHO : 0) | (spaced ? HAS_SPACING : 0),
              1);
    out.Fixed(report.transfer, 2);
    out.Varint(report.user);
    out.Fixed(report.content, 4);
    out.Varint(report.decoded);
    if (report.life > 0)
    {
        out.Varint(report.life);
    }
    if (limited)
    {
        out.Varint(report.acceptFrom);
        out.Varint(report.acceptEnd);
    }
    if (report.echo)
    {
        WriteEcho(out, *report.echo);
    }
    if (spaced)
    {
        out.Varint(report.echo->spacingNs);
    }
    if (HasSubject(report))
    {
        out.Varint(report.generation);
    }
    if (HasRank(report))
    {
        out.Fixed(report.pass, 2);
        out.Varint(report.horizon);
        out.Varint(report.rank);
    }
    if (report.kind == Report::STATE)
    {
        out.Varint(report.heard);
        for (uint32_t bit = 0; bit < CountBits(report); bit += 8)
        {
            out.Fixed(report.held.at(bit / 64) >> bit % 64 & 255, 1);
        }
    }
    return out.GetSize();
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(ReportHeader);

TypeId
ReportHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::nc::ReportHeader")
                            .SetParent<Header>()
                            .SetGroupName("CodedBroadcast")
                            .AddConstructor<ReportHeader>();
    return tid;
}

TypeId
ReportHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

ReportHeader::ReportHeader(Report report)
    : m_report(std::move(report))
{
}

const Report&
ReportHeader::Get() const
{
    return m_report;
}

uint32_t
ReportHeader::GetSerializedSize() const
{
    return Write(WireWriter(), m_report);
}

void
ReportHeader::Serialize(Buffer::Iterator start) const
{
    Write(WireWriter(start), m_report);
}

uint32_t
ReportHeader::Deserialize(Buffer::Iterator start)
{
    WireReader in(start);
    Report report;
    in.Require(in.Fixed(1) == MAGIC);
    const uint32_t kind = in.Fixed(1);
    report.kind = static_cast<Report::Kind>(kind & 0xf);
    in.Require(report.kind <= Report::ECHO);
    report.transfer = in.Fixed(2);
    report.user = in.Varint(MAX_NODE_ID);
    report.content = in.Fixed(4);
    report.decoded = in.Varint(UINT32_MAX);
    if (kind & HAS_LIFE)
    {
        report.life = in.Varint(INT64_MAX);
        in.Require(report.life > 0);
    }
    if (kind & HAS_ROOM)
    {
        report.acceptFrom = in.Varint(UINT32_MAX);
        report.acceptEnd = in.Varint(UINT32_MAX);
        in.Require(report.acceptEnd < UINT32_MAX || report.acceptFrom > 0);
    }
    if (kind & HAS_ECHO)
    {
        report.echo = ReadEcho(in);
    }
    if ((kind & HAS_SPACING) && in.Require(report.echo.has_value()))
    {
        report.echo->spacingNs = in.Varint(MAX_SPACING_NS);
        in.Require(report.echo->spacingNs > 0);
    }
    if (HasSubject(report))
    {
        report.generation = in.Varint(UINT32_MAX);
    }
    if (HasRank(report))
    {
        report.pass = in.Fixed(2);
        report.horizon = in.Varint(MAX_INDEX);
        report.rank = in.Varint(MAX_PACKETS);
    }
    if (report.kind == Report::STATE)
    {
        report.heard = in.Varint(UINT32_MAX);
        const uint32_t bits = CountBits(report);
        report.held.resize((bits + 63) / 64);
        for (uint32_t bit = 0; bit < bits; bit += 8)
        {
            const uint64_t byte = in.Fixed(1);
            in.Require(byte >> std::min(bits - bit, 8U) == 0);
            report.held[bit / 64] |= byte << bit % 64;
        }
    }
    if (in.GetSize() > 0)
    {
        m_report = std::move(report);
    }
    return in.GetSize();
}

void
ReportHeader::Print(std::ostream& os) const
{
    constexpr const char* kinds[] = {"hello", "ack", "state", "done", "echo"};
    os << kinds[m_report.kind] << " transfer=" << m_report.transfer << " user=" << m_report.user;
    if (HasSubject(m_report))
    {
        os << " generation=" << m_report.generation;
    }
    if (HasRank(m_report))
    {
        os << " horizon=" << m_report.horizon << " rank=" << m_report.rank;
    }
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "../algebra/packet-sets.h"
#include "nc-headers.h"
#include "rules.h"
#include "wire.h"

namespace ns3::nc
{
namespace
{

constexpr uint8_t MAGIC = 0xcd;

// The flags: bits 0 and 1 are the Form, bits 2 and 3 the Decoding.
constexpr uint8_t HAS_POLL = 0x10;
constexpr uint8_t DISCOVERING = 0x20;
constexpr uint8_t PROBE = 0x40;
constexpr uint8_t HAS_STAMP = 0x80;

// The first byte of a poll: bits 0 and 1 are the Feedback, bits 2 to 4 the countdown.
constexpr uint8_t IS_SAMPLE = 0x20;
constexpr uint8_t HAS_TRIM = 0x40;
constexpr uint8_t EXHAUSTIVE = 0x80;

/// How a coding vector travels.
enum Form : uint8_t
{
    INDEX,  ///< one packet, uncoded
    SPARSE, ///< a list of terms
    DENSE,  ///< every coefficient, packed
    SEED,   ///< see CodingVector::Random()
};

/// The encoding of the vectors of one generation.
class VectorFormat
{
  public:
    explicit VectorFormat(const Data& data)
        : m_packets(data.layout.GetPackets(data.generation)),
          m_order(data.layout.fieldOrder),
          m_packetBytes(m_packets > 256 ? 2 : 1),
          m_valueBytes(m_order == 2 ? 0 : (m_order > 256 ? 2 : 1))
    {
        while (uint32_t{1} << m_denseBits < m_order)
        {
            m_denseBits *= 2;
        }
    }

    /// @return the shortest form of \p vector; on a tie, the first in Form
    Form Choose(const CodingVector& vector) const
    {
        if (vector.GetWeight() == 1 && vector.begin()->coefficient == 1)
        {
            return INDEX;
        }
        const uint32_t sparse = (vector.GetWeight() < 128 ? 1 : 2) +
                                vector.GetWeight() * (m_packetBytes + m_valueBytes);
        const uint32_t dense = (m_packets * m_denseBits + 7) / 8;
        if (vector.GetSeed() && std::min(sparse, dense) > 4)
        {
            return SEED;
        }
        return sparse <= dense ? SPARSE : DENSE;
    }

    void Write(WireWriter& out, Form form, const CodingVector& vector) const
    {
        if (form == INDEX)
        {
            out.Fixed(vector.begin()->packet, m_packetBytes);
        }
        else if (form == SEED)
        {
            out.Fixed(*vector.GetSeed(), 4);
        }
        else if (form == SPARSE)
        {
            out.Varint(vector.GetWeight());
            for (const auto& [packet, coefficient] : vector)
            {
                out.Fixed(packet, m_packetBytes);
                out.Fixed(coefficient, m_valueBytes);
            }
        }
        else
        {
            const Term* term = vector.begin();
            for (uint32_t first = 0; first < m_packets; first += PerUnit())
            {
                uint32_t unit = 0;
                for (; term != vector.end() && term->packet < first + PerUnit(); ++term)
                {
                    unit |= term->coefficient << (term->packet - first) * m_denseBits;
                }
                out.Fixed(unit, (m_denseBits + 7) / 8);
            }
        }
    }

    CodingVector Read(WireReader& in, Form form) const
    {
        CodingVector vector;
        if (form == INDEX)
        {
            vector.Set(in.Fixed(m_packetBytes), 1);
        }
        else if (form == SEED)
        {
            vector = CodingVector::Random(Field::Get(m_order), m_packets, in.Fixed(4));
        }
        else if (form == SPARSE)
        {
            for (uint32_t left = in.Varint(m_packets), next = 0; left > 0; --left)
            {
                const uint32_t packet = in.Fixed(m_packetBytes);
                const Element coefficient = m_valueBytes > 0 ? in.Fixed(m_valueBytes) : 1;
                if (in.Require(packet >= next && coefficient != 0))
                {
                    vector.Set(packet, coefficient);
                }
                next = packet + 1;
            }
        }
        else
        {
            for (uint32_t first = 0; first < m_packets; first += PerUnit())
            {
                uint32_t unit = in.Fixed((m_denseBits + 7) / 8);
                for (uint32_t packet = first; unit != 0; ++packet, unit >>= m_denseBits)
                {
                    vector.Set(packet, unit & ((1 << m_denseBits) - 1));
                }
            }
        }
        in.Require(IsInRange(vector, m_packets, m_order) && Choose(vector) == form);
        return vector;
    }

  private:
    /// @return the dense coefficients in a byte, or in two bytes for GF(65536)
    uint32_t PerUnit() const
    {
        return std::max(8 / m_denseBits, 1U);
    }

    uint32_t m_packets;
    uint32_t m_order;
    uint32_t m_packetBytes;
    uint32_t m_valueBytes;
    uint32_t m_denseBits{1};
};

/// Write ascending node \p ids as bitmaps, each of which begins with its first member.
void
WriteList(WireWriter& out, const std::vector<uint32_t>& ids)
{
    const auto isGap = [](uint32_t id, uint32_t next) { return next - id >= LIST_GAP; };
    for (auto first = ids.begin(); first != ids.end();)
    {
        const auto last = std::min(std::adjacent_find(first, ids.end(), isGap), ids.end() - 1);
        out.Varint((*last - *first) / 8 + 1);
        out.Varint(*first);
        for (uint32_t base = *first; first <= last; base += 8)
        {
            uint32_t byte = 0;
            for (; first <= last && *first < base + 8; ++first)
            {
                byte |= 1 << (*first - base);
            }
            out.Fixed(byte, 1);
        }
    }
    out.Varint(0);
}

std::vector<uint32_t>
ReadList(WireReader& in)
{
    std::vector<uint32_t> ids;
    for (uint32_t left = MAX_LIST_BYTES; const uint32_t bytes = in.Varint(left); left -= bytes)
    {
        const uint32_t first = in.Varint(MAX_NODE_ID);
        in.Require(ids.empty() || first >= ids.back() + LIST_GAP);
        for (uint32_t place = 0; place < bytes; ++place)
        {
            const uint32_t byte = in.Fixed(1);
            in.Require((place > 0 || byte % 2 == 1) && (place + 1 < bytes || byte > 0));
            ForEachBit(byte, first + 8 * place, [&](uint32_t id) {
                in.Require(id == first || (!ids.empty() && id - ids.back() < LIST_GAP));
                ids.push_back(id);
            });
        }
    }
    return ids;
}

void
WritePoll(WireWriter& out, const Poll& poll)
{
    const bool sample = poll.kind == Poll::SAMPLE;
    out.Fixed((sample ? IS_SAMPLE : uint8_t{poll.feedback}) | poll.countdown << 2 |
                  (poll.trimNs > 0 ? HAS_TRIM : 0) | (poll.exhaustive ? EXHAUSTIVE : 0),
              1);
    if (!sample)
    {
        out.Varint(poll.generation);
        out.Fixed(poll.pass, 2);
        out.Varint(poll.horizon);
    }
    out.Varint(poll.delayUs);
    out.Varint(poll.slotUs);
    if (poll.trimNs > 0)
    {
        out.Varint(poll.trimNs);
    }
    WriteList(out, poll.users);
    WriteList(out, poll.confirmed);
}

Poll
ReadPoll(WireReader& in, const Layout& layout)
{
    Poll poll;
    const uint32_t kind = in.Fixed(1);
    poll.kind = kind & IS_SAMPLE ? Poll::SAMPLE : Poll::ROUND;
    poll.countdown = kind >> 2 & 7;
    poll.exhaustive = kind & EXHAUSTIVE;
    in.Require(((kind & 3) == 0) == (poll.kind == Poll::SAMPLE));
    if (poll.kind == Poll::ROUND)
    {
        poll.feedback = static_cast<Feedback>(kind & 3);
        poll.generation = in.Varint(layout.GetGenerations() - 1);
        poll.pass = in.Fixed(2);
        poll.horizon = in.Varint(MAX_INDEX);
    }
    poll.delayUs = in.Varint(UINT32_MAX);
    poll.slotUs = in.Varint(UINT32_MAX);
    if (kind & HAS_TRIM)
    {
        poll.trimNs = in.Varint(999);
        in.Require(poll.trimNs > 0 && poll.slotUs > 0);
    }
    poll.users = ReadList(in);
    poll.confirmed = ReadList(in);
    return poll;
}

uint32_t
Write(WireWriter out, const Data& data)
{
    const VectorFormat format(data);
    const Form form = data.probe ? INDEX : format.Choose(data.vector);
    out.Fixed(MAGIC, 1);
    out.Fixed(form | static_cast<uint8_t>(data.layout.decoding) << 2 | (data.poll ? HAS_POLL : 0) |
                  (data.discovering ? DISCOVERING : 0) | (data.probe ? PROBE : 0) |
                  (data.stamp ? HAS_STAMP : 0),
              1);
    out.Fixed(data.transfer, 2);
    out.Varint(data.layout.length);
    out.Varint(data.layout.packetSize);
    out.Varint(data.layout.packets);
    out.Varint(data.layout.fieldOrder);
    out.Varint(data.generation);
    out.Varint(data.index);
    out.Fixed(data.checksum, 4);
    out.Fixed(data.seal, 4);
    out.Fixed(data.pass, 2);
    if (data.stamp)
    {
        out.Fixed(data.stamp->us, 4);
        out.Varint(data.stamp->count << 1 | data.stamp->paced);
    }
    if (!data.probe)
    {
        format.Write(out, form, data.vector);
    }
    if (data.poll)
    {
        WritePoll(out, *data.poll);
    }
    return out.GetSize();
}

} // namespace

uint32_t
GetLargestSize(Data data)
{
    data.stamp = Stamp{0, false, UINT32_MAX};
    if (data.poll)
    {
        data.poll->delayUs = UINT32_MAX;
        data.poll->slotUs = UINT32_MAX >> 4; // A short slot with a trim takes fewer bytes.
    }
    return Write(WireWriter(), data);
}

NS_OBJECT_ENSURE_REGISTERED(DataHeader);

TypeId
DataHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::nc::DataHeader")
                            .SetParent<Header>()
                            .SetGroupName("CodedBroadcast")
                            .AddConstructor<DataHeader>();
    return tid;
}

TypeId
DataHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

DataHeader::DataHeader(Data data)
    : m_data(std::move(data))
{
}

const Data&
DataHeader::Get() const
{
    return m_data;
}

uint32_t
DataHeader::GetSerializedSize() const
{
    return Write(WireWriter(), m_data);
}

void
DataHeader::Serialize(Buffer::Iterator start) const
{
    Write(WireWriter(start), m_data);
}

uint32_t
DataHeader::Deserialize(Buffer::Iterator start)
{
    WireReader in(start);
    Data data;
    in.Require(in.Fixed(1) == MAGIC);
    const uint32_t flags = in.Fixed(1);
    data.layout.decoding = static_cast<Decoding>(flags >> 2 & 3);
    data.discovering = flags & DISCOVERING;
    data.probe = flags & PROBE;
    data.transfer = in.Fixed(2);
    data.layout.length = in.Varint(INT64_MAX);
    data.layout.packetSize = in.Varint(MAX_PACKET_SIZE);
    data.layout.packets = in.Varint(MAX_PACKETS);
    data.layout.fieldOrder = in.Varint(65536);
    if (!in.Require(!data.layout.FindFault()))
    {
        return 0;
    }
    data.generation = in.Varint(data.layout.GetGenerations() - 1);
    data.index = in.Varint(MAX_INDEX - 1);
    data.checksum = in.Fixed(4);
    data.seal = in.Fixed(4);
    data.pass = in.Fixed(2);
    if (flags & HAS_STAMP)
    {
        const uint32_t us = in.Fixed(4);
        const uint64_t count = in.Varint(INT64_MAX);
        data.stamp = Stamp{us, (count & 1) != 0, count >> 1};
    }
    if (data.probe)
    {
        in.Require((flags & 3) == INDEX && (flags & HAS_POLL) != 0);
    }
    else
    {
        data.vector = VectorFormat(data).Read(in, static_cast<Form>(flags & 3));
    }
    if (flags & HAS_POLL)
    {
        data.poll = ReadPoll(in, data.layout);
    }
    if (in.GetSize() > 0)
    {
        m_data = std::move(data);
    }
    return in.GetSize();
}

void
DataHeader::Print(std::ostream& os) const
{
    const Layout& layout = m_data.layout;
    os << "transfer=" << m_data.transfer << " length=" << layout.length << " N=" << layout.packets
       << " q=" << layout.fieldOrder << " generation=" << m_data.generation
       << " index=" << m_data.index << " vector=";
    if (m_data.probe)
    {
        os << "none";
    }
    else if (m_data.vector.GetSeed())
    {
        os << "seed:" << *m_data.vector.GetSeed();
    }
    else
    {
        os << m_data.vector;
    }
    if (const auto& poll = m_data.poll)
    {
        poll->kind == Poll::SAMPLE ? os << " poll=(sample"
                                   : os << " poll=(generation=" << poll->generation;
        os << " users=" << poll->users.size() << " in=" << poll->delayUs << "us)";
    }
}

} // namespace ns3::nc

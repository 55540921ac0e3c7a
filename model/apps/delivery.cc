/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "delivery.h"

#include <stdexcept>

namespace ns3::nc
{

void
Delivery::Begin(const Layout& layout)
{
    m_layout = layout;
    m_unknown = m_unchecked = Ranges(Range(0, layout.CountPackets()));
    m_found.clear();
    m_handedOn = 0;
    m_buffers = keepData || !inOrderTrace.IsEmpty();
    m_kept.clear();
    if (output)
    {
        output->Clear();
    }
}

Ranges::interval_type
Delivery::GetPackets(uint32_t generation) const
{
    const uint64_t first = uint64_t{generation} * m_layout->packets;
    return Range(first, first + m_layout->GetPackets(generation));
}

uint64_t
Delivery::GetOffset(uint64_t packet) const
{
    return std::min(packet * m_layout->packetSize, m_layout->length);
}

void
Delivery::Store(uint32_t generation, uint64_t offset, const uint8_t* bytes, size_t size)
{
    if (m_buffers)
    {
        Bytes& kept = m_kept[generation];
        kept.resize(m_layout->GetBytes(generation));
        std::copy_n(bytes, size, kept.begin() + (offset - m_layout->GetOffset(generation)));
    }
    if (output)
    {
        output->Write(offset, bytes, size);
    }
}

Delivery::News
Delivery::FindNews(uint32_t generation, Decoder& decoder, bool timed)
{
    const auto own = GetPackets(generation);
    const size_t size = m_buffers || output ? m_layout->GetPayloadSize() : 0;
    News news{generation};
    for (auto [gap, end] = m_unknown.equal_range(own); gap != end; ++gap)
    {
        const uint64_t last = std::min(boost::icl::last_next(*gap), own.upper());
        for (uint64_t packet = std::max(boost::icl::first(*gap), own.lower()); packet < last;
             ++packet)
        {
            const uint32_t place = packet - own.lower();
            if (timed ? decoder.IsSolved(place) && !boost::icl::contains(m_found, packet)
                      : decoder.IsKnown(place))
            {
                news.packets.push_back(packet);
            }
        }
    }
    news.payloads.resize(news.packets.size() * size);
    for (size_t i = 0; i < news.packets.size(); ++i)
    {
        if (timed)
        {
            m_found.add(news.packets[i]);
        }
        if (size > 0)
        {
            decoder.CopyPacket(news.packets[i] - own.lower(), &news.payloads[i * size]);
        }
    }
    return news;
}

void
Delivery::TakeNews(const News& news)
{
    for (size_t i = 0; i < news.packets.size(); ++i)
    {
        const uint64_t packet = news.packets[i];
        m_found.subtract(packet);
        // A relay may have begun a generation again, before it was taken for the first time.
        if (!news.payloads.empty() && boost::icl::contains(m_unknown, packet))
        {
            const uint64_t offset = GetOffset(packet);
            const uint8_t* payload = &news.payloads[i * m_layout->GetPayloadSize()];
            Store(news.generation, offset, payload, GetOffset(packet + 1) - offset);
        }
        m_unknown.subtract(packet);
    }
    HandOn();
}

void
Delivery::TakeGeneration(uint32_t generation, const Bytes& bytes)
{
    const auto own = GetPackets(generation);
    if (!boost::icl::intersects(m_unchecked, own))
    {
        return; // A relay has decoded it again, for a latecomer.
    }
    const uint64_t offset = m_layout->GetOffset(generation);
    // Packets from before the decoder was last dropped have not been part of this check.
    if (const auto kept = m_kept.find(generation); kept != m_kept.end() && m_handedOn > own.lower())
    {
        const uint64_t handedOn = GetOffset(std::min(m_handedOn, own.upper())) - offset;
        if (!std::equal(bytes.begin(), bytes.begin() + handedOn, kept->second.begin()))
        {
            m_handedOn = own.lower();
        }
    }
    m_unknown -= own;
    m_unchecked -= own;
    Store(generation, offset, bytes.data(), bytes.size());
    HandOn();
    decodedTrace(offset, bytes);
    if (m_unchecked.empty())
    {
        if (output)
        {
            output->Complete();
            output.reset(); // Another sink may now write that file.
        }
        completeTrace();
    }
}

void
Delivery::Discard(uint32_t generation)
{
    const auto own = GetPackets(generation);
    if (boost::icl::intersects(m_unchecked, own))
    {
        const Bytes zeros(m_layout->GetBytes(generation));
        Store(generation, m_layout->GetOffset(generation), zeros.data(), zeros.size());
        m_unknown += own;
        m_handedOn = std::min(m_handedOn, own.lower());
    }
}

void
Delivery::HandOn()
{
    if (!m_buffers)
    {
        return;
    }
    const uint64_t known = CountInOrder();
    while (m_handedOn < known)
    {
        const uint32_t generation = m_handedOn / m_layout->packets;
        const uint64_t first = GetOffset(m_handedOn);
        m_handedOn = std::min(known, GetPackets(generation).upper());
        if (const uint64_t size = GetOffset(m_handedOn) - first; size > 0)
        {
            const uint8_t* bytes = &m_kept.at(generation)[first - m_layout->GetOffset(generation)];
            inOrderTrace(first, Bytes(bytes, bytes + size));
        }
    }
    if (!keepData)
    {
        const uint64_t settled = FindLowest(m_unchecked).value_or(m_layout->CountPackets());
        m_kept.erase(m_kept.begin(), m_kept.lower_bound(settled / m_layout->packets));
    }
}

uint64_t
Delivery::CountInOrder() const
{
    return m_layout ? FindLowest(m_unknown).value_or(m_layout->CountPackets()) : 0;
}

Delivery::ByteRanges
Delivery::ToBytes(const Ranges& packets) const
{
    ByteRanges ranges;
    for (const auto& range : packets)
    {
        ranges.emplace_back(GetOffset(boost::icl::first(range)),
                            GetOffset(boost::icl::last_next(range)));
    }
    return ranges;
}

Delivery::ByteRanges
Delivery::GetMissing() const
{
    return m_layout ? ToBytes(m_unknown) : ByteRanges{{0, UINT64_MAX}};
}

Delivery::ByteRanges
Delivery::GetUnchecked() const
{
    return ToBytes(m_unchecked - m_unknown);
}

Delivery::Bytes
Delivery::GetData() const
{
    if (!keepData)
    {
        throw std::logic_error("GetData() needs the KeepData attribute");
    }
    Bytes data;
    for (const auto& [generation, bytes] : m_kept)
    {
        data.resize(m_layout->GetOffset(generation));
        data.insert(data.end(), bytes.begin(), bytes.end());
    }
    if (!m_unknown.empty() &&
        boost::icl::last_next(*m_unknown.rbegin()) == m_layout->CountPackets())
    {
        data.resize(
            std::min<uint64_t>(data.size(), GetOffset(boost::icl::first(*m_unknown.rbegin()))));
    }
    return data;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "partial-generation.h"

#include "../wire/rules.h"
#include "stopwatch.h"

namespace ns3::nc
{

/**
 * Without a payload, a packet of the uncoded phase takes less time than reading the clock does.
 * So only the first of every eight is timed, and it stands for the others.
 *
 * @return for how many of a generation's \p packets the time of \p data stands; 0 if not timed
 */
static uint32_t
CountTimedFor(const Data& data, uint32_t packets)
{
    constexpr uint32_t GROUP = 8;
    if (data.layout.packetSize > 0 || data.vector.GetWeight() != 1 ||
        data.vector.begin()->packet != data.index)
    {
        return 1;
    }
    return data.index % GROUP == 0 ? std::min(GROUP, packets - data.index) : 0;
}

void
ReceptionLog::Extend(uint32_t end)
{
    if (end <= horizon)
    {
        return;
    }
    const uint32_t start = Report::WindowStart(end);
    if (const size_t passed = (start - Report::WindowStart(horizon)) / 64)
    {
        held.erase(held.begin(), held.begin() + std::min(passed, held.size()));
    }
    if (const size_t words = (end - start + 63) / 64; words != held.size())
    {
        held.resize(words);
    }
    horizon = end;
}

void
ReceptionLog::Note(uint32_t index, bool kept)
{
    Extend(index + 1);
    if (const uint32_t start = Report::WindowStart(horizon); index >= start)
    {
        uint64_t& word = held[(index - start) / 64];
        const uint64_t bit = uint64_t{1} << index % 64;
        heard += (word & bit) == 0;
        word |= kept ? bit : 0;
    }
}

PartialGeneration::PartialGeneration(const Data& data)
    : number(data.generation),
      checksum(data.checksum),
      decoder(Decoder::Create(data.layout.decoding,
                              Field::Get(data.layout.fieldOrder),
                              data.layout.GetPackets(number),
                              data.layout.GetPayloadSize()))
{
}

ReceptionLog*
PartialGeneration::FindLog(uint16_t transfer, uint16_t pass)
{
    for (ReceptionLog& log : m_logs)
    {
        if (log.transfer == transfer && log.pass == pass)
        {
            return &log;
        }
    }
    return nullptr;
}

Reception
PartialGeneration::Add(const Data& data, const uint8_t* payload)
{
    const uint32_t timedFor = CountTimedFor(data, decoder->GetPackets());
    const auto stopwatch = timedFor > 0 ? std::optional(Stopwatch()) : std::nullopt;
    const Reception reception = decoder->Add(data.vector, payload);
    decodeUs += stopwatch ? timedFor * stopwatch->GetUs() : 0;

    ReceptionLog* log = FindLog(data.transfer, data.pass);
    if (!log)
    {
        const auto isOld = [&](const ReceptionLog& old) { return old.transfer == data.transfer; };
        m_logs.erase(std::remove_if(m_logs.begin(), m_logs.end(), isOld), m_logs.end());
        log = &m_logs.emplace_back();
        log->transfer = data.transfer;
        log->pass = data.pass;
    }
    log->Note(data.index, reception != Reception::DISCARDED);
    return reception;
}

bool
PartialGeneration::Finish(const Layout& layout, std::vector<uint8_t>& bytes) const
{
    const size_t size = layout.packetSize;
    bytes.resize(layout.GetBytes(number));
    for (size_t at = 0; at < bytes.size(); at += size)
    {
        std::copy_n(decoder->GetPacket(at / size), std::min(size, bytes.size() - at), &bytes[at]);
    }
    return Checksum(bytes) == checksum;
}

} // namespace ns3::nc

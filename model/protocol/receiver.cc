/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "receiver.h"

#include "../wire/rules.h"
#include "stopwatch.h"

namespace ns3::nc
{

std::optional<DropReason>
Receiver::GetDropReason(Outcome outcome)
{
    switch (outcome)
    {
    case Outcome::FOREIGN:
        return DropReason::OTHER_TRANSFER;
    case Outcome::INCONSISTENT:
        return DropReason::INCONSISTENT;
    case Outcome::CORRUPT:
        return DropReason::WRONG_CHECKSUM;
    default:
        return std::nullopt;
    }
}

Receiver::Receiver(uint32_t user, uint16_t transfer)
    : m_user(user),
      m_transfer(transfer)
{
}

void
Receiver::Generation::Extend(uint32_t end)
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

bool
Receiver::IsDecoded(uint32_t generation) const
{
    return m_stats.generations > 0 && boost::icl::contains(m_decoded, uint64_t{generation});
}

bool
Receiver::IsLeftBehind(const Poll& poll) const
{
    return !m_open.empty() && poll.generation > 0 && !IsDecoded(poll.generation - 1);
}

std::list<Receiver::Generation>::iterator
Receiver::FindOpen(uint32_t generation)
{
    return std::find_if(m_open.begin(), m_open.end(), [=](const Generation& open) {
        return open.number == generation;
    });
}

Receiver::Generation&
Receiver::Open(const Data& data)
{
    if (const auto found = FindOpen(data.generation); found != m_open.end())
    {
        m_open.splice(m_open.begin(), m_open, found);
        return *found;
    }
    // The source has moved on from all but a few. One to spare allows for a stray packet.
    if (m_open.size() > MAX_OPEN_GENERATIONS)
    {
        m_open.pop_back();
    }
    Generation& generation = m_open.emplace_front();
    generation.number = data.generation;
    generation.checksum = data.checksum;
    generation.decoder = Decoder::Create(m_layout->decoding,
                                         Field::Get(m_layout->fieldOrder),
                                         m_layout->GetPackets(data.generation),
                                         m_layout->GetPayloadSize());
    return generation;
}

Receiver::Outcome
Receiver::Receive(const Data& data, const uint8_t* payload, size_t size)
{
    if (data.transfer != m_transfer)
    {
        return Outcome::FOREIGN;
    }
    if (size != data.layout.GetPayloadSize() || (m_layout && !(*m_layout == data.layout)))
    {
        return Outcome::INCONSISTENT;
    }
    m_layout = data.layout;
    ++m_stats.packets;
    if (IsDecoded(data.generation))
    {
        m_unacknowledged = {data.generation, data.index, m_layout->GetPackets(data.generation)};
        return Outcome::USELESS;
    }
    Generation& generation = Open(data);
    if (generation.checksum != data.checksum)
    {
        return Outcome::INCONSISTENT;
    }

    const Stopwatch stopwatch;
    const Reception reception = generation.decoder->Add(data.vector, payload);
    generation.decodeUs += stopwatch.GetUs();

    generation.Extend(data.index + 1);
    if (const uint32_t start = Report::WindowStart(generation.horizon); data.index >= start)
    {
        uint64_t& word = generation.held[(data.index - start) / 64];
        const uint64_t bit = uint64_t{1} << data.index % 64;
        generation.heard += (word & bit) == 0;
        word |= reception == Reception::DISCARDED ? 0 : bit;
    }
    if (reception != Reception::DISCARDED)
    {
        m_unacknowledged = {data.generation, data.index, generation.decoder->GetRank()};
    }
    if (reception != Reception::INNOVATIVE)
    {
        return Outcome::USELESS;
    }
    return generation.decoder->IsComplete() ? Finish() : Outcome::INNOVATIVE;
}

Receiver::Outcome
Receiver::Finish()
{
    const Generation generation = std::move(m_open.front());
    m_open.pop_front();

    const size_t size = m_layout->packetSize;
    m_decodedBytes.resize(m_layout->GetBytes(generation.number));
    for (size_t at = 0; at < m_decodedBytes.size(); at += size)
    {
        std::copy_n(generation.decoder->GetPacket(at / size),
                    std::min(size, m_decodedBytes.size() - at),
                    &m_decodedBytes[at]);
    }
    if (Checksum(m_decodedBytes) != generation.checksum)
    {
        m_unacknowledged.reset();
        return Outcome::CORRUPT;
    }
    m_decoded.add(uint64_t{generation.number});
    m_stats.complete = ++m_stats.generations == m_layout->GetGenerations();
    m_stats.rowOperations += generation.decoder->GetRowOperations();
    m_stats.decodeUs += generation.decodeUs;
    return Outcome::DECODED;
}

Report
Receiver::Hello() const
{
    Report report;
    report.transfer = m_transfer;
    report.user = m_user;
    return report;
}

std::optional<Report>
Receiver::Answer(const Poll& poll)
{
    std::optional<Report> report = Hello();
    report->generation = poll.generation;
    if (poll.feedback == FEEDBACK_ACK && m_unacknowledged)
    {
        report->kind = Report::ACK;
        report->generation = m_unacknowledged->generation;
        report->horizon = m_unacknowledged->index + 1;
        report->rank = m_unacknowledged->rank;
        m_unacknowledged.reset();
    }
    else if (poll.feedback != FEEDBACK_ACK && IsDecoded(poll.generation))
    {
        report->kind = Report::DONE;
    }
    else if (poll.feedback == FEEDBACK_CUMULATIVE ||
             (poll.feedback == FEEDBACK_DONE && IsLeftBehind(poll)))
    {
        const auto found = FindOpen(poll.generation);
        Generation unheard;
        Generation& generation = found == m_open.end() ? unheard : *found;
        generation.Extend(poll.horizon);
        report->kind = Report::STATE;
        report->horizon = generation.horizon;
        report->rank = generation.decoder ? generation.decoder->GetRank() : 0;
        report->heard = generation.heard;
        report->held = generation.held;
    }
    else
    {
        report.reset();
    }
    return report;
}

std::vector<std::pair<uint64_t, uint64_t>>
Receiver::GetMissing() const
{
    std::vector<std::pair<uint64_t, uint64_t>> missing;
    uint64_t next = 0;
    for (const auto& decoded : m_decoded)
    {
        if (boost::icl::first(decoded) > next)
        {
            missing.emplace_back(next, boost::icl::first(decoded));
        }
        next = boost::icl::last_next(decoded);
    }
    if (m_layout && next < m_layout->GetGenerations())
    {
        missing.emplace_back(next, m_layout->GetGenerations());
    }
    return missing;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "receiver.h"

#include "../wire/rules.h"

namespace ns3::nc
{

std::optional<DropReason>
Receiver::GetDropReason(Outcome outcome)
{
    switch (outcome)
    {
    case Outcome::FOREIGN:
        return DropReason::OTHER_DATA;
    case Outcome::INCONSISTENT:
        return DropReason::INCONSISTENT;
    case Outcome::CORRUPT:
        return DropReason::WRONG_CHECKSUM;
    default:
        return std::nullopt;
    }
}

Receiver::Receiver(uint32_t user, uint32_t starts)
    : m_user(user),
      m_life(uint64_t{starts} << 24) // WantAgain() counts in the lower bits.
{
}

bool
Receiver::IsWanted(uint32_t generation) const
{
    return !m_layout || generation == m_firstWanted ||
           (generation > m_firstWanted && boost::icl::contains(m_wanted, uint64_t{generation}));
}

bool
Receiver::HasRoom(uint32_t generation) const
{
    return generation >= m_acceptFrom && generation < m_acceptEnd;
}

void
Receiver::Accept(uint32_t first, uint32_t end)
{
    m_acceptFrom = first;
    m_acceptEnd = end;
    m_open.remove_if([this](const PartialGeneration& open) { return !HasRoom(open.number); });
}

void
Receiver::WantAgain(const Ranges& generations)
{
    m_repeats += generations - m_wanted;
    m_wanted += generations;
    m_firstWanted = FindLowest(m_wanted).value_or(m_firstWanted);
    ++m_life;
    m_named = false;
}

bool
Receiver::Follow(const Data& data)
{
    const uint32_t content = data.GetContent();
    if (!m_layout || content != m_stats.content || !(*m_layout == data.layout))
    {
        if (content != m_rival.content || !(m_rival.layout == data.layout))
        {
            m_rival = {content, data.layout};
        }
        // Each change takes more packets than the last, so two live sources cannot alternate.
        if (m_stats.generations > 0 || ++m_rival.packets <= m_stats.packets)
        {
            return false;
        }
        m_layout = data.layout;
        m_stats.content = content;
        m_stats.inOrder = 0;
        m_wanted = Ranges(Range(0, m_layout->GetGenerations()));
        m_open.clear();
        m_unacknowledged.clear();
        Accept(0, UINT32_MAX);
    }
    m_rival.packets = 0;
    return true;
}

std::list<PartialGeneration>::iterator
Receiver::FindOpen(uint32_t generation)
{
    return std::find_if(m_open.begin(), m_open.end(), [=](const PartialGeneration& open) {
        return open.number == generation;
    });
}

Receiver::Pending::iterator
Receiver::FindUnacknowledged(uint16_t transfer)
{
    return std::find_if(m_unacknowledged.begin(), m_unacknowledged.end(), [=](const auto& held) {
        return held.transfer == transfer;
    });
}

Decoder*
Receiver::FindDecoder(uint32_t generation) const
{
    for (const PartialGeneration& open : m_open)
    {
        if (open.number == generation)
        {
            return open.decoder.get();
        }
    }
    return nullptr;
}

PartialGeneration&
Receiver::Open(const Data& data)
{
    if (const auto found = FindOpen(data.generation); found != m_open.end())
    {
        m_open.splice(m_open.begin(), m_open, found);
        return *found;
    }
    // The sender has moved on from the generation that was heard longest ago. But the first one
    // that is undecoded stays, since some of its bytes may have been handed on.
    if (m_open.size() >= GetMostKeptGenerations(*m_layout))
    {
        m_open.erase(std::prev(m_open.end(), m_open.back().number == m_firstUndecoded ? 2 : 1));
    }
    return m_open.emplace_front(data);
}

Receiver::Outcome
Receiver::Receive(const Data& data, const uint8_t* payload, size_t size)
{
    if (size != (data.probe ? 0 : data.layout.GetPayloadSize()))
    {
        return Outcome::INCONSISTENT;
    }
    if (!Follow(data))
    {
        return Outcome::FOREIGN;
    }
    if (data.probe)
    {
        return Outcome::PROBE;
    }
    ++m_stats.packets;
    const auto acknowledge = [&](uint32_t rank) {
        const auto held = FindUnacknowledged(data.transfer);
        (held == m_unacknowledged.end()
             ? m_unacknowledged.emplace_back()
             : *held) = {data.transfer, data.pass, data.generation, data.index, rank};
    };
    if (!IsWanted(data.generation))
    {
        acknowledge(m_layout->GetPackets(data.generation));
        return Outcome::USELESS;
    }
    if (!HasRoom(data.generation))
    {
        return Outcome::USELESS;
    }
    PartialGeneration& generation = Open(data);
    if (generation.checksum != data.checksum)
    {
        return Outcome::INCONSISTENT;
    }
    const Work before = generation.decoder->GetWork();
    const Reception reception = generation.Add(data, payload);
    m_stats.work += generation.decoder->GetWork() - before;
    if (reception != Reception::DISCARDED)
    {
        acknowledge(generation.decoder->GetRank());
    }
    if (reception != Reception::INNOVATIVE)
    {
        return Outcome::USELESS;
    }
    const Outcome outcome = generation.decoder->IsComplete() ? Finish() : Outcome::INNOVATIVE;
    AdvanceInOrder();
    return outcome;
}

Receiver::Outcome
Receiver::Finish()
{
    std::list<PartialGeneration> closed;
    closed.splice(closed.begin(), m_open, m_open.begin());
    const PartialGeneration& generation = closed.front();
    if (!generation.Finish(*m_layout, m_decodedBytes))
    {
        m_unacknowledged.clear();
        m_stats.inOrder = 0; // AdvanceInOrder() counts again.
        return Outcome::CORRUPT;
    }
    const uint64_t number = generation.number;
    const uint64_t generations = m_layout->GetGenerations();
    m_wanted.subtract(number);
    m_firstWanted = FindLowest(m_wanted).value_or(generations);
    if (boost::icl::contains(m_repeats, number))
    {
        m_repeats.subtract(number);
        return Outcome::DECODED;
    }
    m_firstUndecoded =
        m_repeats.empty() ? m_firstWanted : FindLowest(m_wanted - m_repeats).value_or(generations);
    m_stats.complete = ++m_stats.generations == generations;
    m_stats.rowOperations += generation.decoder->GetRowOperations();
    m_stats.decodeUs += generation.decodeUs;
    return Outcome::DECODED;
}

void
Receiver::AdvanceInOrder()
{
    const uint64_t first = uint64_t{m_firstUndecoded} * m_layout->packets;
    m_stats.inOrder =
        m_stats.complete ? m_layout->CountPackets() : std::max(m_stats.inOrder, first);
    const Decoder* decoder = FindDecoder(m_firstUndecoded);
    const uint64_t end = decoder ? first + decoder->GetPackets() : 0;
    while (m_stats.inOrder < end && decoder->IsKnown(m_stats.inOrder - first))
    {
        ++m_stats.inOrder;
    }
}

void
Receiver::Sign(Report& report, uint16_t transfer) const
{
    report.transfer = transfer;
    report.user = m_user;
    report.content = m_stats.content;
    report.decoded = m_firstWanted;
    report.life = m_life;
    report.acceptFrom = m_acceptFrom;
    report.acceptEnd = m_acceptEnd;
}

Report
Receiver::Hello(uint16_t transfer) const
{
    Report report;
    Sign(report, transfer);
    return report;
}

bool
Receiver::IsOverlooked(const Poll& poll) const
{
    const bool needy = !m_layout || !m_wanted.empty();
    return poll.exhaustive && needy &&
           (!m_named || poll.kind == Poll::SAMPLE || IsWanted(poll.generation));
}

bool
Receiver::IsOverlooked(const Data& data) const
{
    return (data.discovering && !m_named) ||
           (!data.probe && IsWanted(data.generation) && !HasRoom(data.generation));
}

std::optional<Report>
Receiver::Answer(const Poll& poll, uint16_t transfer)
{
    Report report;
    return Answer(poll, transfer, report) ? std::optional(std::move(report)) : std::nullopt;
}

bool
Receiver::Answer(const Poll& poll, uint16_t transfer, Report& report)
{
    m_named = true;
    Sign(report, transfer);
    report.pass = 0;
    report.horizon = report.rank = report.heard = 0;
    report.held.clear();
    report.generation = poll.generation;
    if (poll.kind == Poll::SAMPLE)
    {
        report.kind = Report::ECHO;
        return true;
    }
    if (poll.feedback == FEEDBACK_ACK)
    {
        const auto held = FindUnacknowledged(transfer);
        if (held == m_unacknowledged.end())
        {
            return false;
        }
        report.kind = Report::ACK;
        report.generation = held->generation;
        report.pass = held->pass;
        report.horizon = held->index + 1;
        report.rank = held->rank;
        m_unacknowledged.erase(held);
        return true;
    }
    if (!IsWanted(poll.generation))
    {
        report.kind = Report::DONE;
        return true;
    }
    // Under "done" feedback, a sink that the sender has gone on without must show that it hears.
    const bool leftBehind = !m_open.empty() && poll.generation > 0 && IsWanted(poll.generation - 1);
    if (poll.feedback == FEEDBACK_DONE && !leftBehind)
    {
        return false;
    }
    const auto open = FindOpen(poll.generation);
    ReceptionLog* found = open == m_open.end() ? nullptr : open->FindLog(transfer, poll.pass);
    ReceptionLog unheard;
    ReceptionLog& log = found ? *found : unheard;
    log.Extend(poll.horizon);
    report.kind = Report::STATE;
    report.pass = poll.pass;
    report.horizon = log.horizon;
    report.rank = open == m_open.end() ? 0 : open->decoder->GetRank();
    report.heard = log.heard;
    for (const uint64_t word : log.held) // For a word or two, this is far quicker than a copy.
    {
        report.held.push_back(word);
    }
    if ((poll.pass & RESUMES) != 0 && open != m_open.end())
    {
        const uint32_t first = Report::WindowStart(log.horizon);
        const uint32_t end = std::min(open->decoder->GetPackets(), log.horizon);
        for (uint32_t packet = first; packet < end; ++packet)
        {
            report.held[(packet - first) / 64] |= uint64_t{open->decoder->IsKnown(packet)}
                                                  << packet % 64;
        }
    }
    return true;
}

} // namespace ns3::nc

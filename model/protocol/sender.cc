/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sender.h"

#include "../wire/rules.h"
#include "stopwatch.h"

#include "ns3/log.h"

#include <stdexcept>

namespace ns3::nc
{

NS_LOG_COMPONENT_DEFINE("CodedBroadcastSender");

Sender::Generation::Generation(uint32_t number, const SenderConfig& config, Roster& roster)
    : number(number),
      ledger(config.layout,
             number,
             roster,
             config.feedback.kind,
             config.feedback.need != Scheme::Reports::NONE),
      schedule(config.feedback, ledger)
{
    const Layout& layout = config.layout;
    std::vector<uint8_t> bytes(layout.GetBytes(number));
    if (!bytes.empty())
    {
        config.read(layout.GetOffset(number), bytes);
    }
    checksum = Checksum(bytes);
    payloads.resize(ledger.GetPackets() * layout.GetPayloadSize());
    for (size_t at = 0, packet = 0; at < bytes.size(); at += layout.packetSize, ++packet)
    {
        std::copy_n(&bytes[at],
                    std::min<size_t>(layout.packetSize, bytes.size() - at),
                    &payloads[packet * layout.GetPayloadSize()]);
    }
}

Sender::Sender(SenderConfig config)
    : m_config(std::move(config)),
      m_uncodedPhase(m_config.scheme->GetTraits().uncodedPhase)
{
    m_config.Resolve();
    for (const uint32_t id : m_config.sinks)
    {
        m_roster.Add(id);
    }
    m_data.transfer = m_config.transfer;
    m_data.layout = m_config.layout;
    m_data.discovering = m_config.sinks.empty();
    m_discoverUntil = m_data.discovering ? m_config.discoveryPackets : 0;
    m_payload.resize(m_config.layout.GetPayloadSize());
    m_combination.emplace(RowArithmetic::Get(Field::Get(m_config.layout.fieldOrder)),
                          m_payload.size(),
                          m_config.layout.packets);
}

bool
Sender::IsFinished()
{
    for (const Generation& generation : m_open)
    {
        GiveUpOnStalled(generation.ledger);
    }
    m_open.remove_if([this](const Generation& generation) {
        const Ledger& ledger = generation.ledger;
        // With nobody to wait for, a generation still goes out once: someone may be listening.
        if (ledger.GetSent() < ledger.GetPackets() || ledger.HasPending() ||
            (generation.number == 0 && m_counters.sent < m_discoverUntil))
        {
            return false;
        }
        NS_LOG_INFO("generation " << generation.number << " closes after " << ledger.GetSent());
        if (m_sending == &generation)
        {
            m_sending = nullptr;
            m_countdown = 0;
        }
        return true;
    });
    return m_open.empty() && m_nextGeneration == m_config.layout.GetGenerations();
}

void
Sender::GiveUpOnStalled(const Ledger& ledger)
{
    const uint32_t sent = ledger.GetSent();
    for (uint32_t sink = 0; sent >= m_config.patience && sink < m_roster.GetSize(); ++sink)
    {
        const uint32_t stalled = sent - ledger.GetRecords()[sink].lastProgress;
        if (ledger.IsPending(sink) && (stalled >= m_config.patience || sent >= MAX_INDEX / 2))
        {
            m_roster[sink].absentFrom = m_nextGeneration;
            SetAbsent(sink, true);
        }
    }
}

void
Sender::SetAbsent(uint32_t sink, bool absent)
{
    if (std::exchange(m_roster[sink].absent, absent) != absent)
    {
        NS_LOG_INFO("node " << m_roster[sink].id << (absent ? " is given up on" : " is back"));
        if (m_config.absence)
        {
            m_config.absence(m_roster[sink].id, absent);
        }
    }
}

Sender::Generation&
Sender::ChooseGeneration()
{
    const bool more = m_nextGeneration < m_config.layout.GetGenerations();
    if (m_open.size() == 1 && !more)
    {
        return m_open.front();
    }
    for (Generation& generation : m_open)
    {
        if (!generation.schedule.IsServed() || m_counters.sent < m_discoverUntil)
        {
            return generation;
        }
    }
    if (more && m_open.size() < MAX_OPEN_GENERATIONS)
    {
        return m_open.emplace_back(m_nextGeneration++, m_config, m_roster);
    }
    return m_open.front();
}

void
Sender::PlanBurst()
{
    m_sending = &ChooseGeneration();
    m_countdown = m_sending->schedule.GetBurst();
    m_polls.clear();
    if (!m_config.feedback.inBand)
    {
        for (Generation& generation : m_open)
        {
            AddPoll(generation);
        }
        return;
    }

    // A generation that only lacks confirmation asks for it on the back of another's packets.
    Generation* polled = m_sending;
    for (Generation& other : m_open)
    {
        const uint64_t gap = other.schedule.GetRetryGap();
        const uint64_t since = m_counters.sent - other.lastRound;
        const bool itsTurn = since >= gap && other.lastRound < polled->lastRound;
        if (&other != m_sending && other.schedule.IsServed() && (gap < m_countdown || itsTurn))
        {
            polled = &other;
            m_countdown = std::min<uint64_t>(m_countdown, gap);
        }
    }
    AddPoll(*polled);
}

void
Sender::AddPoll(Generation& generation)
{
    const uint32_t horizon =
        generation.ledger.GetSent() + (&generation == m_sending ? m_countdown : 0);
    generation.lastRound = m_counters.sent + m_countdown;
    m_polls.push_back(
        {generation.number, horizon, m_config.feedback.kind, generation.schedule.PlanRound()});
}

const Data&
Sender::Next()
{
    if (m_countdown == 0)
    {
        PlanBurst();
    }
    --m_countdown;
    Ledger& ledger = m_sending->ledger;
    const Stopwatch stopwatch;
    bool coded = !m_uncodedPhase || ledger.GetSent() >= ledger.GetPackets();
    if (coded)
    {
        // A generation may be open only for sinks yet to be discovered, or whose decoder is stuck
        // at full rank. The scheme has nothing to go by then, so the uncoded phase is repeated.
        ledger.Refresh();
        const bool blind = m_config.feedback.need == Scheme::Reports::NONE;
        coded = blind ? ledger.HasPending() || !m_uncodedPhase : !ledger.GetNullSpaces().empty();
    }
    m_data.vector =
        coded ? ChooseVector(ledger) : CodingVector::Unit(ledger.GetSent() % ledger.GetPackets());
    Encode(*m_sending);
    if (coded)
    {
        m_counters.encodeUs += stopwatch.GetUs();
        m_counters.weight += m_data.vector.GetWeight();
        ++m_counters.coded;
    }
    ++m_counters.sent;

    // A seed stands for a vector only if the sinks will expand it to the same one. This check is
    // not timed, since it would charge RLNC twice for drawing its vector.
    CodingVector& vector = m_data.vector;
    if (const auto seed = vector.GetSeed();
        seed && !(vector == CodingVector::Random(ledger.GetField(), ledger.GetPackets(), *seed)))
    {
        vector.Set(0, vector.Get(0)); // drops the seed
    }

    m_data.generation = m_sending->number;
    m_data.index = ledger.GetSent();
    m_data.checksum = m_sending->checksum;
    ledger.NoteSent(m_data.vector);
    return m_data;
}

CodingVector
Sender::ChooseVector(const Ledger& ledger) const
{
    CodingVector vector = m_config.scheme->Next(ledger);
    if (!IsInRange(vector, ledger.GetPackets(), m_config.layout.fieldOrder))
    {
        throw std::logic_error(m_config.scheme->GetInstanceTypeId().GetName() +
                               " chose a packet or a coefficient that is out of range");
    }
    return vector;
}

void
Sender::Encode(const Generation& generation)
{
    const size_t size = m_payload.size();
    if (size == 0)
    {
        return;
    }
    m_combination->Add(generation.payloads.data(),
                       size,
                       m_data.vector.begin(),
                       m_data.vector.end());
    m_combination->WriteTo(m_payload.data());
}

bool
Sender::IsConfirmed(uint32_t id) const
{
    const auto sink = m_roster.Find(id);
    return sink && m_roster[*sink].confirmed == m_config.layout.GetGenerations();
}

std::vector<uint32_t>
Sender::GetUnconfirmed() const
{
    std::vector<uint32_t> ids;
    for (uint32_t sink = 0; sink < m_roster.GetSize(); ++sink)
    {
        if (!IsConfirmed(m_roster[sink].id))
        {
            ids.push_back(m_roster[sink].id);
        }
    }
    return ids;
}

bool
Sender::Expects(const Report& report) const
{
    return report.transfer == m_config.transfer &&
           (m_roster.Find(report.user) ||
            (report.kind == Report::HELLO && m_data.discovering && m_roster.GetSize() < MAX_USERS));
}

void
Sender::Discover(uint32_t id)
{
    NS_LOG_INFO("node " << id << " is discovered");
    m_roster.Add(id);
    SenderConfig grown = m_config;
    grown.sinks.resize(m_roster.GetSize());
    grown.Resolve(); // throws if the field has become too small
    for (Generation& generation : m_open)
    {
        generation.ledger.Enrol();
    }
    if (m_counters.sent <= m_discoverUntil)
    {
        m_discoverUntil = m_counters.sent + m_config.discoveryPackets;
    }
}

bool
Sender::Receive(const Report& report)
{
    if (!Expects(report) || report.generation >= m_nextGeneration)
    {
        return false;
    }
    const auto sink = m_roster.Find(report.user);
    if (report.kind == Report::HELLO)
    {
        if (!sink)
        {
            Discover(report.user);
        }
        return true;
    }
    // A generation that waits for nobody may close before the report on it arrives.
    if (report.generation >= m_roster[*sink].absentFrom &&
        (report.kind == Report::DONE || report.rank > 0))
    {
        SetAbsent(*sink, false);
    }
    for (Generation& generation : m_open)
    {
        if (generation.number == report.generation)
        {
            if (!generation.ledger.IsPlausible(report))
            {
                return false;
            }
            if (generation.ledger.Apply(*sink, report))
            {
                SetAbsent(*sink, false);
            }
        }
    }
    return true;
}

} // namespace ns3::nc

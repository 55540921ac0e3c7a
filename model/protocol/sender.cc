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

Sender::Sender(const TransferSettings& settings, Reader read)
    : m_settings(settings.Resolve()),
      m_traits(m_settings.scheme->GetTraits()),
      m_read(std::move(read)),
      m_planner(m_settings, path),
      m_payload(m_settings.GetLayout().GetPayloadSize()),
      m_combination(RowArithmetic::Get(Field::Get(m_settings.fieldSize)),
                    m_payload.size(),
                    m_settings.packets)
{
    for (const uint32_t id : m_settings.sinks)
    {
        m_roster.Add(id);
    }
    m_data.transfer = m_settings.transfer;
    m_data.layout = m_settings.GetLayout();
    m_data.discovering = m_settings.sinks.empty();
    m_discoverUntil = m_data.discovering ? m_settings.discoveryPackets : 0;
}

Sender::Generation&
Sender::Open(uint32_t number)
{
    const Layout& layout = m_data.layout;
    std::vector<uint8_t> bytes(layout.GetBytes(number));
    if (!bytes.empty())
    {
        m_read(layout.GetOffset(number), bytes);
    }
    Generation& generation = m_open.emplace_back(Generation{{m_settings, number, m_roster}});
    m_planner.Open(generation.ledger);
    generation.checksum = Checksum(bytes);
    generation.payloads.resize(layout.GetPackets(number) * m_payload.size());
    for (size_t at = 0, packet = 0; at < bytes.size(); at += layout.packetSize, ++packet)
    {
        std::copy_n(&bytes[at],
                    std::min<size_t>(layout.packetSize, bytes.size() - at),
                    &generation.payloads[packet * m_payload.size()]);
    }
    return generation;
}

void
Sender::Advance()
{
    for (const Generation& generation : m_open)
    {
        GiveUpOnStalled(generation.ledger);
    }
    m_open.remove_if([this](const Generation& generation) {
        const Ledger& ledger = generation.ledger;
        // With nobody to wait for, a generation still goes out once: someone may be listening.
        if (ledger.GetUnsent() > 0 || ledger.HasPending() ||
            (ledger.GetGeneration() == 0 && m_stats.sent < m_discoverUntil))
        {
            return false;
        }
        NS_LOG_INFO("generation " << ledger.GetGeneration() << " closes");
        m_planner.Close(ledger);
        return true;
    });
}

bool
Sender::IsFinished() const
{
    return m_open.empty() && m_nextGeneration == m_data.layout.GetGenerations();
}

void
Sender::GiveUpOnStalled(const Ledger& ledger)
{
    // The default is five times what a sink with 90% loss needs; it may be silent until it is done.
    const uint32_t automatic =
        std::max(1000 + 50 * m_settings.packets + 30 * m_settings.reportEvery, path.leastPatience);
    const uint32_t patience = m_settings.patience > 0 ? m_settings.patience : automatic;
    const uint32_t sent = ledger.GetSent();
    for (uint32_t sink = 0; sent >= patience && sink < m_roster.GetSize(); ++sink)
    {
        const uint32_t stalled = sent - ledger.GetRecords()[sink].lastProgress;
        if (ledger.IsPending(sink) && (stalled >= patience || sent >= MAX_INDEX / 2))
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
        if (onAbsence)
        {
            onAbsence(m_roster[sink].id, absent);
        }
    }
}

Sender::Generation&
Sender::ChooseGeneration()
{
    const bool more = m_nextGeneration < m_data.layout.GetGenerations();
    if (m_open.size() == 1 && !more)
    {
        return m_open.front();
    }
    for (Generation& generation : m_open)
    {
        if (!m_planner.IsServed(generation.ledger) || m_stats.sent < m_discoverUntil)
        {
            return generation;
        }
    }
    if (more && m_open.size() < MAX_OPEN_GENERATIONS)
    {
        return Open(m_nextGeneration++);
    }
    return m_open.front();
}

const Data&
Sender::Next()
{
    if (GetCountdown() == 0)
    {
        m_sending = &ChooseGeneration();
        m_planner.PlanBurst(m_sending->ledger, m_stats.sent);
    }
    m_planner.CountDown();
    Ledger& ledger = m_sending->ledger;
    const Stopwatch stopwatch;
    bool coded = !m_traits.uncodedPhase || ledger.GetUnsent() == 0;
    if (coded)
    {
        // A generation may be open only for sinks yet to be discovered, or whose decoder is stuck
        // at full rank. The scheme has nothing to go by then, so the uncoded phase is repeated.
        ledger.Refresh();
        const bool blind = m_traits.reports == Scheme::Reports::NONE;
        coded =
            blind ? ledger.HasPending() || !m_traits.uncodedPhase : !ledger.GetNullSpaces().empty();
    }
    m_data.vector =
        coded ? ChooseVector(ledger) : CodingVector::Unit(ledger.GetSent() % ledger.GetPackets());
    Encode(*m_sending);
    if (coded)
    {
        m_stats.encodeUs += stopwatch.GetUs();
        m_stats.weight += m_data.vector.GetWeight();
        ++m_stats.coded;
    }
    ++m_stats.sent;

    // A seed stands for a vector only if the sinks will expand it to the same one. This check is
    // not timed, since it would charge RLNC twice for drawing its vector.
    CodingVector& vector = m_data.vector;
    if (const auto seed = vector.GetSeed();
        seed && !(vector == CodingVector::Random(ledger.GetField(), ledger.GetPackets(), *seed)))
    {
        vector.Set(0, vector.Get(0)); // drops the seed
    }

    m_data.generation = ledger.GetGeneration();
    m_data.index = ledger.GetSent();
    m_data.checksum = m_sending->checksum;
    ledger.NoteSent(m_data.vector);
    return m_data;
}

CodingVector
Sender::ChooseVector(const Ledger& ledger) const
{
    CodingVector vector = m_settings.scheme->Next(ledger);
    if (!IsInRange(vector, ledger.GetPackets(), m_data.layout.fieldOrder))
    {
        throw std::logic_error(m_settings.scheme->GetInstanceTypeId().GetName() +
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
    m_combination.Add(generation.payloads.data(), size, m_data.vector.begin(), m_data.vector.end());
    m_combination.WriteTo(m_payload.data());
}

SenderStats
Sender::GetStats() const
{
    SenderStats stats = m_stats;
    stats.overBudget = m_settings.scheme->GetOverBudget();
    const uint64_t generations = m_data.layout.GetGenerations();
    for (uint32_t sink = 0; sink < m_roster.GetSize(); ++sink)
    {
        if (m_roster[sink].confirmed == generations)
        {
            stats.confirmed.push_back(m_roster[sink].id);
        }
    }
    return stats;
}

std::vector<uint32_t>
Sender::GetUnconfirmed() const
{
    std::vector<uint32_t> ids;
    for (uint32_t sink = 0; sink < m_roster.GetSize(); ++sink)
    {
        if (m_roster[sink].confirmed < m_data.layout.GetGenerations())
        {
            ids.push_back(m_roster[sink].id);
        }
    }
    return ids;
}

std::optional<DropReason>
Sender::Screen(const Report& report) const
{
    if (report.transfer != m_settings.transfer)
    {
        return DropReason::OTHER_TRANSFER;
    }
    const bool welcome =
        report.kind == Report::HELLO && m_data.discovering && m_roster.GetSize() < MAX_USERS;
    return welcome || m_roster.Find(report.user) ? std::nullopt
                                                 : std::optional(DropReason::UNKNOWN_SINK);
}

void
Sender::Discover(uint32_t id)
{
    NS_LOG_INFO("node " << id << " is discovered");
    m_roster.Add(id);
    TransferSettings grown = m_settings;
    grown.sinks.resize(m_roster.GetSize());
    grown.Resolve(); // throws if the field has become too small
    for (Generation& generation : m_open)
    {
        generation.ledger.Enrol();
    }
    if (m_stats.sent <= m_discoverUntil)
    {
        m_discoverUntil = m_stats.sent + m_settings.discoveryPackets;
    }
}

std::optional<DropReason>
Sender::Receive(const Report& report)
{
    if (const auto reason = Screen(report))
    {
        return reason;
    }
    if (report.generation >= m_nextGeneration)
    {
        return DropReason::INCONSISTENT;
    }
    const auto sink = m_roster.Find(report.user);
    if (report.kind == Report::HELLO)
    {
        if (!sink)
        {
            Discover(report.user);
        }
        return std::nullopt;
    }
    // A generation that waits for nobody may close before the report on it arrives.
    if (report.generation >= m_roster[*sink].absentFrom &&
        (report.kind == Report::DONE || report.rank > 0))
    {
        SetAbsent(*sink, false);
    }
    for (Generation& generation : m_open)
    {
        if (generation.ledger.GetGeneration() == report.generation)
        {
            if (!generation.ledger.IsPlausible(report))
            {
                return DropReason::INCONSISTENT;
            }
            if (generation.ledger.Apply(*sink, report))
            {
                SetAbsent(*sink, false);
            }
        }
    }
    return std::nullopt;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "ledger.h"

#include "../algebra/packet-sets.h"
#include "../wire/rules.h"

#include <algorithm>

namespace ns3::nc
{

Ledger::Ledger(const TransferSettings& settings,
               uint32_t generation,
               uint16_t pass,
               std::shared_ptr<const Stock> stock,
               Roster& roster)
    : m_field(Field::Get(settings.fieldSize)),
      m_generation(generation),
      m_pass(pass),
      m_packets(settings.GetLayout().GetPackets(generation)),
      m_stock(std::move(stock)),
      m_roster(roster),
      m_shown(settings.scheme->GetTraits().reports != Scheme::Reports::NONE),
      m_tracked(m_shown || !m_stock->IsWhole()),
      m_silenceIsLoss(settings.feedback == FEEDBACK_ACK),
      m_instant(settings.GetLayout().decoding == Decoding::INSTANT)
{
    if (!m_stock->IsWhole())
    {
        m_unsent.emplace(m_field, m_packets);
    }
    while ((pass & RESUMES) != 0 && m_sent < m_packets)
    {
        NoteSent(CodingVector::Unit(m_resumedAt++));
    }
    m_records.reserve(roster.GetSize());
    Enrol(true);
}

void
Ledger::Enrol(bool counted)
{
    while (m_records.size() < m_roster.GetSize())
    {
        m_records.push_back(Record());
        const uint32_t sink = m_records.size() - 1;
        Restart(sink);
        m_records[sink].counted = counted && IsPending(sink);
    }
}

void
Ledger::NoteAbsence(uint32_t sink, uint32_t heard)
{
    // Otherwise all the packets since its report would count as probably received.
    Record& record = m_records[sink];
    record.horizon = std::max(record.horizon, m_sent - std::min(2 * heard, m_sent));
    record.bestCaseSent = 0;
}

void
Ledger::Restart(uint32_t sink)
{
    m_records[sink] = Record();
    if (!IsFinished(sink))
    {
        Forget(m_records[sink]);
    }
    RenewPatience(sink);
}

void
Ledger::Forget(Record& record) const
{
    if (m_tracked)
    {
        record.lacking.emplace(m_field, m_packets);
        record.applied.clear();
        record.bestCaseSent = 0;
    }
}

void
Ledger::NoteSent(const CodingVector& vector)
{
    if (m_tracked)
    {
        m_log.resize(std::min(m_sent + 1, Report::WINDOW));
        m_log[m_sent % Report::WINDOW] = vector;
    }
    if (m_unsent)
    {
        m_unsent->Add(vector);
    }
    ++m_sent;
}

bool
Ledger::IsPlausible(const Report& report) const
{
    // A sink's slot may come before the end of the burst, if other traffic holds the source up.
    const uint32_t early = report.kind == Report::STATE ? POLL_LEAD : 0;
    return report.horizon <= m_sent + early && report.rank <= m_packets &&
           (report.kind != Report::ACK || report.horizon > 0);
}

bool
Ledger::Apply(uint32_t sink, const Report& report, bool observes)
{
    Record& record = m_records[sink];
    if (IsFinished(sink))
    {
        return false;
    }
    const bool ack = report.kind == Report::ACK;
    const uint32_t horizon = std::min(report.horizon, m_sent);
    if (observes && horizon >= record.horizon + ack && record.horizon >= m_resumedAt)
    {
        const uint32_t heard = ack ? 1 : report.heard - std::min(report.heard, record.heard);
        m_roster.Observe(sink, heard, horizon - record.horizon);
    }
    ack ? ApplyAck(sink, report) : ApplyState(sink, report);

    if (!IsFinished(sink) && report.rank <= record.bestRank)
    {
        return false;
    }
    record.bestRank = report.rank;
    record.lastProgress = m_sent;
    return true;
}

void
Ledger::ApplyAck(uint32_t sink, const Report& report)
{
    Record& record = m_records[sink];
    if (report.horizon > record.horizon)
    {
        if (report.rank < record.rank)
        {
            record.saidDecoded = false;
            Forget(record);
        }
        record.horizon = report.horizon;
        record.rank = report.rank;
    }
    record.saidDecoded = record.saidDecoded || report.rank == m_packets;
    const uint32_t index = report.horizon - 1;
    // The record takes unacknowledged packets as lost, so it must discard what such a sink would.
    const auto isUnknown = [&](Term term) { return record.lacking->GetSupport()[term.packet]; };
    const CodingVector* vector = m_tracked && m_instant ? &m_log[index % Report::WINDOW] : nullptr;
    if (!vector || std::count_if(vector->begin(), vector->end(), isUnknown) < 2)
    {
        Credit(record, index / 64, uint64_t{1} << index % 64);
    }

    // As in the paper, the source goes on until its own record is complete.
    if (record.saidDecoded && (!m_shown || record.lacking->GetDimension() == 0))
    {
        m_roster.Confirm(sink, m_generation, m_generation + uint64_t{1});
    }
}

void
Ledger::ApplyState(uint32_t sink, const Report& report)
{
    Record& record = m_records[sink];
    const uint32_t horizon = std::min(report.horizon, m_sent);
    if (horizon < record.horizon)
    {
        return;
    }
    record.horizon = horizon;
    record.rank = report.rank;
    record.heard = report.heard;
    record.bestCaseSent = 0;

    const uint32_t first = Report::WindowStart(report.horizon) / 64;
    for (size_t w = 0; w < report.held.size() && first + w < record.applied.size(); ++w)
    {
        if (record.applied[first + w] & ~report.held[w])
        {
            Forget(record);
        }
    }
    for (size_t w = 0; w < report.held.size(); ++w)
    {
        Credit(record, first + w, report.held[w]);
    }
}

void
Ledger::Credit(Record& record, uint32_t word, uint64_t bits)
{
    if (!m_tracked)
    {
        return;
    }
    if (word >= record.applied.size())
    {
        record.applied.resize(word + 1);
    }
    ForEachBit(bits & ~record.applied[word], word * 64, [&](uint32_t index) {
        if (index < m_sent && m_sent - index <= Report::WINDOW)
        {
            record.lacking->Add(m_log[index % Report::WINDOW]);
        }
    });
    record.applied[word] |= bits;
}

bool
Ledger::HasPending() const
{
    for (uint32_t sink = 0; sink < m_records.size(); ++sink)
    {
        if (IsPending(sink))
        {
            return true;
        }
    }
    return false;
}

uint32_t
Ledger::CountDispensable() const
{
    uint32_t counted = 0;
    for (uint32_t sink = 0; m_quorum && sink < m_records.size(); ++sink)
    {
        counted += m_records[sink].counted && (IsFinished(sink) || IsPending(sink));
    }
    return counted - CountQuorum(m_quorum.value_or(1), counted);
}

bool
Ledger::HasQuorum() const
{
    uint32_t pending = 0;
    for (uint32_t sink = 0; m_quorum && sink < m_records.size(); ++sink)
    {
        pending += IsCounted(sink);
    }
    return m_quorum && pending <= CountDispensable();
}

uint32_t
Ledger::CountUnfinished() const
{
    uint32_t count = 0;
    for (uint32_t sink = 0; sink < m_records.size(); ++sink)
    {
        count += !IsFinished(sink) && m_roster[sink].IsPresent();
    }
    return count;
}

uint32_t
Ledger::GetMissing(uint32_t sink) const
{
    const Record& record = m_records[sink];
    const uint32_t missing = m_packets - record.rank;
    // The rank may include packets from other parents, which do not lessen what this stock adds.
    return m_stock->IsWhole()
               ? missing
               : std::min(missing,
                          record.lacking->GetDimension() - (m_packets - m_stock->GetRank()));
}

uint32_t
Ledger::CountFinished() const
{
    uint32_t count = 0;
    for (uint32_t sink = 0; sink < m_records.size(); ++sink)
    {
        count += IsFinished(sink);
    }
    return count;
}

void
Ledger::Refresh(bool unheard)
{
    CountSteps(m_shown ? 8 * m_records.size() : 0);
    m_sinks.clear();
    m_lacking.clear();
    for (uint32_t sink = 0; m_shown && sink < m_records.size(); ++sink)
    {
        if (IsPending(sink) && m_records[sink].lacking->GetDimension() > 0)
        {
            m_sinks.push_back(sink);
            m_lacking.push_back(&*m_records[sink].lacking);
        }
    }
    if (unheard && m_shown && m_sinks.empty())
    {
        if (!m_stranger.lacking)
        {
            Forget(m_stranger);
        }
        m_sinks.push_back(m_records.size());
        m_lacking.push_back(&*m_stranger.lacking);
    }
}

const Ledger::Record&
Ledger::GetRecord(size_t user) const
{
    const uint32_t sink = m_sinks.at(user);
    return sink < m_records.size() ? m_records[sink] : m_stranger;
}

const Field&
Ledger::GetField() const
{
    return m_field;
}

uint32_t
Ledger::GetGeneration() const
{
    return m_generation;
}

uint32_t
Ledger::GetPackets() const
{
    return m_packets;
}

uint32_t
Ledger::GetSent() const
{
    return m_sent;
}

const NullSpaces&
Ledger::GetNullSpaces() const
{
    return m_lacking;
}

uint32_t
Ledger::GetSinkNumber(size_t user) const
{
    return m_sinks.at(user);
}

double
Ledger::GetLossRate(size_t user) const
{
    const uint32_t sink = m_sinks.at(user);
    return sink < m_records.size() ? m_roster.GetLossRate(sink) : m_roster.GetLossRate();
}

bool
Ledger::HasLossRates() const
{
    return m_roster.HasObserved();
}

uint32_t
Ledger::GetUnconfirmed(size_t user) const
{
    return m_silenceIsLoss ? 0 : std::min(m_sent - GetRecord(user).horizon, Report::WINDOW);
}

const CodingVector&
Ledger::GetRecent(uint32_t age) const
{
    return m_log.at((m_sent - 1 - age) % Report::WINDOW);
}

const NullSpace&
Ledger::GetBestCase(size_t user) const
{
    const Record& record = GetRecord(user);
    uint32_t fresh = GetUnconfirmed(user);
    if (fresh == 0)
    {
        return *record.lacking;
    }
    if (!record.bestCase || record.bestCaseSent == 0)
    {
        const size_t open = record.lacking->GetSupport().count();
        CountSteps(100 + CountCopySteps(2 * m_packets + open * record.lacking->GetDimension()));
    }
    if (!record.bestCase)
    {
        record.bestCase = std::make_unique<NullSpace>(*record.lacking);
    }
    else if (record.bestCaseSent == 0)
    {
        *record.bestCase = *record.lacking;
    }
    fresh = std::min(fresh, m_sent - record.bestCaseSent);
    while (fresh > 0 && record.bestCase->GetDimension() > 0)
    {
        record.bestCase->Add(GetRecent(--fresh));
    }
    record.bestCaseSent = m_sent;
    return *record.bestCase;
}

} // namespace ns3::nc

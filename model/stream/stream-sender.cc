/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-sender.h"

#include "../wire/rules.h"

#include <cmath>
#include <stdexcept>
#include <utility>

namespace ns3::nc
{
namespace
{

/// The load is a moving mean over this time.
constexpr double LOAD_SECONDS = 1;

/// The bytes of a listed coefficient on the wire, at most.
constexpr uint32_t TERM_BYTES = 3;

} // namespace

StreamSender::StreamSender(const StreamSettings& settings)
    : m_settings(settings),
      m_intake(settings.room - StreamSettings::HEADER_ROOM - Piece::ROOM),
      m_audience(settings.sinks, settings.start),
      m_count(settings.start),
      m_datagrams(settings.start)
{
    settings.Validate();
    m_state.reliable = settings.deadline.IsZero();
    m_state.oldest = settings.start;
}

void
StreamSender::Update(Time now)
{
    StreamState& state = m_state;
    const Time deadline = m_settings.deadline;
    state.now = now;
    // The route may have grown since it was read, or not have been known.
    const Time trip = m_audience.GetRoundTrip().value_or(path.roundTrip);
    const Time oneWay =
        Max(path.oneWay, m_audience.GetRoundTrip() ? (trip - path.reportDelay) / 2 : Time());
    state.life = state.reliable ? m_settings.patience : deadline - Min(oneWay, deadline / 2);
    state.interval = path.interval;
    state.waiting = m_intake.CountWaiting();
    // A young stream has not yet filled the moving mean.
    const double seen = (now - m_firstBirth.value_or(now)).GetSeconds() + LOAD_SECONDS / 25;
    state.load = m_load * std::exp(-(now - m_lastBirth).GetSeconds() / LOAD_SECONDS) /
                 -std::expm1(-seen / LOAD_SECONDS);
    m_history.Expire(state);
    if (!m_settings.scheme->UsesReports())
    {
        return;
    }
    m_audience.Age(m_count, now);
    state.loss = m_audience.GetLoss();
    state.reportLoss = m_audience.GetReportLoss();
    state.reportCost = path.slot.GetSeconds() / path.interval.GetSeconds();
    state.audience = m_audience.CountSinks();

    // A small audience spreads its reports evenly. In a large one the first few reports must have
    // been answered before most others are due, so those come late, as in NORM (RFC 5401).
    const Time even = path.slot * (std::max(state.audience, 1U) - 1);
    const Time spread = std::min({even, (trip + path.interval) * 2, state.life / 12});
    m_timing.spreadUs = ToSpanUs(spread);
    m_timing.steepness = spread < even ? std::min(std::log(state.audience) + 1, 15.0) : 0;
    state.round = Max(spread + trip + path.interval * 2, MicroSeconds(10));
    m_timing.roundUs = ToSpanUs(state.round);
    m_calls.Advance(state);
    m_desk.Advance(state);
}

bool
StreamSender::Offer(Intake::Datagram datagram)
{
    const double fading = std::exp(-(datagram.birth - m_lastBirth).GetSeconds() / LOAD_SECONDS);
    const double seconds = path.interval.GetSeconds() * m_intake.CountPieces(datagram.bytes.size());
    m_load = m_load * fading + (path.known ? seconds / LOAD_SECONDS : 0);
    m_lastBirth = datagram.birth;
    m_firstBirth = m_firstBirth.value_or(datagram.birth);
    if (path.interval * m_intake.CountWaiting() > Max(m_settings.maxBacklog, m_settings.deadline))
    {
        return false;
    }
    m_intake.Add(std::move(datagram));
    return true;
}

std::optional<DropReason>
StreamSender::Screen(const StreamReport& report) const
{
    if (report.transfer != m_settings.transfer)
    {
        return DropReason::OTHER_TRANSFER;
    }
    if (report.source != m_settings.source)
    {
        return DropReason::OTHER_DATA;
    }
    const bool sound = m_settings.scheme->UsesReports() && report.echo.count <= m_count &&
                       (report.lacking.empty() || report.lacking.back().symbol < m_state.GetEnd());
    return sound ? std::nullopt : std::optional(DropReason::INCONSISTENT);
}

bool
StreamSender::Receive(const StreamReport& report, Time now)
{
    Update(now);
    ++stats.reports;
    if (!m_audience.Add(report, m_state.reliable ? 0 : m_state.load))
    {
        return false;
    }
    m_desk.Add(report, m_state);
    if (report.lacking.empty())
    {
        return true;
    }
    m_state.shortfalls += !report.repeated;
    if (!m_state.reliable && m_state.load < 0.8 && m_audience.IsHopeless(report.user, m_state.load))
    {
        m_hopeless = report.user;
    }
    m_history.NoteWanted(m_state, report.lacking[0].symbol);

    // Several reports that come early in their wave mean that many more are about to follow.
    if (m_timing.steepness > 0 && report.earlyUs < m_timing.spreadUs)
    {
        const double passed = 1 - static_cast<double>(report.earlyUs) / m_timing.spreadUs;
        const double share =
            std::expm1(m_timing.steepness * passed) / std::expm1(m_timing.steepness);
        const double coming = (m_desk.CountWaiting() - 1.0) * (1 / share - 1);
        m_crowded = m_crowded || coming * m_state.reportCost > 2;
    }
    return true;
}

bool
StreamSender::IsBehind() const
{
    return !m_state.reliable && m_state.waiting > 0 &&
           m_state.now > m_intake.GetBusySince() + m_state.life / 2 &&
           m_state.now > m_intake.GetDatagrams().front().birth + m_state.life / 4;
}

bool
StreamSender::IsOverloaded() const
{
    return m_state.now > m_intake.GetBusySince() + m_settings.deadline * 4;
}

void
StreamSender::Shed()
{
    // Under a lasting overload, each datagram would otherwise wait until no repair can reach it.
    while (const auto* next = m_state.reliable ? nullptr : m_intake.GetUnbegun())
    {
        const Time rest =
            path.interval * (path.known ? m_intake.CountPieces(next->bytes.size()) - 1 : 0);
        const Time waited = m_state.now - next->birth;
        if (waited.IsZero() ||
            (waited + rest <= m_state.life && (!IsOverloaded() || waited <= m_state.life / 2)))
        {
            break;
        }
        m_datagrams = m_shed.emplace_back(m_intake.Drop()).number + 1;
    }
    m_state.waiting = m_intake.CountWaiting();
}

bool
StreamSender::IsHurried() const
{
    if (m_state.reliable || m_state.waiting == 0 || IsOverloaded())
    {
        return false;
    }
    const auto& waiting = m_intake.GetDatagrams();
    const Time spare = m_state.life - m_state.now - path.interval * 2;
    return (waiting.front().birth + spare).IsNegative() ||
           waiting.back().birth + spare < path.interval * m_state.waiting;
}

bool
StreamSender::IsServed(uint32_t user) const
{
    return m_state.reliable || !(IsBehind() || m_audience.IsHopeless(user, m_state.load));
}

std::optional<StreamSender::Packet>
StreamSender::Next(Time now)
{
    Update(now);
    Shed();
    const auto served = [this](uint32_t user) { return IsServed(user); };
    if (m_answers.empty() && (m_crowded || m_desk.GetReadyTime(served) <= now))
    {
        PlanAnswers(served,
                    std::max(2 * m_state.round.GetSeconds() / path.interval.GetSeconds(), 16.0));
    }
    if (IsHurried())
    {
        return TakeSymbol();
    }
    if (auto answer = TakeAnswer())
    {
        return answer;
    }
    if (auto repair = m_settings.scheme->Next(m_state))
    {
        Check(*repair);
        ++stats.repairs;
        return Code(StreamData::REPAIR, std::move(*repair));
    }
    if (auto symbol = TakeSymbol())
    {
        return symbol;
    }
    // The other sinks get the time that is left, one packet at a time.
    const auto others = [this](uint32_t user) { return !IsServed(user); };
    if (m_desk.GetReadyTime(others) <= now)
    {
        PlanAnswers(others, 1);
    }
    if (auto answer = TakeAnswer())
    {
        return answer;
    }
    if (m_calls.GetProbeTime(m_state) > now)
    {
        return std::nullopt;
    }
    ++stats.probes;
    return Packet();
}

void
StreamSender::PlanAnswers(const ReportDesk::Filter& filter, uint32_t packets)
{
    StreamNeeds needs = m_desk.Gather(m_state, m_calls.GetCalled(m_state.now), filter);
    needs.crowded = std::exchange(m_crowded, false);
    needs.most = packets;
    if (needs.spaces.empty())
    {
        return;
    }
    auto vectors = m_settings.scheme->Answer(needs);
    if (vectors.size() < packets)
    {
        m_desk.Dismiss(vectors.empty());
    }
    vectors.resize(std::min<size_t>(vectors.size(), packets));
    for (CodingVector& vector : vectors)
    {
        Check(m_answers.emplace_back(StreamRepair{needs.first, std::move(vector)}));
    }
}

void
StreamSender::Check(const StreamRepair& repair) const
{
    const CodingVector& vector = repair.vector;
    if (vector.GetWeight() == 0 || !IsInRange(vector, MAX_SPAN, 256) ||
        repair.first < m_state.oldest ||
        repair.first + (vector.end() - 1)->packet >= m_state.GetEnd())
    {
        throw std::logic_error(m_settings.scheme->GetInstanceTypeId().GetName() +
                               " has made a repair that is empty, is not over GF(256), spans more "
                               "than MAX_SPAN symbols, or has a symbol that is not alive");
    }
}

std::optional<StreamSender::Packet>
StreamSender::TakeAnswer()
{
    while (!m_answers.empty())
    {
        StreamRepair answer = std::move(m_answers.front());
        m_answers.pop_front();
        if (answer.first < m_state.oldest) // It has waited, and loses its dead symbols.
        {
            StreamRepair alive{m_state.oldest, {}};
            for (const auto& [packet, coefficient] : answer.vector)
            {
                if (answer.first + packet >= alive.first)
                {
                    alive.vector.Set(answer.first + packet - alive.first, coefficient);
                }
            }
            answer = std::move(alive);
        }
        if (answer.vector.GetWeight() > 0)
        {
            Packet packet = Code(StreamData::ANSWER, std::move(answer));
            m_desk.NoteSent({packet.data.first, packet.data.vector}, m_count + 1, m_state.now);
            ++stats.answers;
            stats.answerWeight += packet.data.vector.GetWeight();
            return packet;
        }
    }
    return std::nullopt;
}

std::optional<StreamSender::Packet>
StreamSender::TakeSymbol()
{
    if (m_state.waiting == 0 || m_history.GetHold(m_state) > m_state.now)
    {
        return std::nullopt;
    }
    const Time birth = m_intake.GetDatagrams().front().birth;
    m_datagrams = m_intake.GetDatagrams().front().number + 1;
    Packet packet{{StreamData::SYMBOL}, m_intake.Take()};
    packet.data.first = m_state.GetEnd();
    m_history.Add(m_state, packet.payload, birth);
    m_state.waiting = m_intake.CountWaiting();
    if (m_settings.scheme->UsesReports())
    {
        m_calls.AddSymbol(m_state, *m_settings.scheme);
    }
    ++stats.symbols;
    return packet;
}

StreamSender::Packet
StreamSender::Code(StreamData::Kind kind, StreamRepair repair)
{
    // The sinks expand a seed over the stream's field, which a scheme may not have used.
    const Term last = *(repair.vector.end() - 1);
    if (const auto seed = repair.vector.GetSeed();
        seed && !(repair.vector == CodingVector::Random(GetStreamField(), last.packet + 1, *seed)))
    {
        repair.vector.Set(last.packet, last.coefficient);
    }
    // If the list of coefficients would not fit in the packet, a seed must stand for them.
    const size_t room = m_settings.room - StreamSettings::HEADER_ROOM;
    const uint32_t weight = repair.vector.GetWeight();
    if (!repair.vector.GetSeed() && weight > 2 &&
        m_history.GetSize(m_state, repair) + TERM_BYTES * (weight - 2) > room)
    {
        const uint32_t span = last.packet + 1 - repair.vector.begin()->packet;
        repair.first += repair.vector.begin()->packet;
        repair.vector = {};
        for (uint32_t seed = m_count; repair.vector.Get(span - 1) == 0; seed += 0x10000)
        {
            repair.vector = CodingVector::Random(GetStreamField(), span, seed);
        }
    }
    Packet packet{{kind}, m_history.Combine(m_state, repair)};
    packet.data.first = repair.first;
    packet.data.vector = std::move(repair.vector);
    return packet;
}

void
StreamSender::Stamp(StreamData& data, Time now)
{
    const StreamState& state = m_state;
    m_count += data.kind != StreamData::PROBE;
    data.transfer = m_settings.transfer;
    data.source = m_settings.source;
    data.stamp = {ToClock(now), false, m_count};
    data.end = state.GetEnd();
    data.datagrams = m_datagrams;
    // Its symbols may have died while the packet was being coded.
    data.oldest =
        data.kind == StreamData::PROBE ? state.oldest : std::min(state.oldest, data.first);
    data.oldestAgeUs = state.births.empty() ? 0 : ToSpanUs(now - state.births.front());
    data.reliable = state.reliable;
    data.lifeUs = ToSpanUs(state.reliable ? m_settings.patience : m_settings.deadline);
    if (m_settings.scheme->UsesReports())
    {
        Schedule& schedule = data.schedule.emplace(m_timing);
        m_calls.Announce(schedule, now);
        if (IsBehind())
        {
            // Reports would take the time that the link needs to catch up, and get no answer.
            schedule.called = state.oldest;
            schedule.calls.clear();
            schedule.roundUs = data.lifeUs;
        }
        m_calls.NoteSent(now);
        schedule.question =
            m_audience.Ask(state.round, state.waiting + m_answers.size() > 0, path.congested);
        schedule.moreUs = m_answers.empty() ? 0 : ToSpanUs(path.interval * (m_answers.size() + 1));
    }
}

Time
StreamSender::GetWakeTime() const
{
    // The simulation should last until the last deadline, so that a result can count it.
    const Time last = m_lastBirth + m_settings.deadline;
    const Time death = m_history.GetExpiry(m_state);
    const Time repair = m_settings.scheme->GetWakeTime(m_state);
    const Time hold = m_state.waiting > 0 ? m_history.GetHold(m_state) : Time::Max();
    return std::min({death == Time::Max() ? death : death + MicroSeconds(1),
                     hold,
                     last > m_state.now ? last : Time::Max(),
                     repair > m_state.now ? repair : Time::Max(),
                     m_desk.GetReadyTime([](uint32_t) { return true; }),
                     m_calls.GetProbeTime(m_state)});
}

std::optional<Time>
StreamSender::GetOldest() const
{
    if (!m_state.births.empty())
    {
        return m_state.births.front();
    }
    const auto& waiting = m_intake.GetDatagrams();
    return waiting.empty() ? std::nullopt : std::optional(waiting.front().birth);
}

std::vector<Intake::Datagram>
StreamSender::Drain()
{
    std::vector<Intake::Datagram> datagrams;
    while (m_intake.CountWaiting() > 0)
    {
        datagrams.push_back(m_intake.Drop());
    }
    return datagrams;
}

} // namespace ns3::nc

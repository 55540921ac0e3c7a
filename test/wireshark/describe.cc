/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

/**
 * @file
 * Says what the module's own parsers find in datagrams, in the names of the dissector's fields.
 * Each line of input is a datagram in hexadecimal. Each line of output is "malformed", or a series
 * of name=value.
 */

#include "../../model/wire/rules.h"
#include "../../model/wire/stream-headers.h"
#include "hex.h"

#include "ns3/nc-headers.h"
#include "ns3/packet.h"

#include <iostream>
#include <map>

using namespace ns3;
using namespace ns3::nc;

namespace
{

class Description
{
  public:
    explicit Description(Bytes datagram)
        : m_datagram(std::move(datagram))
    {
    }

    /// @return the fields, if the datagram begins with a valid message
    std::optional<std::string> Make()
    {
        const Packet packet(m_datagram.data(), m_datagram.size());
        const auto has = [&](Header& header) { return (m_at = packet.PeekHeader(header)) > 0; };
        if (DataHeader data; has(data))
        {
            AddData(data.Get());
        }
        else if (ReportHeader report; has(report))
        {
            AddReport(report.Get());
        }
        else if (StreamDataHeader streamData; has(streamData))
        {
            AddStreamData(streamData.message);
        }
        else if (StreamReportHeader streamReport; has(streamReport))
        {
            AddStreamReport(streamReport.message);
        }
        if (m_at == 0 || !m_valid)
        {
            return std::nullopt;
        }
        Add("magic", m_datagram[0]);
        Add("flags", m_datagram[1]);
        AddBytes("trailer", Take(m_datagram.size() - m_at));
        return m_text;
    }

  private:
    void Add(const std::string& name, uint64_t value)
    {
        m_text += name + "=" + std::to_string(value) + " ";
    }

    void AddBytes(const std::string& name, const Bytes& bytes)
    {
        m_text += bytes.empty() ? "" : name + "=" + ToHex(bytes) + " ";
    }

    /// @return the next \p size bytes after the header
    Bytes Take(size_t size)
    {
        m_valid = m_valid && m_at + size <= m_datagram.size();
        const auto first = m_datagram.begin() + m_at;
        m_at += m_valid ? size : 0;
        return {first, m_datagram.begin() + m_at};
    }

    void AddPass(uint16_t pass)
    {
        Add("pass", pass);
        Add("resumes", (pass & RESUMES) != 0);
    }

    void AddSinks(const std::string& name, const std::vector<uint32_t>& ids)
    {
        std::map<uint32_t, Bytes> bitmaps;
        for (size_t i = 0; i < ids.size(); ++i)
        {
            Add(name, ids[i]);
            const bool apart = i == 0 || ids[i] - ids[i - 1] >= LIST_GAP;
            const uint32_t first = apart ? ids[i] : bitmaps.rbegin()->first;
            bitmaps[first].resize((ids[i] - first) / 8 + 1);
            bitmaps[first].back() |= 1 << (ids[i] - first) % 8;
        }
        for (const auto& [first, bitmap] : bitmaps)
        {
            Add("poll.size", bitmap.size());
            Add("poll.first", first);
            AddBytes("poll.bitmap", bitmap);
        }
        Add("poll.size", 0);
    }

    void AddPoll(const Poll& poll)
    {
        const bool sample = poll.kind == Poll::SAMPLE;
        const bool trimmed = poll.trimNs > 0;
        const uint32_t feedback = sample ? 0 : uint32_t{poll.feedback};
        Add("poll", 1);
        Add("poll.kind",
            feedback + 4 * poll.countdown + 32 * sample + 64 * trimmed + 128 * poll.exhaustive);
        Add("poll.feedback", feedback);
        Add("poll.countdown", poll.countdown);
        Add("poll.sample", sample);
        Add("poll.has_trim", trimmed);
        Add("poll.exhaustive", poll.exhaustive);
        if (!sample)
        {
            Add("poll.generation", poll.generation);
            Add("poll.pass", poll.pass);
            Add("poll.horizon", poll.horizon);
        }
        Add("poll.delay", poll.delayUs);
        Add("poll.slot", poll.slotUs);
        if (trimmed)
        {
            Add("poll.trim", poll.trimNs);
        }
        AddSinks("poll.user", poll.users);
        AddSinks("poll.confirmed", poll.confirmed);
    }

    /// Add what all vectors have. Packet 0 of \p vector is shown as \p name = \p first.
    void AddVector(const CodingVector& vector, const std::string& name, uint64_t first)
    {
        Add("vector", 1);
        Add("vector.weight", vector.GetWeight());
        if (const auto seed = vector.GetSeed())
        {
            Add("vector.seed", *seed);
        }
        for (const auto& [packet, coefficient] : vector)
        {
            Add(name, first + packet);
            Add("vector.coefficient", coefficient);
        }
    }

    void AddData(const Data& data)
    {
        const uint32_t form = m_datagram[1] % 4; // The parser does not keep it.
        Add("data.form", form);
        Add("data.decoder", static_cast<uint8_t>(data.layout.decoding));
        Add("data.has_poll", data.poll.has_value());
        Add("data.discovering", data.discovering);
        Add("data.probe", data.probe);
        Add("data.has_stamp", data.stamp.has_value());
        Add("transfer", data.transfer);
        Add("data.length", data.layout.length);
        Add("data.packet_size", data.layout.packetSize);
        Add("data.generation_size", data.layout.packets);
        Add("data.field_size", data.layout.fieldOrder);
        Add("generation", data.generation);
        Add("data.index", data.index);
        Add("data.checksum", data.checksum);
        Add("data.seal", data.seal);
        Add("content", data.GetContent());
        AddPass(data.pass);
        if (data.stamp)
        {
            Add("stamp", data.stamp->us);
            Add("count", data.stamp->count);
            Add("data.unused", data.stamp->paced);
        }
        if (!data.probe)
        {
            AddVector(data.vector, "vector.packet", 0);
            AddBytes("payload", Take(data.layout.GetPayloadSize()));
        }
        if (form == 1)
        {
            Add("vector.terms", data.vector.GetWeight());
        }
        if (data.poll)
        {
            AddPoll(*data.poll);
        }
    }

    void AddEcho(const Echo& echo)
    {
        Add("echo", 1);
        Add("echo.stamp", echo.stampUs);
        Add("echo.held", echo.heldUs);
        Add("echo.queue", echo.queueUs);
        Add("echo.standing", echo.standingUs);
        Add("echo.disorder", echo.disorderUs);
        Add("echo.count", echo.count);
        Add("echo.probe", echo.probe);
        Add("echo.arrived", echo.heard);
    }

    void AddHeld(const Report& report)
    {
        const uint32_t first = Report::WindowStart(report.horizon);
        Bytes bitmap((report.horizon - first + 7) / 8);
        for (uint32_t bit = 0; first + bit < report.horizon; ++bit)
        {
            if (report.held[bit / 64] >> bit % 64 & 1)
            {
                Add("report.holds", first + bit);
                bitmap[bit / 8] |= 1 << bit % 8;
            }
        }
        AddBytes("report.bitmap", bitmap);
    }

    void AddReport(const Report& report)
    {
        const bool limited = report.acceptFrom > 0 || report.acceptEnd < UINT32_MAX;
        const bool spaced = report.echo && report.echo->spacingNs > 0;
        Add("report.kind", report.kind);
        Add("report.has_life", report.life > 0);
        Add("report.has_room", limited);
        Add("report.has_echo", report.echo.has_value());
        Add("report.has_spacing", spaced);
        Add("transfer", report.transfer);
        Add("user", report.user);
        Add("content", report.content);
        Add("report.decoded", report.decoded);
        if (report.life > 0)
        {
            Add("report.life", report.life);
        }
        if (limited)
        {
            Add("report.room_from", report.acceptFrom);
            Add("report.room_end", report.acceptEnd);
        }
        if (report.echo)
        {
            AddEcho(*report.echo);
        }
        if (spaced)
        {
            Add("report.spacing", report.echo->spacingNs);
        }
        if (HasSubject(report))
        {
            Add("generation", report.generation);
        }
        if (HasRank(report))
        {
            AddPass(report.pass);
            Add("report.horizon", report.horizon);
            Add("report.rank", report.rank);
        }
        if (report.kind == Report::STATE)
        {
            Add("report.heard", report.heard);
            AddHeld(report);
        }
    }

    void AddSchedule(const StreamData& data)
    {
        const Schedule& schedule = *data.schedule;
        Add("schedule", 1);
        Add("schedule.uncalled", data.end - schedule.called);
        Add("schedule.called", schedule.called);
        Add("schedule.calls", schedule.calls.size());
        Add("schedule.steepness", schedule.steepness);
        Schedule::Call last{schedule.called, 0};
        for (const Schedule::Call& call : schedule.calls)
        {
            Add("schedule.symbols", call.end - last.end);
            Add("schedule.after", call.afterUs - last.afterUs);
            last = call;
        }
        Add("schedule.round", schedule.roundUs);
        Add("schedule.spread", schedule.spreadUs);
        if (schedule.question)
        {
            Add("schedule.modulus", schedule.question->modulus);
            Add("schedule.residue", schedule.question->residue);
        }
        if (data.kind == StreamData::ANSWER)
        {
            Add("schedule.more", schedule.moreUs);
        }
    }

    void AddSymbol(uint64_t number)
    {
        const Symbol symbol(m_datagram.begin() + m_at, m_datagram.end());
        const auto piece = Piece::Unpack(symbol);
        if (!piece)
        {
            m_valid = false;
            return;
        }
        Add("symbol", 1);
        Add("symbol.number", number);
        Add("symbol.size", piece->size);
        Add("symbol.split", piece->pieces > 1);
        Add("symbol.datagram", piece->datagram);
        Add("symbol.birth", piece->birthUs);
        if (piece->pieces > 1)
        {
            Add("symbol.pieces", piece->pieces);
            Add("symbol.index", piece->index);
        }
        const Bytes payload = Take(piece->offset + piece->size);
        AddBytes("payload", payload);
        AddBytes("symbol.bytes", {payload.begin() + piece->offset, payload.end()});
    }

    void AddCombination(const StreamData& data)
    {
        AddVector(data.vector, "vector.symbol", data.first);
        Add("vector.back", data.end - data.first);
        Add("vector.first", data.first);
        uint32_t next = 0;
        for (const Term& term : data.vector)
        {
            if (!data.vector.GetSeed())
            {
                Add("vector.gap", term.packet - next);
            }
            next = term.packet + 1;
        }
        Add("vector.terms", data.vector.GetSeed() ? next : data.vector.GetWeight());
        m_valid = m_at < m_datagram.size();
        AddBytes("payload", Take(m_datagram.size() - m_at));
    }

    void AddStreamData(const StreamData& data)
    {
        Add("stream.kind", data.kind);
        Add("stream.reliable", data.reliable);
        Add("stream.has_schedule", data.schedule.has_value());
        Add("stream.has_question", data.schedule && data.schedule->question);
        Add("stream.has_seed", data.vector.GetSeed().has_value());
        Add("transfer", data.transfer);
        Add("source", data.source);
        Add("stamp", data.stamp.us);
        Add("count", data.stamp.count);
        Add("stream.end", data.end);
        Add("stream.datagrams", data.datagrams);
        Add("stream.alive", data.end - data.oldest);
        Add("stream.oldest", data.oldest);
        Add("stream.age", data.oldestAgeUs);
        Add("stream.life", data.lifeUs);
        if (data.schedule)
        {
            AddSchedule(data);
        }
        if (data.kind == StreamData::SYMBOL)
        {
            AddSymbol(data.first);
        }
        else if (data.kind != StreamData::PROBE)
        {
            AddCombination(data);
        }
    }

    void AddStreamReport(const StreamReport& report)
    {
        Add("stream_report.repeated", report.repeated);
        Add("transfer", report.transfer);
        Add("source", report.source);
        Add("user", report.user);
        Add("stream_report.number", report.number);
        AddEcho(report.echo);
        Add("stream_report.packets", report.losses.packets);
        Add("stream_report.lost", report.losses.lost);
        Add("stream_report.bursts", report.losses.bursts);
        Add("stream_report.early", report.earlyUs);
        Add("stream_report.lacking", report.lacking.size());
        uint64_t next = 0;
        for (const auto& [symbol, factors] : report.lacking)
        {
            Add("stream_report.gap", symbol - next);
            Add("stream_report.bound", factors.has_value());
            Add("stream_report.symbol", symbol);
            AddBytes("stream_report.factors", factors.value_or(Bytes()));
            next = symbol + 1;
        }
    }

    Bytes m_datagram;
    size_t m_at{0}; ///< how much of it has been read
    bool m_valid{true};
    std::string m_text;
};

} // namespace

int
main()
{
    for (std::string line; std::getline(std::cin, line);)
    {
        Bytes datagram;
        for (size_t at = 0; at < line.size(); at += 2)
        {
            datagram.push_back(std::stoi(line.substr(at, 2), nullptr, 16));
        }
        std::cout << Description(datagram).Make().value_or("malformed") << '\n';
    }
    return 0;
}

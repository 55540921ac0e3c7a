/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-stream-stats.h"

#include "../model/apps/local-node.h"
#include "../model/protocol/notice.h"
#include "senders.h"

#include "ns3/coded-broadcast-stream-sink.h"
#include "ns3/coded-broadcast-stream-source.h"
#include "ns3/hash.h"
#include "ns3/packet.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <stdexcept>
#include <utility>

namespace ns3
{
namespace
{

using nc::ReadAttribute;
using DatagramCallback = Callback<void, Ptr<const Packet>, uint64_t>;

/// Delays are counted in so many classes for each doubling.
constexpr double CLASSES_PER_OCTAVE = 256;

uint64_t
HashBytes(const Packet& packet)
{
    std::string bytes(packet.GetSize(), 0);
    packet.CopyData(reinterpret_cast<uint8_t*>(bytes.data()), bytes.size());
    return Hash64(bytes);
}

/// The delays of all deliveries, in bounded memory.
class Delays
{
  public:
    void Add(Time delay)
    {
        ++m_count;
        m_seconds += delay.GetSeconds();
        Class& group = m_classes[std::log2(delay.GetNanoSeconds() + 1.0) * CLASSES_PER_OCTAVE];
        group = {group.count + 1, Max(group.longest, delay)};
    }

    void Complete(CodedBroadcastStreamResult& result) const
    {
        uint64_t count = 0;
        for (auto at = m_classes.begin(); 100 * count < 99 * m_count; ++at)
        {
            count += at->second.count;
            result.delayP99 = at->second.longest;
            result.delay = Seconds(m_seconds / m_count);
        }
    }

  private:
    struct Class
    {
        uint64_t count{0};
        Time longest;
    };

    uint64_t m_count{0};
    double m_seconds{0};
    std::map<int, Class> m_classes;
};

} // namespace

class CodedBroadcastStreamStats::Observer
{
  public:
    explicit Observer(Ptr<CodedBroadcastStreamSource> source)
        : m_source(source),
          m_logs{&nc::NoticeLog::Of(*source)}
    {
    }

    /// @return whether \p sink listens to the source, and is not watched yet
    bool CanWatch(Ptr<CodedBroadcastStreamSink> sink) const
    {
        return ReadAttribute<UintegerValue>(sink, "TransferId") ==
                   ReadAttribute<UintegerValue>(m_source, "TransferId") &&
               std::count(m_sinks.begin(), m_sinks.end(), sink) == 0;
    }

    /// @return the number of the new \p sink
    size_t AddSink(Ptr<CodedBroadcastStreamSink> sink)
    {
        m_sinks.push_back(sink);
        m_logs.push_back(&nc::NoticeLog::Of(*sink));
        m_tallies.push_back({{sink->GetNode()->GetId()}});
        return m_sinks.size() - 1;
    }

    void NoteGiven(const Packet& datagram, uint64_t number);
    void NoteDelivered(size_t sink, const Packet& datagram, uint64_t number);
    CodedBroadcastStreamResult GetResult() const;

  private:
    struct Record
    {
        Time birth;
        uint64_t hash;
        std::vector<bool> delivered; ///< by sink
        Time expiry{Time::Max()};    ///< no sink may deliver it later
    };

    /// The datagrams that have been settled for one sink.
    struct Tally
    {
        CodedBroadcastStreamResult::User user;
        std::optional<Time> frame{}; ///< the birth of the last
        bool whole{false};           ///< whether all of that frame have been on time
    };

    /// Add a \p record to the \p tally of \p sink, whose \p stats tell when it was running.
    void Settle(const Record& record,
                size_t sink,
                const nc::StreamSinkStats& stats,
                Tally& tally) const;

    /// Settle the records that have expired, and forget them.
    void Retire();

    Ptr<CodedBroadcastStreamSource> m_source;
    std::vector<Ptr<CodedBroadcastStreamSink>> m_sinks;
    std::vector<const nc::NoticeLog*> m_logs;
    std::vector<Tally> m_tallies; ///< by sink
    Time m_deadline;
    uint64_t m_first{0}; ///< the number of the first record
    std::deque<Record> m_records;
    size_t m_dated{0}; ///< the first so many have their expiry
    Delays m_delays;
    uint64_t m_corrupt{0};
};

void
CodedBroadcastStreamStats::Observer::NoteGiven(const Packet& datagram, uint64_t number)
{
    // An earlier watcher may call Send(), and its datagram then comes here first.
    m_deadline = m_records.empty() ? ReadAttribute<TimeValue>(m_source, "Deadline") : m_deadline;
    while (m_first + m_records.size() <= number)
    {
        m_records.push_back({Simulator::Now(), 0, std::vector<bool>(m_sinks.size())});
    }
    m_records[number - m_first].hash = HashBytes(datagram);
    Retire();
}

void
CodedBroadcastStreamStats::Observer::Retire()
{
    // After the source has let go of a reliable datagram, a sink may still wait for those before
    // it, and then for its processor. Each of these takes less than the Patience.
    const Time now = Simulator::Now();
    const Time held = m_deadline.IsZero() ? m_source->GetStats().oldest.value_or(now) : Time::Max();
    for (; m_dated < m_records.size() && m_records[m_dated].birth < held; ++m_dated)
    {
        Record& record = m_records[m_dated];
        record.expiry = m_deadline.IsZero()
                            ? now + ReadAttribute<TimeValue>(m_source, "Patience") * 2 + Seconds(1)
                            : record.birth + m_deadline;
    }
    for (; m_records.front().expiry < now; m_records.pop_front(), --m_dated, ++m_first)
    {
        for (size_t sink = 0; sink < m_sinks.size(); ++sink)
        {
            Settle(m_records.front(), sink, m_sinks[sink]->GetStats(), m_tallies[sink]);
        }
    }
}

void
CodedBroadcastStreamStats::Observer::NoteDelivered(size_t sink,
                                                   const Packet& datagram,
                                                   uint64_t number)
{
    Record* const record =
        number - m_first < m_records.size() ? &m_records[number - m_first] : nullptr;
    if (record)
    {
        record->delivered.resize(m_sinks.size());
    }
    if (!record || record->delivered[sink] || record->hash != HashBytes(datagram))
    {
        ++m_corrupt;
        return;
    }
    record->delivered[sink] = Simulator::Now() <= record->expiry;
    m_delays.Add(Simulator::Now() - record->birth);
}

void
CodedBroadcastStreamStats::Observer::Settle(const Record& record,
                                            size_t sink,
                                            const nc::StreamSinkStats& stats,
                                            Tally& tally) const
{
    // Now() must not be called after Simulator::Destroy(). By then, all sinks have stopped.
    if (!stats.started || record.birth < *stats.started ||
        record.birth + m_deadline > (stats.stopped ? *stats.stopped : Simulator::Now()))
    {
        return;
    }
    const bool onTime = sink < record.delivered.size() && record.delivered[sink];
    ++tally.user.due;
    tally.user.onTime += onTime;
    if (std::exchange(tally.frame, record.birth) != record.birth)
    {
        ++tally.user.framesDue;
        ++tally.user.framesOnTime;
        tally.whole = true;
    }
    tally.user.framesOnTime -= !onTime && std::exchange(tally.whole, false);
}

CodedBroadcastStreamResult
CodedBroadcastStreamStats::Observer::GetResult() const
{
    const nc::StreamSourceStats source = m_source->GetStats();
    CodedBroadcastStreamResult result;
    result.datagrams = source.datagrams;
    for (const auto& [reason, count] : source.unsent)
    {
        result.unsent += count;
    }
    result.sent = source.symbols + source.repairs + source.answers;
    result.corrupt = m_corrupt;
    m_delays.Complete(result);

    double users = 0; // with a datagram that is due
    double shares = 0;
    double frameShares = 0;
    double operations = 0;
    double datagrams = 0;
    for (size_t sink = 0; sink < m_sinks.size(); ++sink)
    {
        const nc::StreamSinkStats stats = m_sinks[sink]->GetStats();
        Tally tally = m_tallies[sink];
        for (const Record& record : m_records)
        {
            Settle(record, sink, stats, tally);
        }
        const auto& user = result.perUser.emplace_back(tally.user);
        result.reports += stats.reports;
        result.decodeSeconds += stats.processorTime.GetSeconds() / m_sinks.size();
        result.decodeJoules += stats.processorJoules / m_sinks.size();
        if (user.due > 0)
        {
            const double share = static_cast<double>(user.onTime) / user.due;
            ++users;
            shares += share;
            frameShares += static_cast<double>(user.framesOnTime) / user.framesDue;
            operations += stats.rowOperations;
            datagrams += user.due;
            result.onTime = shares / users;
            result.worstOnTime = std::min(result.worstOnTime.value_or(1), share);
            result.framesOnTime = frameShares / users;
            result.rowOperations = operations / datagrams;
        }
    }
    for (const nc::NoticeLog* log : m_logs)
    {
        result.notices.insert(result.notices.end(), log->texts.begin(), log->texts.end());
    }
    return result;
}

CodedBroadcastStreamStats::CodedBroadcastStreamStats(const ApplicationContainer& applications)
{
    const auto source = applications.GetN() > 0
                            ? DynamicCast<CodedBroadcastStreamSource>(applications.Get(0))
                            : nullptr;
    if (!source || source->GetStats().datagrams > 0 || !nc::IsLocal(source->GetNode()))
    {
        throw std::invalid_argument(
            "CodedBroadcastStreamStats needs what Install() returned, before "
            "the first datagram, and on the source's own MPI rank");
    }
    m_observer = std::make_shared<Observer>(source);
    const auto onGiven = [weak = std::weak_ptr(m_observer)](Ptr<const Packet> datagram,
                                                            uint64_t number) {
        if (const auto observer = weak.lock())
        {
            observer->NoteGiven(*datagram, number);
        }
    };
    source->TraceConnectWithoutContext("Datagram", DatagramCallback(onGiven));
    std::for_each(applications.Begin() + 1, applications.End(), [this](auto sink) {
        Add(ApplicationContainer(sink));
    });
}

void
CodedBroadcastStreamStats::Add(const ApplicationContainer& sinks)
{
    for (auto application = sinks.Begin(); application != sinks.End(); ++application)
    {
        const auto sink = DynamicCast<CodedBroadcastStreamSink>(*application);
        if (!sink || sink->GetStats().packets > 0 || !m_observer->CanWatch(sink))
        {
            throw std::invalid_argument("CodedBroadcastStreamStats watches one source, and each of "
                                        "its sinks once, from before their first packet");
        }
        const auto onDelivered = [weak = std::weak_ptr(m_observer),
                                  place = m_observer->AddSink(sink)](Ptr<const Packet> datagram,
                                                                     uint64_t number) {
            if (const auto observer = weak.lock())
            {
                observer->NoteDelivered(place, *datagram, number);
            }
        };
        sink->TraceConnectWithoutContext("Datagram", DatagramCallback(onDelivered));
    }
}

CodedBroadcastStreamResult
CodedBroadcastStreamStats::GetResult() const
{
    return m_observer->GetResult();
}

} // namespace ns3

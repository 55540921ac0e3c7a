/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-stats.h"

#include "../model/apps/local-node.h"
#include "../model/link/addresses.h"
#include "../model/loss/data-tag.h"
#include "../model/protocol/meter.h"
#include "../model/protocol/notice.h"
#include "loss-count.h"

#include "ns3/coded-broadcast-relay.h"
#include "ns3/coded-broadcast-sink.h"
#include "ns3/coded-broadcast-source.h"
#include "ns3/nc-headers.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace ns3
{
namespace
{

uint16_t
GetTransferId(Ptr<Application> application)
{
    UintegerValue id;
    application->GetAttribute("TransferId", id);
    return id.Get();
}

/// @return the port of the socket address in attribute \p name of \p application
uint16_t
GetPort(Ptr<Application> application, const std::string& name)
{
    AddressValue address;
    application->GetAttribute(name, address);
    return nc::GetPort(address.Get());
}

/// @return the time in attribute \p name of \p application
Time
GetTime(Ptr<Application> application, const std::string& name)
{
    TimeValue time;
    application->GetAttribute(name, time);
    return time.Get();
}

bool
Contains(const std::vector<uint32_t>& nodes, uint32_t node)
{
    return std::count(nodes.begin(), nodes.end(), node) > 0;
}

/// Add the notices about \p application to \p result.
void
AddNotices(const Application& application, CodedBroadcastResult& result)
{
    if (const auto log = application.GetObject<nc::NoticeLog>())
    {
        result.notices.insert(result.notices.end(), log->texts.begin(), log->texts.end());
    }
}

[[noreturn]] void
Refuse(const std::string& cause)
{
    throw std::invalid_argument("CodedBroadcastStats " + cause);
}

} // namespace

/// Follows the trace sources of the applications, for as long as a CodedBroadcastStats has it.
class CodedBroadcastStats::Observer : public std::enable_shared_from_this<Observer>
{
  public:
    /// Find the senders and the users among the \p applications, and connect to them.
    void Watch(const ApplicationContainer& applications);

    /// @return the measures of hop \p only, or of all
    CodedBroadcastResult GetResult(std::optional<size_t> only) const;

    size_t CountHops() const
    {
        return m_hops.size();
    }

  private:
    /// A sender, and the sinks that have its TransferId.
    struct Hop
    {
        Ptr<CodedBroadcastRelay> relay; ///< null for the source
        uint16_t transfer;
        std::vector<size_t> users{};
        uint64_t sent{0};
        nc::Meter meter{0}; ///< its clock is the member above
        nc::LossCount losses{0};
        bool discovers{false};
    };

    struct User
    {
        Ptr<CodedBroadcastSink> sink;
        uint32_t node;
        size_t hop;
        size_t place;            ///< among the users of its hop
        bool early{false};       ///< whether it had part of the data before the source started
        bool hearsOthers{false}; ///< whether it has heard a sender other than that of its hop
        bool corrupt{false};     ///< whether it has delivered a wrong byte
        std::optional<double> seconds{}; ///< when it finished
    };

    template <typename... Arguments>
    void Connect(Ptr<Application> application,
                 const std::string& trace,
                 size_t number,
                 void (Observer::*method)(size_t, Arguments...))
    {
        const auto call = [weak = weak_from_this(), number, method](Arguments... arguments) {
            if (const auto self = weak.lock())
            {
                (*self.*method)(number, arguments...);
            }
        };
        application->TraceConnectWithoutContext(trace, Callback<void, Arguments...>(call));
    }

    Ptr<Application> GetSender(const Hop& hop) const
    {
        return hop.relay ? Ptr<Application>(hop.relay) : Ptr<Application>(m_source);
    }

    void AddUser(Ptr<CodedBroadcastSink> sink);
    void OnSent(size_t hop, Ptr<const Packet> packet);
    void OnReceived(size_t number, Ptr<const Packet> packet, const Address& from);
    void OnDecoded(size_t number, uint64_t offset, const std::vector<uint8_t>& bytes);

    /// @return by user of \p hop, for how long it is there while the \p sender with these totals
    /// runs
    std::vector<nc::LossCount::Stay> ListStays(const Hop& hop, const nc::SenderStats& sender) const;

    /// @return the totals of the sender of hop \p only, or of all senders
    std::vector<nc::SenderStats> GetSenderStats(std::optional<size_t> only) const;

    Ptr<CodedBroadcastSource> m_source;
    nc::SenderStats m_start; ///< the source's totals at its first packet
    std::vector<Hop> m_hops; ///< the source's first
    std::vector<User> m_users;
    uint64_t m_sent{0};
    nc::Meter m_meter{0};            ///< its clock is the member above
    std::vector<uint8_t> m_expected; ///< the generation last compared
    uint64_t m_expectedOffset{0};
};

void
CodedBroadcastStats::Observer::Watch(const ApplicationContainer& applications)
{
    std::vector<Ptr<CodedBroadcastSink>> sinks;
    uint32_t sources = 0;
    for (auto application = applications.Begin(); application != applications.End(); ++application)
    {
        if ((*application)->GetNode() && !nc::IsLocal((*application)->GetNode()))
        {
            Refuse("cannot see the applications of another MPI rank: read each application's "
                   "GetStats() on its own rank");
        }
        if (const auto source = DynamicCast<CodedBroadcastSource>(*application))
        {
            m_source = source;
            m_hops.insert(m_hops.begin(), Hop{nullptr, GetTransferId(source)});
            ++sources;
        }
        else if (const auto relay = DynamicCast<CodedBroadcastRelay>(*application))
        {
            m_hops.push_back({relay, GetTransferId(relay)});
        }
        else if (const auto sink = DynamicCast<CodedBroadcastSink>(*application))
        {
            sinks.push_back(sink);
        }
    }
    if (sources != 1)
    {
        Refuse("needs the applications of exactly one transfer");
    }
    if (m_source->GetStats().sent > 0)
    {
        Refuse("comes too late to compare what was delivered: make it before the source starts");
    }
    for (const auto& sink : sinks)
    {
        AddUser(sink);
    }
    m_meter = nc::Meter(m_users.size());
    for (size_t number = 0; number < m_hops.size(); ++number)
    {
        Hop& hop = m_hops[number];
        hop.meter = nc::Meter(hop.users.size());
        hop.losses = nc::LossCount(hop.users.size());
        Connect(GetSender(hop), "Tx", number, &Observer::OnSent);
    }
}

void
CodedBroadcastStats::Observer::AddUser(Ptr<CodedBroadcastSink> sink)
{
    const uint32_t node = sink->GetNode()->GetId();
    const auto hop = std::find_if(m_hops.begin(), m_hops.end(), [&](const Hop& candidate) {
        return candidate.transfer == GetTransferId(sink) &&
               GetPort(GetSender(candidate), "Remote") == GetPort(sink, "Local");
    });
    if (hop == m_hops.end())
    {
        Refuse("was given the sink of node " + std::to_string(node) +
               ", which belongs to another transfer or to a relay that it was not given");
    }
    Connect(sink, "Rx", m_users.size(), &Observer::OnReceived);
    Connect(sink, "Decoded", m_users.size(), &Observer::OnDecoded);
    hop->users.push_back(m_users.size());
    m_users.push_back({sink, node, size_t(hop - m_hops.begin()), hop->users.size() - 1});
}

void
CodedBroadcastStats::Observer::OnSent(size_t number, Ptr<const Packet> packet)
{
    nc::DataHeader header;
    packet->PeekHeader(header);
    Hop& hop = m_hops[number];
    hop.meter.NoteSent(header.Get(), ++hop.sent);
    hop.discovers = header.Get().discovering;
    ++m_sent;
    if (!hop.relay)
    {
        m_meter.NoteSent(header.Get(), m_sent);
        if (hop.sent == 1)
        {
            m_start = m_source->GetStats();
            for (User& user : m_users)
            {
                const nc::ReceiverStats stats = user.sink->GetStats();
                user.early = stats.content == m_start.content && stats.generations > 0;
            }
        }
    }
}

void
CodedBroadcastStats::Observer::OnReceived(size_t number, Ptr<const Packet> packet, const Address&)
{
    User& user = m_users[number];
    Hop& hop = m_hops[user.hop];
    const nc::ReceiverStats stats = user.sink->GetStats();
    if (stats.content != m_start.content)
    {
        return;
    }
    const auto tag = nc::DataTag::Find(*packet);
    const bool own = tag && tag->transfer == hop.transfer && tag->sequence < hop.sent;
    user.hearsOthers = user.hearsOthers || !own;
    if (!own || hop.losses.Note(user.place, tag->sequence, hop.sent, Simulator::Now()))
    {
        m_meter.NoteHeard(number, m_sent);
        hop.meter.NoteHeard(user.place, hop.sent);
    }
    hop.meter.NoteHeld(user.place, stats, hop.sent);
    if (m_meter.NoteHeld(number, stats, m_sent))
    {
        user.seconds = (Simulator::Now() - m_start.started).GetSeconds();
        m_meter.NoteCompletion(GetSenderStats(std::nullopt));
        hop.meter.NoteCompletion(GetSenderStats(user.hop));
    }
}

void
CodedBroadcastStats::Observer::OnDecoded(size_t number,
                                         uint64_t offset,
                                         const std::vector<uint8_t>& bytes)
{
    User& user = m_users[number];
    if (user.sink->GetStats().content != m_start.content)
    {
        return;
    }
    // The users decode one generation at about the same time.
    if (m_expectedOffset != offset || m_expected.size() != bytes.size())
    {
        m_expected = m_source->ReadData(offset, bytes.size());
        m_expectedOffset = offset;
    }
    user.corrupt = user.corrupt || bytes != m_expected;
}

std::vector<nc::SenderStats>
CodedBroadcastStats::Observer::GetSenderStats(std::optional<size_t> only) const
{
    std::vector<nc::SenderStats> stats;
    for (size_t hop = only.value_or(0); hop < (only ? *only + 1 : m_hops.size()); ++hop)
    {
        stats.push_back(hop == 0 ? m_source->GetStats() : m_hops[hop].relay->GetStats().sent);
    }
    stats.front().content = m_source->GetStats().content; // A relay may have heard nothing.
    return stats;
}

std::vector<nc::LossCount::Stay>
CodedBroadcastStats::Observer::ListStays(const Hop& hop, const nc::SenderStats& sender) const
{
    const bool open = hop.discovers || GetTime(GetSender(hop), "Linger").IsStrictlyPositive();
    using Stay = nc::LossCount::Stay;
    std::vector<Stay> stays;
    for (const size_t number : hop.users)
    {
        const User& user = m_users[number];
        const Time stop = GetTime(user.sink, "StopTime");
        const bool left = Contains(sender.givenUp, user.node) && user.sink->GetStats().packets > 0;
        const bool visits = open || left || GetTime(user.sink, "StartTime") > sender.started ||
                            (!stop.IsZero() && stop < sender.lastSent);
        stays.push_back(visits ? Stay::VISIT : (user.seconds ? Stay::UNTIL_DONE : Stay::ALWAYS));
    }
    return stays;
}

CodedBroadcastResult
CodedBroadcastStats::Observer::GetResult(std::optional<size_t> only) const
{
    std::vector<size_t> numbers(m_users.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    numbers = only ? m_hops[*only].users : numbers;

    const auto all = GetSenderStats(std::nullopt);
    std::vector<nc::ReceiverStats> users;
    std::vector<bool> confirmed;
    for (const size_t number : numbers)
    {
        const User& user = m_users[number];
        users.push_back(user.sink->GetStats());
        const auto knows = [&](const nc::SenderStats& sender) {
            return sender.content == users.back().content && Contains(sender.confirmed, user.node);
        };
        // A sink that stopped early is not confirmed by what its successor on the node achieved.
        confirmed.push_back(users.back().complete && std::any_of(all.begin(), all.end(), knows));
        if (user.early)
        {
            Refuse("cannot measure the sink of node " + std::to_string(user.node) +
                   ", which had part of the data before this source started");
        }
    }

    const nc::Meter& meter = only ? m_hops[*only].meter : m_meter;
    CodedBroadcastResult result = meter.GetResult(GetSenderStats(only), users, confirmed);
    for (size_t place = 0; place < numbers.size(); ++place)
    {
        const User& user = m_users[numbers[place]];
        AddNotices(*user.sink, result);
        result.corrupt += user.corrupt;
        result.verified += user.seconds && !user.corrupt;
        result.perUser[place].seconds = user.seconds;
        if (const auto& contact = users[place].contact;
            contact && users[place].content == m_start.content)
        {
            const double first = std::max((*contact - m_start.started).GetSeconds(), 0.0);
            result.perUser[place].contact = first;
            result.perUser[place].secondsFromContact =
                user.seconds ? std::optional(*user.seconds - first) : std::nullopt;
        }
        if (!confirmed[place] && Contains(all[user.hop].givenUp, user.node))
        {
            result.givenUp.push_back(place);
        }
        result.seconds = std::max(result.seconds, user.seconds);
        if (only && user.hearsOthers) // These have no meaning in the packets of one sender.
        {
            result.delay = result.userBound = result.perUser[place].delay = std::nullopt;
            result.transferBound = result.perUser[place].bound = std::nullopt;
        }
    }
    if (result.seconds > 0.0 && m_start.layout.packetSize > 0)
    {
        result.bitRate = 8.0 * m_start.layout.length / *result.seconds;
    }

    if (const nc::SenderStats& sender = all[only.value_or(0)]; sender.sent > 0)
    {
        result.sourceSeconds = (sender.lastSent - sender.started).GetSeconds();
        result.account = sender.account;
    }

    result.ended = true;
    nc::LossCount::Totals losses;
    for (size_t number = only.value_or(0); number < (only ? *only + 1 : m_hops.size()); ++number)
    {
        const Hop& hop = m_hops[number];
        const bool ended = hop.relay ? hop.relay->IsFinished() : m_source->IsFinished();
        const auto own = hop.losses.GetTotals(hop.sent, ended, ListStays(hop, all[number]));
        result.ended = result.ended && ended;
        AddNotices(*GetSender(hop), result);
        losses = {losses.offered + own.offered, losses.missed + own.missed};
        if (hop.relay && !only)
        {
            const nc::ReceiverStats received = hop.relay->GetStats().received;
            result.reports += received.reports;
            result.dropped += nc::CountDrops(received.dropped);
        }
    }
    if (losses.offered > 0)
    {
        result.missed = double(losses.missed) / losses.offered;
    }
    return result;
}

CodedBroadcastStats::CodedBroadcastStats(const ApplicationContainer& transfer)
    : m_observer(std::make_shared<Observer>())
{
    m_observer->Watch(transfer);
}

CodedBroadcastResult
CodedBroadcastStats::GetResult() const
{
    return m_observer->GetResult(std::nullopt);
}

std::vector<CodedBroadcastResult>
CodedBroadcastStats::GetHopResults() const
{
    std::vector<CodedBroadcastResult> results;
    for (size_t hop = 0; hop < m_observer->CountHops(); ++hop)
    {
        results.push_back(m_observer->GetResult(hop));
    }
    return results;
}

} // namespace ns3

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stats-observer.h"

#include "../model/apps/local-node.h"
#include "../model/link/addresses.h"
#include "../model/loss/data-tag.h"
#include "senders.h"

#include "ns3/nc-headers.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <stdexcept>

namespace ns3
{
namespace
{

uint16_t
GetTransferId(Ptr<Application> application)
{
    return nc::ReadAttribute<UintegerValue>(application, "TransferId");
}

/// @return the port of the socket address in attribute \p name of \p application
uint16_t
GetPort(Ptr<Application> application, const std::string& name)
{
    return nc::GetPort(nc::ReadAttribute<AddressValue>(application, name));
}

} // namespace

void
CodedBroadcastStats::Observer::Refuse(const std::string& cause)
{
    throw std::invalid_argument("CodedBroadcastStats " + cause);
}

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
    // The measures in packets do not wait for a processor.
    user.holdsAll = stats.decodable == m_start.layout.CountPackets();
    hop.meter.NoteHeld(user.place, stats.decodable, user.holdsAll, hop.sent);
    NoteFinish(user, stats);
    if (m_meter.NoteHeld(number, stats.decodable, user.holdsAll, m_sent))
    {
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
    const nc::ReceiverStats stats = user.sink->GetStats();
    if (stats.content != m_start.content)
    {
        return;
    }
    NoteFinish(user, stats);
    // The users decode one generation at about the same time.
    if (m_expectedOffset != offset || m_expected.size() != bytes.size())
    {
        m_expected = m_source->ReadData(offset, bytes.size());
        m_expectedOffset = offset;
    }
    user.corrupt = user.corrupt || bytes != m_expected;
}

} // namespace ns3

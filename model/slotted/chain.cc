/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "chain.h"

#include "../apps/source-data.h"
#include "../protocol/stopwatch.h"
#include "../wire/rules.h"

#include "ns3/object-factory.h"
#include "ns3/rng-seed-manager.h"

#include <numeric>
#include <stdexcept>

namespace ns3::nc
{
namespace
{

using Relay = SlottedExperiment::Relay;

/// @return a new scheme with the class and the attributes of \p scheme, since schemes keep state
Ptr<Scheme>
Clone(const Scheme& scheme)
{
    const TypeId own = Scheme::Lookup(scheme.GetInstanceTypeId().GetName());
    ObjectFactory factory(own.GetName());
    for (TypeId type = own; type != Scheme::GetTypeId(); type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const auto attribute = type.GetAttribute(i);
            const auto value = attribute.checker->Create();
            if (scheme.GetAttributeFailSafe(attribute.name, *value))
            {
                factory.Set(attribute.name, *value);
            }
        }
    }
    return factory.Create<Scheme>();
}

} // namespace

TransferSettings
GetSettings(const SlottedExperiment& experiment, uint32_t hop)
{
    TransferSettings settings;
    settings.scheme = hop == 0 ? experiment.scheme : Clone(*experiment.scheme);
    settings.transfer = hop;
    settings.length = uint64_t{experiment.packets} * std::max(experiment.packetSize, 1U);
    settings.packetSize = experiment.packetSize;
    settings.packets = experiment.packets;
    settings.fieldSize = hop == 0 ? experiment.fieldSize : GetSettings(experiment, 0).fieldSize;
    settings.feedback = experiment.feedback;
    settings.reportEvery = experiment.reportEvery;
    settings.patience = experiment.patience;
    settings.redundancy = experiment.redundancy;
    settings.relays = hop > 0;
    settings.recodes = hop > 0 && experiment.relay == Relay::RECODE;
    settings.sinks.resize(experiment.relay == Relay::FORWARD
                              ? experiment.users * experiment.hops
                              : experiment.users + (hop + 1 < experiment.hops));
    std::iota(settings.sinks.begin(), settings.sinks.end(), 0);
    return settings.Resolve();
}

Chain::Chain(const SlottedExperiment& experiment)
    : m_experiment(experiment),
      m_forwards(experiment.relay == Relay::FORWARD),
      m_bytes(size_t{experiment.packets} * experiment.packetSize),
      m_hops(experiment.hops),
      m_meter(size_t{experiment.users} * experiment.hops)
{
    SourceData(m_bytes.size(), RngSeedManager::GetRun()).Read(0, m_bytes);
    for (uint32_t number = 0; number < m_hops.size(); ++number)
    {
        auto& listeners = m_hops[number].listeners;
        const uint32_t count = experiment.users + (number + 1 < m_hops.size());
        listeners.reserve(count);
        for (uint32_t id = m_forwards ? number * experiment.users : 0; listeners.size() < count;)
        {
            listeners.push_back({Receiver(id++)});
        }
    }
    const auto read = [this](uint64_t, std::vector<uint8_t>& bytes) { bytes = m_bytes; };
    m_hops[0].sender.emplace(GetSettings(experiment, 0), Supply::Reading(1, read));
    m_hops[0].sender->path.leastPatience = 2 * experiment.feedbackDelay;
}

CodedBroadcastResult
Chain::Run()
{
    const uint64_t overBudgetBefore = m_experiment.scheme->GetOverBudget();
    for (bool busy = true; busy;)
    {
        ++m_slot;
        busy = false;
        for (Hop& hop : m_hops)
        {
            Code(hop);
            busy = busy || hop.data || (!hop.finished && !hop.rounds.empty());
        }
        // From the far end, so that each hop sees what its sender held before this slot.
        bool completed = false;
        for (uint32_t number = m_hops.size(); busy && number-- > 0;)
        {
            completed |= Broadcast(number);
        }
        if (completed)
        {
            m_meter.NoteCompletion(GetSenderStats());
        }
        for (uint32_t number = 0; number < m_hops.size(); ++number)
        {
            Hop& hop = m_hops[number];
            if (hop.sender && hop.data && hop.sender->GetCountdown() == 0)
            {
                GatherReports(number);
            }
            DeliverReports(hop);
        }
    }
    CodedBroadcastResult result = GetResult();
    result.overBudget -= overBudgetBefore;
    return result;
}

void
Chain::Code(Hop& hop)
{
    if (!hop.sender)
    {
        m_forwarded += hop.data != nullptr;
        return;
    }
    const auto step = hop.finished ? Sender::Step::FINISH : hop.sender->Advance();
    hop.finished = step == Sender::Step::FINISH;
    hop.data = step == Sender::Step::SEND ? &hop.sender->Next() : nullptr;
    hop.payload = &hop.sender->GetPayload();
    if (hop.data && &hop == &m_hops[0])
    {
        m_meter.NoteSent(*hop.data, m_slot);
    }
    if (hop.data && m_experiment.onSend)
    {
        m_experiment.onSend(hop.data->vector);
    }
}

std::vector<uint32_t>
Chain::ListHearing(uint32_t number) const
{
    // No processor can predict an erasure, so this loop does not branch on it.
    ErasureProcess* erasures = PeekPointer(m_experiment.erasures);
    std::vector<uint32_t> places(m_hops[number].listeners.size());
    size_t count = 0;
    for (uint32_t place = 0; place < places.size(); ++place)
    {
        places[count] = place;
        count += !erasures || !erasures->IsErased(place, m_slot - 1, number);
    }
    places.resize(count);
    return places;
}

bool
Chain::Broadcast(uint32_t number)
{
    Hop& hop = m_hops[number];
    const uint32_t users = m_experiment.users;
    const uint32_t senderRank =
        number == 0 ? m_experiment.packets : m_hops[number - 1].listeners.back().idealRank;
    bool completed = false;
    m_offered += hop.data ? users : 0;
    for (const uint32_t place : ListHearing(number))
    {
        Listener& listener = hop.listeners[place];
        const bool gains = listener.idealRank < senderRank;
        listener.idealRank += gains;
        if (place == users)
        {
            HandToRelay(number);
            continue;
        }
        const size_t user = size_t{number} * users + place;
        if (gains)
        {
            m_meter.NoteHeard(user, m_slot);
        }
        if (!hop.data)
        {
            continue;
        }
        Receiver& receiver = listener.receiver;
        if (receiver.Receive(*hop.data, hop.payload->data(), hop.payload->size()) ==
            Receiver::Outcome::CORRUPT)
        {
            throw std::logic_error(
                "a generation failed its checksum on a channel that corrupts nothing");
        }
        if (m_meter.NoteHeld(user, receiver.GetStats().inOrder, receiver.IsComplete(), m_slot))
        {
            completed = true;
            m_corrupt += receiver.TakeDecoded() != m_bytes;
        }
    }
    if (!hop.sender)
    {
        hop.data = nullptr; // It has been forwarded.
    }
    return completed;
}

void
Chain::HandToRelay(uint32_t number)
{
    Hop& from = m_hops[number];
    Hop& to = m_hops[number + 1];
    if (!from.data)
    {
        return;
    }
    if (m_forwards)
    {
        to.data = &(to.copy = *from.data);
        to.payload = &(to.payloadCopy = *from.payload);
        return;
    }
    Receiver& receiver = from.listeners.back().receiver;
    const auto outcome = receiver.Receive(*from.data, from.payload->data(), from.payload->size());
    if (!to.sender)
    {
        const TransferSettings settings = GetSettings(m_experiment, number + 1);
        settings.scheme->AssignStreams(m_experiment.stream + 4 + number);
        to.store.emplace(receiver, settings.recodes);
        to.store->Attach(to.sender.emplace(settings, to.store->GetSupply()));
        to.sender->path = m_hops[0].sender->path;
    }
    to.store->Take(*from.data, from.payload->data(), outcome, receiver.TakeDecoded());
}

void
Chain::GatherReports(uint32_t number)
{
    Hop& hop = m_hops[number];
    const Poll& poll = hop.sender->GetPolls()[0];
    Poll own{poll.generation, poll.horizon, poll.feedback, {}, 0, 0, poll.pass};
    ErasureProcess* erasures = PeekPointer(m_experiment.feedbackErasures);
    hop.rounds.push_back({m_slot + m_experiment.feedbackDelay, std::move(hop.spare)});
    auto& reports = hop.rounds.back().reports;
    reports.resize(poll.users.size());
    size_t arrived = 0;
    for (const uint32_t id : poll.users)
    {
        // Behind relays that forward, a user does not call a packet lost that is on its way.
        const uint32_t depth = m_forwards ? id / m_experiment.users : 0;
        const uint32_t place = id - depth * m_experiment.users;
        own.horizon = poll.horizon - std::min(depth, poll.horizon);
        Listener& listener = m_hops[number + depth].listeners[place];
        if (listener.receiver.Answer(own, number, reports[arrived]))
        {
            const uint64_t count = listener.reports++;
            arrived += !erasures || !erasures->IsErased(place, count, ReportFlow(number + depth));
        }
    }
    reports.resize(arrived);
}

void
Chain::DeliverReports(Hop& hop) const
{
    if (!hop.finished && !hop.rounds.empty() && hop.rounds.front().due == m_slot)
    {
        const WorkCounter counter;
        const Stopwatch stopwatch;
        for (const Report& report : hop.rounds.front().reports)
        {
            hop.sender->Receive(report);
        }
        hop.sender->ChargeReports(stopwatch.GetUs(), counter.Get());
        hop.spare = std::move(hop.rounds.front().reports);
        hop.rounds.pop_front();
    }
}

std::vector<SenderStats>
Chain::GetSenderStats() const
{
    std::vector<SenderStats> stats;
    stats.reserve(m_hops.size());
    for (const Hop& hop : m_hops)
    {
        stats.push_back(hop.sender ? hop.sender->GetStats() : SenderStats());
    }
    return stats;
}

CodedBroadcastResult
Chain::GetResult() const
{
    const std::vector<SenderStats> senders = GetSenderStats();
    std::vector<ReceiverStats> users;
    std::vector<bool> confirmed;
    uint64_t relayReports = 0;
    uint64_t heard = 0;
    for (uint32_t number = 0; number < m_hops.size(); ++number)
    {
        const auto& known = senders[m_forwards ? 0 : number].confirmed;
        const auto& listeners = m_hops[number].listeners;
        for (uint32_t place = 0; place < m_experiment.users; ++place)
        {
            const Receiver& receiver = listeners[place].receiver;
            users.push_back(receiver.GetStats());
            users.back().reports = listeners[place].reports;
            heard += users.back().packets;
            confirmed.push_back(std::binary_search(known.begin(), known.end(), receiver.GetUser()));
        }
        relayReports += number + 1 < m_hops.size() ? listeners.back().reports : 0;
    }
    CodedBroadcastResult result = m_meter.GetResult(senders, users, confirmed);
    if (m_experiment.feedback != FEEDBACK_NONE)
    {
        result.givenUp = result.unconfirmed;
    }
    result.sent += m_forwarded;
    result.reports += relayReports;
    result.bound = result.transferBound;
    result.missed = double(m_offered - heard) / m_offered;
    result.corrupt = m_corrupt;
    result.verified = result.decoded - m_corrupt;
    result.ended = true;
    return result;
}

} // namespace ns3::nc

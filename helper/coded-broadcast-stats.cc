/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-stats.h"

#include "../model/protocol/tally.h"

#include "ns3/coded-broadcast-sink.h"
#include "ns3/coded-broadcast-source.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <stdexcept>

namespace ns3
{

class CodedBroadcastStats::Observer
{
  public:
    /// Compare what \p user delivers with the source's data, if the observer still exists.
    static void Check(std::weak_ptr<Observer> weak,
                      uint32_t user,
                      uint64_t offset,
                      const std::vector<uint8_t>& bytes)
    {
        const auto self = weak.lock();
        if (!self)
        {
            return;
        }
        // The users decode one generation at about the same time.
        if (self->expectedOffset != offset || self->expected.size() != bytes.size())
        {
            self->expected = self->source->ReadData(offset, bytes.size());
            self->expectedOffset = offset;
        }
        self->corrupt[user] = self->corrupt[user] || bytes != self->expected;
        if (self->sinks[user]->IsComplete())
        {
            nc::NoteCompletion(self->atCompletion, *self->source->m_sender);
            self->atCompletion.seconds = (Simulator::Now() - self->source->m_started).GetSeconds();
        }
    }

    Ptr<CodedBroadcastSource> source;
    std::vector<Ptr<CodedBroadcastSink>> sinks;
    std::vector<bool> corrupt;
    CodedBroadcastResult atCompletion;
    std::vector<uint8_t> expected;
    uint64_t expectedOffset{0};
};

CodedBroadcastStats::CodedBroadcastStats(const ApplicationContainer& transfer)
    : m_observer(std::make_shared<Observer>())
{
    uint32_t sources = 0;
    for (auto application = transfer.Begin(); application != transfer.End(); ++application)
    {
        if (const auto source = DynamicCast<CodedBroadcastSource>(*application))
        {
            m_observer->source = source;
            ++sources;
        }
        else if (const auto sink = DynamicCast<CodedBroadcastSink>(*application))
        {
            const auto check = [weak = std::weak_ptr(m_observer), user = m_observer->sinks.size()](
                                   uint64_t offset,
                                   const std::vector<uint8_t>& bytes) {
                Observer::Check(weak, user, offset, bytes);
            };
            sink->TraceConnectWithoutContext(
                "Decoded",
                Callback<void, uint64_t, const std::vector<uint8_t>&>(check));
            m_observer->sinks.push_back(sink);
        }
    }
    if (sources != 1)
    {
        throw std::invalid_argument(
            "CodedBroadcastStats needs the applications of exactly one transfer");
    }
    m_observer->corrupt.resize(m_observer->sinks.size());
}

CodedBroadcastResult
CodedBroadcastStats::GetResult() const
{
    const CodedBroadcastSource& source = *m_observer->source;
    CodedBroadcastResult result = m_observer->atCompletion;
    result.dropped = source.m_dropped;
    result.ended = source.IsFinished();
    std::vector<const nc::Receiver*> receivers;
    for (const auto& sink : m_observer->sinks)
    {
        const uint32_t user = receivers.size();
        const nc::Receiver* receiver = sink->m_receiver.get();
        receivers.push_back(receiver);
        result.reports += sink->m_reports;
        result.dropped += sink->m_dropped;
        result.corrupt += m_observer->corrupt[user];
        result.verified += sink->IsComplete() && !m_observer->corrupt[user];
        if (!receiver || !source.m_sender || !source.m_sender->IsConfirmed(receiver->GetUser()))
        {
            result.unconfirmed.push_back(user);
        }
    }
    nc::Tally(result, source.m_sender.get(), receivers);
    return result;
}

} // namespace ns3

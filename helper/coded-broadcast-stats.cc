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
            const nc::SenderStats sender = self->source->GetStats();
            nc::NoteCompletion(self->atCompletion, sender);
            self->atCompletion.seconds = (Simulator::Now() - sender.started).GetSeconds();
        }
    }

    Ptr<CodedBroadcastSource> source;
    std::vector<Ptr<CodedBroadcastSink>> sinks;
    std::vector<uint32_t> nodes; ///< the ids of the sinks' nodes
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
            m_observer->nodes.push_back(sink->GetNode()->GetId());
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
    result.ended = source.IsFinished();
    std::vector<nc::ReceiverStats> users;
    for (const auto& sink : m_observer->sinks)
    {
        const bool corrupt = m_observer->corrupt[users.size()];
        users.push_back(sink->GetStats());
        result.corrupt += corrupt;
        result.verified += users.back().complete && !corrupt;
    }
    nc::Tally(result, source.GetStats(), users, m_observer->nodes);
    return result;
}

} // namespace ns3

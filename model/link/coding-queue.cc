/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coding-queue.h"

#include <utility>

namespace ns3::nc
{

CodingQueue::CodingQueue(Sender& sender, Computer* computer, std::function<void()> onReady)
    : m_sender(sender),
      m_computer(computer),
      m_onReady(std::move(onReady))
{
}

void
CodingQueue::Fill()
{
    const SenderStats& totals = m_sender.GetTotals();
    const Work before = totals.work;
    do
    {
        const uint64_t coded = totals.coded;
        const Data& data = m_sender.Next();
        m_packets.push_back({data, m_sender.GetPayload(), totals.coded > coded});
    } while (m_sender.GetRounds().IsRiding() && m_sender.GetCountdown() > 0);
    m_ready = m_begun = false;
    m_computer->Submit(totals.work - before, [this] {
        m_ready = true;
        m_onReady();
    });
}

void
CodingQueue::Discount(SenderStats& stats) const
{
    for (const Coded& packet : m_packets)
    {
        --stats.sent;
        stats.coded -= packet.chosen;
        stats.weight -= packet.chosen ? packet.data.vector.GetWeight() : 0;
    }
}

CodingQueue::Coded
CodingQueue::Take()
{
    Coded oldest = std::move(m_packets.front());
    m_packets.pop_front();
    m_begun = true;
    return oldest;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "delivery-queue.h"

#include "../wire/rules.h"

#include <boost/flyweight.hpp>
#include <boost/flyweight/no_locking.hpp>
#include <utility>

namespace ns3::nc
{
namespace
{

/// While so many deliveries wait, new packets are left for a later one. That bounds the memory.
constexpr size_t MOST_PENDING = 1024;

struct BytesHash
{
    size_t operator()(const Delivery::Bytes& bytes) const
    {
        return Checksum(bytes);
    }
};

/// Slow sinks may be most of a file behind. They share the generations that are equal.
using SharedBytes = boost::flyweight<Delivery::Bytes,
                                     boost::flyweights::hashed_factory<BytesHash>,
                                     boost::flyweights::no_locking>;

} // namespace

DeliveryQueue::DeliveryQueue(Application& owner, Delivery& delivery)
    : m_delivery(delivery),
      m_worker(owner)
{
}

void
DeliveryQueue::Note(const ReceiverStats& stats)
{
    m_latest = {stats.complete, stats.generations, stats.rowOperations, stats.decodeUs, stats.work};
    m_timed = m_timed || (!m_cancelled && m_worker.TakesTime());
    if (!m_timed)
    {
        m_shown = m_latest;
        m_submitted = m_latest.work;
    }
}

void
DeliveryQueue::Begin(const Layout& layout)
{
    m_worker.Cancel();
    m_worker.use = {};
    m_delivery.Begin(layout);
}

void
DeliveryQueue::Submit(std::function<void()> deliver)
{
    if (deliver)
    {
        deliver = [this, progress = m_latest, deliver = std::move(deliver)] {
            m_shown = progress;
            deliver();
        };
    }
    m_worker.Submit(m_latest.work - std::exchange(m_submitted, m_latest.work), std::move(deliver));
}

void
DeliveryQueue::Add(uint32_t generation,
                   Receiver::Outcome outcome,
                   Decoder* decoder,
                   const Delivery::Bytes& decoded)
{
    using Outcome = Receiver::Outcome;
    if (m_timed && m_cancelled)
    {
        return;
    }
    std::function<void()> deliver;
    if (outcome == Outcome::INNOVATIVE && m_worker.CountPending() < MOST_PENDING)
    {
        auto news = m_delivery.FindNews(generation, *decoder, m_timed);
        if (!news.packets.empty())
        {
            deliver = [this, news = std::move(news)] { m_delivery.TakeNews(news); };
        }
    }
    else if (outcome == Outcome::DECODED && m_timed)
    {
        deliver = [this, generation, bytes = SharedBytes(decoded)] {
            m_delivery.TakeGeneration(generation, bytes.get());
        };
    }
    else if (outcome == Outcome::DECODED)
    {
        m_delivery.TakeGeneration(generation, decoded);
    }
    else if (outcome == Outcome::CORRUPT)
    {
        deliver = [this, generation] { m_delivery.Discard(generation); };
    }
    if (m_timed)
    {
        Submit(std::move(deliver));
    }
    else if (deliver)
    {
        deliver();
    }
}

void
DeliveryQueue::Then(std::function<void()> action)
{
    m_worker.CountPending() > 0 ? m_worker.Submit({}, std::move(action)) : action();
}

bool
DeliveryQueue::Cancel()
{
    m_worker.Cancel();
    return !std::exchange(m_cancelled, true) && m_shown.generations < m_latest.generations;
}

void
DeliveryQueue::Correct(ReceiverStats& stats) const
{
    stats.decodable = stats.inOrder;
    if (m_timed)
    {
        stats.complete = m_shown.complete;
        stats.generations = m_shown.generations;
        stats.rowOperations = m_shown.rowOperations;
        stats.decodeUs = m_shown.decodeUs;
        stats.work = m_shown.work;
        stats.inOrder = m_delivery.CountInOrder();
        stats.processorTime = m_worker.use.time;
        stats.processorJoules = m_worker.use.joules;
    }
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "worker.h"

#include "ns3/node.h"

#include <utility>

namespace ns3::nc
{

bool
Worker::TakesTime()
{
    // A processor may be installed while the application runs.
    if (const auto node = m_processor ? nullptr : m_owner.GetNode())
    {
        m_processor = node->GetObject<CodedBroadcastProcessor>();
    }
    return m_processor != nullptr;
}

void
Worker::Submit(const Work& work, std::function<void()> done)
{
    if (!TakesTime())
    {
        done ? done() : void();
        return;
    }
    const Time time = m_processor->GetTime(work);
    if (done)
    {
        ++m_pending;
        done = [this, done = std::move(done)] {
            const Ptr<Object> alive(&m_owner); // A watcher may make the node drop the application.
            --m_pending;
            done();
        };
    }
    if (done || !time.IsZero())
    {
        m_processor->Add({time, &use, std::move(done)});
    }
}

void
Worker::Cancel()
{
    if (const auto processor = std::exchange(m_processor, nullptr))
    {
        processor->Cancel(&use);
    }
    m_pending = 0;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_WORKER_H
#define NC_WORKER_H

#include "../link/computer.h"
#include "coded-broadcast-processor.h"

#include "ns3/application.h"

namespace ns3::nc
{

/// Brings the work of one part of an application to its node's processor, if that has one.
class Worker : public Computer
{
  public:
    explicit Worker(Application& owner)
        : m_owner(owner)
    {
    }

    ~Worker() override
    {
        Cancel();
    }

    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    bool TakesTime() override;
    void Submit(const Work& work, std::function<void()> done) override;

    /// Drop the work that is not done. Its callbacks never come.
    void Cancel();

    /// @return how many callbacks are still to come
    size_t CountPending() const
    {
        return m_pending;
    }

    using Use = CodedBroadcastProcessor::Use;

    Use use; ///< of the work so far

  private:
    Application& m_owner;
    Ptr<CodedBroadcastProcessor> m_processor; ///< from the first work until Cancel()
    size_t m_pending{0};
};

} // namespace ns3::nc

#endif // NC_WORKER_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_PROCESSOR_H
#define CODED_BROADCAST_PROCESSOR_H

#include "ns3/event-id.h"
#include "ns3/nc-work.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/traced-value.h"

#include <deque>
#include <functional>

namespace ns3
{

namespace nc
{
class ProcessorEnergyModel;
class Worker;
} // namespace nc

/**
 * @ingroup coded-broadcast
 * Makes the coding and decoding of a node take simulated time and energy.
 *
 * It is aggregated to its node, as CodedBroadcastProcessorHelper does. It does one job at a time,
 * for all the applications of the node, in the order in which the jobs came. While it works, it
 * draws current from the node's first energy source, if there is one. It pauses while that source
 * is depleted.
 */
class CodedBroadcastProcessor : public Object
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    CodedBroadcastProcessor();
    ~CodedBroadcastProcessor() override;

    /// @return how long \p work takes, rounded up
    Time GetTime(const nc::Work& work) const;

    /**
     * Give the processor a job from an application of your own.
     * @param work what the job takes
     * @param done is called in an event of its own, once that is done; it may be null
     */
    void Submit(const nc::Work& work, Callback<void> done);

    /// @return for how long it has worked so far, for all applications
    Time GetBusyTime() const;

    /// @return the joules that this has taken, beyond those of an idle node
    double GetEnergy() const;

  private:
    friend class nc::Worker;

    /// Time and energy that work has taken.
    struct Use
    {
        Time time;        ///< for which the processor was busy
        double joules{0}; ///< beyond those of an idle node
    };

    /// Work that waits, or is being done.
    struct Job
    {
        Time left;                  ///< of its time
        Use* owner;                 ///< is charged too; may be null
        std::function<void()> done; ///< may be empty
    };

    void DoInitialize() override;
    void DoDispose() override;

    /// Put \p job behind the others.
    void Add(Job job);

    /// Drop the jobs of \p owner, also one that has begun.
    void Cancel(const Use* owner);

    /// Charge the first job with the time since the last call.
    void Charge();

    /// Finish the first job if its time is used up, and go on.
    void Proceed();

    /// Work on the first job, or else rest, and set the timer for that.
    void Plan();

    double m_nsPerByte{0};                   ///< the NsPerByte attribute
    double m_nsPerStep{0};                   ///< the NsPerStep attribute
    double m_power{0};                       ///< the PowerW attribute
    TracedValue<bool> m_busy{false};         ///< the Busy trace source
    std::deque<Job> m_jobs;                  ///< the oldest first
    EventId m_timer;                         ///< calls Proceed()
    Time m_since;                            ///< when Charge() was last called
    double m_drawn{0};                       ///< watts, since then
    bool m_working{false};                   ///< whether the first job has been served since then
    Use m_use;                               ///< of all jobs until then
    Ptr<nc::ProcessorEnergyModel> m_battery; ///< null once disposed of
};

} // namespace ns3

#endif // CODED_BROADCAST_PROCESSOR_H

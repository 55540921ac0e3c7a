/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-processor.h"

#include "processor-energy-model.h"

#include "ns3/double.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(CodedBroadcastProcessor);

/// No processor is much faster than this for plain instructions, however wide its vector unit is.
constexpr double FASTEST_STEP_NS = 0.5;

TypeId
CodedBroadcastProcessor::GetTypeId()
{
    using Self = CodedBroadcastProcessor;
    static TypeId tid =
        TypeId("ns3::CodedBroadcastProcessor")
            .SetParent<Object>()
            .SetGroupName("CodedBroadcast")
            .AddConstructor<Self>()
            .AddAttribute("NsPerByte",
                          "The nanoseconds for each byte that is multiplied and added. The "
                          "default is that of a Raspberry Pi 2.",
                          DoubleValue(17),
                          MakeDoubleAccessor(&Self::m_nsPerByte),
                          MakeDoubleChecker<double>(1e-6, 1e6))
            .AddAttribute("NsPerStep",
                          "The nanoseconds for each step of other work, which has no vector "
                          "instructions. 0 means NsPerByte, but at least 0.5.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_nsPerStep),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("PowerW",
                          "The extra watts that the node takes while the processor works. The "
                          "default is an assumption.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&Self::m_power),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddTraceSource("Busy",
                            "Whether the processor is working.",
                            MakeTraceSourceAccessor(&Self::m_busy),
                            "ns3::TracedValueCallback::Bool");
    return tid;
}

CodedBroadcastProcessor::CodedBroadcastProcessor()
    : m_battery(CreateObject<nc::ProcessorEnergyModel>())
{
    // The energy source calls this in the middle of its own update.
    m_battery->onChange = [this] {
        m_timer.Cancel();
        m_timer = Simulator::ScheduleNow(&CodedBroadcastProcessor::Proceed, this);
    };
}

CodedBroadcastProcessor::~CodedBroadcastProcessor() = default;

void
CodedBroadcastProcessor::DoInitialize()
{
    m_battery->Connect(GetObject<Node>()); // It may be depleted before the first job.
    Object::DoInitialize();
}

void
CodedBroadcastProcessor::DoDispose()
{
    m_timer.Cancel();
    Charge();
    m_jobs.clear();
    m_battery->Dispose();
    m_battery = nullptr;
    Object::DoDispose();
}

Time
CodedBroadcastProcessor::GetTime(const nc::Work& work) const
{
    const double step = m_nsPerStep > 0 ? m_nsPerStep : std::max(m_nsPerByte, FASTEST_STEP_NS);
    const double ns = m_nsPerByte * (work.payloadBytes + work.coefficientBytes) + step * work.steps;
    const double ticks = std::ceil(ns * (Seconds(1).GetDouble() / 1e9));
    if (ticks > Time::Max().GetDouble() / 1024)
    {
        throw std::overflow_error("a job of a CodedBroadcastProcessor takes longer than ns-3's "
                                  "clock can count: lower NsPerByte or NsPerStep");
    }
    return TimeStep(static_cast<uint64_t>(ticks));
}

void
CodedBroadcastProcessor::Submit(const nc::Work& work, Callback<void> done)
{
    Add({GetTime(work), nullptr, done.IsNull() ? nullptr : std::function<void()>(done)});
}

void
CodedBroadcastProcessor::Add(Job job)
{
    if (!m_battery)
    {
        return;
    }
    // Work that nobody waits for needs no job of its own.
    if (!m_jobs.empty() && !m_jobs.back().done && m_jobs.back().owner == job.owner)
    {
        m_jobs.back().left += job.left;
        m_jobs.back().done = std::move(job.done);
        return;
    }
    m_jobs.push_back(std::move(job));
    if (!m_working && m_timer.IsExpired())
    {
        m_timer = Simulator::ScheduleNow(&CodedBroadcastProcessor::Proceed, this);
    }
}

void
CodedBroadcastProcessor::Cancel(const Use* owner)
{
    const auto isOwn = [=](const Job& job) { return job.owner == owner; };
    if (m_working && isOwn(m_jobs.front()))
    {
        Charge();
        m_timer.Cancel();
        m_timer = Simulator::ScheduleNow(&CodedBroadcastProcessor::Proceed, this);
    }
    m_jobs.erase(std::remove_if(m_jobs.begin(), m_jobs.end(), isOwn), m_jobs.end());
}

void
CodedBroadcastProcessor::Charge()
{
    if (!std::exchange(m_working, false))
    {
        return;
    }
    Job& job = m_jobs.front();
    const Time time = Simulator::Now() - m_since;
    job.left -= time;
    for (Use* use : {&m_use, job.owner})
    {
        if (use)
        {
            use->time += time;
            use->joules += m_drawn * time.GetSeconds();
        }
    }
}

void
CodedBroadcastProcessor::Proceed()
{
    const Ptr<Object> alive(this); // A watcher may dispose of the node.
    Charge();
    std::function<void()> done;
    if (!m_jobs.empty() && m_jobs.front().left.IsZero())
    {
        done = std::move(m_jobs.front().done);
        m_jobs.pop_front();
    }
    if (done)
    {
        done();
    }
    Plan();
}

void
CodedBroadcastProcessor::Plan()
{
    // Any watcher, also one of the energy source, may stop an application or dispose of the node.
    const auto battery = m_battery;
    if (!battery)
    {
        return;
    }
    battery->Connect(GetObject<Node>());
    const Time longest = m_jobs.empty() ? Time() : battery->GetLongestDraw(m_power);
    m_drawn = longest.IsZero() ? 0 : m_power;
    battery->Draw(m_drawn);
    m_timer.Cancel();
    m_since = Simulator::Now();
    m_working = !longest.IsZero() && !m_jobs.empty();
    if (m_battery && !longest.IsZero())
    {
        const Time time = m_working ? Min(m_jobs.front().left, longest) : Time();
        m_timer = Simulator::Schedule(time, &CodedBroadcastProcessor::Proceed, this);
    }
    m_busy = m_working;
}

Time
CodedBroadcastProcessor::GetBusyTime() const
{
    return m_use.time + (m_working ? Simulator::Now() - m_since : Time());
}

double
CodedBroadcastProcessor::GetEnergy() const
{
    return m_use.joules + m_drawn * (GetBusyTime() - m_use.time).GetSeconds();
}

} // namespace ns3

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "processor-energy-model.h"

#include "ns3/energy-source-container.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::nc
{

NS_OBJECT_ENSURE_REGISTERED(ProcessorEnergyModel);

TypeId
ProcessorEnergyModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::nc::ProcessorEnergyModel")
                            .SetParent<DeviceEnergyModel>()
                            .SetGroupName("CodedBroadcast");
    return tid;
}

void
ProcessorEnergyModel::Connect(Ptr<Node> node)
{
    if (m_source || !node)
    {
        return;
    }
    const auto sources = node->GetObject<EnergySourceContainer>();
    SetEnergySource(sources && sources->GetN() > 0 ? sources->Get(0)
                                                   : node->GetObject<EnergySource>());
    if (m_source)
    {
        m_source->AppendDeviceEnergyModel(this);
    }
}

Time
ProcessorEnergyModel::GetLongestDraw(double watts)
{
    const auto source = m_source;
    if (m_depleted || !source || watts == 0)
    {
        return m_depleted ? Time() : Time::Max();
    }
    // A source notices that it is depleted only when it is asked, and it must never be overdrawn.
    const double joules =
        std::min(source->GetRemainingEnergy() / 2, source->GetInitialEnergy() / 1000);
    const Time time = Seconds(std::clamp(joules / watts, 0.0, 1e6));
    m_starved = time < NanoSeconds(10) || time.IsZero();
    return m_depleted || m_starved ? Time() : time;
}

void
ProcessorEnergyModel::Draw(double watts)
{
    if (watts == m_watts)
    {
        return;
    }
    if (const auto source = m_source)
    {
        source->UpdateEnergySource(); // with the old current
    }
    m_joules = GetTotalEnergyConsumption();
    m_since = Simulator::Now();
    m_watts = watts;
}

void
ProcessorEnergyModel::SetEnergySource(Ptr<EnergySource> source)
{
    m_source = source;
}

double
ProcessorEnergyModel::GetTotalEnergyConsumption() const
{
    return m_joules + (m_watts > 0 ? m_watts * (Simulator::Now() - m_since).GetSeconds() : 0);
}

void
ProcessorEnergyModel::ChangeState(int /* state */)
{
    // Only the processor changes the state, through Draw().
}

void
ProcessorEnergyModel::Tell() const
{
    if (onChange)
    {
        onChange();
    }
}

void
ProcessorEnergyModel::HandleEnergyDepletion()
{
    if (!std::exchange(m_depleted, true))
    {
        Tell();
    }
}

void
ProcessorEnergyModel::HandleEnergyRecharged()
{
    m_depleted = false;
    Tell();
}

void
ProcessorEnergyModel::HandleEnergyChanged()
{
    if (std::exchange(m_starved, false))
    {
        Tell();
    }
}

void
ProcessorEnergyModel::DoDispose()
{
    m_source = nullptr;
    m_watts = 0;
    onChange = nullptr;
    DeviceEnergyModel::DoDispose();
}

double
ProcessorEnergyModel::DoGetCurrentA() const
{
    const double volts = m_watts > 0 && m_source ? m_source->GetSupplyVoltage() : 0;
    return volts > 0 ? m_watts / volts : 0;
}

} // namespace ns3::nc

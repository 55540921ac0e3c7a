/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PROCESSOR_ENERGY_MODEL_H
#define NC_PROCESSOR_ENERGY_MODEL_H

#include "ns3/device-energy-model.h"
#include "ns3/energy-source.h"
#include "ns3/nstime.h"

#include <functional>

/// ns-3.42 moved the energy classes here. Before that, this namespace stays empty.
namespace ns3::energy
{
}

namespace ns3::nc
{

using namespace ns3::energy;

/// The load that a processor puts on the energy source of its node.
class ProcessorEnergyModel : public DeviceEnergyModel
{
  public:
    static TypeId GetTypeId();

    /// Join the first energy source of \p node, unless there is none or that has been done.
    void Connect(Ptr<Node> node);

    /// @return for how long the processor may draw so many \p watts before it asks again; may be 0
    Time GetLongestDraw(double watts);

    /// Draw so many \p watts from now on.
    void Draw(double watts);

    /// Is called when an answer of GetLongestDraw() has stopped being right.
    std::function<void()> onChange;

    void SetEnergySource(Ptr<EnergySource> source) override;
    double GetTotalEnergyConsumption() const override;
    void ChangeState(int state) override;
    void HandleEnergyDepletion() override;
    void HandleEnergyRecharged() override;
    void HandleEnergyChanged() override;

  private:
    void DoDispose() override;
    double DoGetCurrentA() const override;

    /// Call onChange, if it is still set.
    void Tell() const;

    Ptr<EnergySource> m_source;
    double m_watts{0};
    Time m_since;       ///< when m_watts was set
    double m_joules{0}; ///< until then
    bool m_depleted{false};
    bool m_starved{false}; ///< whether the source is empty, without having said so
};

} // namespace ns3::nc

#endif // NC_PROCESSOR_ENERGY_MODEL_H

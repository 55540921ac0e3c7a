/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_RADIO_METER_H
#define NC_RADIO_METER_H

#include "ns3/application-container.h"
#include "ns3/net-device.h"
#include "ns3/wifi-phy-state.h"

#include <map>

namespace ns3::nc::cell
{

/**
 * Measures what the users' radios do. It must outlive the simulation.
 *
 * Their energy follows from the default currents of ns-3's WifiRadioEnergyModel, and the default
 * voltage of its BasicEnergySource. Those classes themselves would keep a simulation from ending.
 */
class RadioMeter
{
  public:
    /// Begin now.
    RadioMeter();

    /// Watch the Wi-Fi \p device of a \p user, or else of a relay.
    void Add(Ptr<NetDevice> device, bool user);

    /// Count energy until the last data packet and the last completion of these \p applications.
    void Follow(const ApplicationContainer& applications);

    /// @return the seconds for which the devices have transmitted, summed
    double GetAirtime() const
    {
        return m_airtime.GetSeconds();
    }

    /// @return the mean over the users
    double GetJoules() const
    {
        return m_joules;
    }

  private:
    std::map<WifiPhyState, double> m_watts;
    Time m_start;
    Time m_airtime;
    uint32_t m_users{0};
    double m_beyondIdle{0}; ///< the joules of all users, less what idle radios would have taken
    double m_joules{0};
};

} // namespace ns3::nc::cell

#endif // NC_RADIO_METER_H

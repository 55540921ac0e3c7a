/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "radio-meter.h"

#include "ns3/basic-energy-source.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"

/// ns-3.42 moved the energy classes here. Before that, this namespace stays empty.
namespace ns3::energy
{
}

namespace ns3::nc::cell
{

RadioMeter::RadioMeter()
    : m_start(Simulator::Now())
{
    using namespace ns3::energy;
    const double volts = CreateObject<BasicEnergySource>()->GetSupplyVoltage();
    const auto radio = CreateObject<WifiRadioEnergyModel>();
    m_watts = {{WifiPhyState::IDLE, volts * radio->GetIdleCurrentA()},
               {WifiPhyState::CCA_BUSY, volts * radio->GetCcaBusyCurrentA()},
               {WifiPhyState::TX, volts * radio->GetTxCurrentA()},
               {WifiPhyState::RX, volts * radio->GetRxCurrentA()},
               {WifiPhyState::SWITCHING, volts * radio->GetSwitchingCurrentA()},
               {WifiPhyState::SLEEP, volts * radio->GetSleepCurrentA()},
               {WifiPhyState::OFF, 0}};
}

void
RadioMeter::Add(Ptr<NetDevice> device, bool user)
{
    m_users += user;
    const auto onState = [this, user](Time /* start */, Time duration, WifiPhyState state) {
        m_airtime += state == WifiPhyState::TX ? duration : Time();
        const double watts = m_watts.at(state) - m_watts.at(WifiPhyState::IDLE);
        m_beyondIdle += user ? watts * duration.GetSeconds() : 0;
    };
    DynamicCast<WifiNetDevice>(device)->GetPhy()->GetState()->TraceConnectWithoutContext(
        "State",
        Callback<void, Time, Time, WifiPhyState>(onState));
}

void
RadioMeter::Follow(const ApplicationContainer& applications)
{
    const auto extend = [this](auto&&...) {
        m_joules = m_watts.at(WifiPhyState::IDLE) * (Simulator::Now() - m_start).GetSeconds() +
                   m_beyondIdle / m_users;
    };
    for (auto application = applications.Begin(); application != applications.End(); ++application)
    {
        (*application)->TraceConnectWithoutContext("Tx", Callback<void, Ptr<const Packet>>(extend));
        (*application)->TraceConnectWithoutContext("Complete", Callback<void>(extend));
    }
}

} // namespace ns3::nc::cell

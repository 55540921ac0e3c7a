/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "hall.h"

#include "ns3/double.h"
#include "ns3/propagation-loss-model.h"

#include <cmath>

namespace ns3::nc::cell
{
namespace
{

constexpr double NEAREST = 5;    ///< metres
constexpr double FARTHEST = 500; ///< far beyond the range of the slowest mode
constexpr double POWER = 23;     ///< dBm
constexpr double PATH_LOSS_EXPONENT = 3;

/// @return the point at \p distance, and at the given \p share of the hall's right angle
Vector
Locate(double distance, double share)
{
    return {distance * std::cos(share * M_PI_2), distance * std::sin(share * M_PI_2), 0};
}

} // namespace

void
Hall::Declare(cli::Flags& flags)
{
    flags.Add("radius",
              "none",
              "The users stand from 5 m to so many metres away, with path loss and fading");
}

std::optional<Hall>
Hall::Read(cli::Flags& flags)
{
    const bool wanted = flags.IsChanged("radius");
    flags.ResolveAuto("loss", wanted ? "0" : "0.3");
    return wanted ? std::optional(Hall(flags.GetReal("radius", NEAREST, FARTHEST))) : std::nullopt;
}

Hall::Hall(double radius)
    : m_radius(radius)
{
}

Vector
Hall::GetSeat(uint32_t user, uint32_t users) const
{
    const double depth = users == 1 ? 1 : user / (users - 1.0);
    // Steps of the golden ratio spread any number of users evenly over the angle.
    const double turns = user * (std::sqrt(5.0) - 1) / 2;
    return Locate(NEAREST + depth * (m_radius - NEAREST), turns - std::floor(turns));
}

Vector
Hall::GetBack() const
{
    return Locate(m_radius, 0.5);
}

int64_t
Hall::StartLosses(Ptr<NetDevice> device, int64_t stream)
{
    const auto distance = CreateObject<LogDistancePropagationLossModel>();
    distance->SetPathLossExponent(PATH_LOSS_EXPONENT);
    distance->SetNext(CreateObject<NakagamiPropagationLossModel>());
    DynamicCast<YansWifiChannel>(device->GetChannel())->SetPropagationLossModel(distance);
    return distance->AssignStreams(stream);
}

void
Hall::SetPower(YansWifiPhyHelper& phy)
{
    phy.Set("TxPowerStart", DoubleValue(POWER));
    phy.Set("TxPowerEnd", DoubleValue(POWER));
}

} // namespace ns3::nc::cell

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_AIR_METER_H
#define NC_AIR_METER_H

#include "ns3/net-device-container.h"
#include "ns3/nstime.h"
#include "ns3/wifi-net-device.h"

#include <optional>

namespace ns3::nc::stream
{

/// Measures the time for which the nodes of a Wi-Fi cell transmit. It must outlive the simulation.
class AirMeter
{
  public:
    /// Begin now, with the devices of a \p cell. The first is the source's.
    explicit AirMeter(const NetDeviceContainer& cell);

    /// Note a datagram of \p size bytes, as if the source broadcast it once with UDP and IPv4.
    void AddPlain(uint32_t size);

    /// @return the time of all transmissions, over that of the plain datagrams, if there are any
    std::optional<double> GetRatio() const;

  private:
    Ptr<WifiNetDevice> m_source;
    Time m_all;
    Time m_plain;
};

} // namespace ns3::nc::stream

#endif // NC_AIR_METER_H

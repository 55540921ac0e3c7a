/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_COMPARE_CELL_H
#define NC_COMPARE_CELL_H

#include "../cell/hall.h"

#include "ns3/ipv4-interface-container.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

#include <string>

namespace ns3::nc::compare
{

/// @return whether this ns-3 has the groupcast with retries (GCR) of 802.11aa
bool HasGcr();

/**
 * An 802.11ax access point with its stations. They stand in a hall, or else on a circle so near
 * that the radio loses nothing but what collides. The simulation lasts as long as the cell does.
 */
class Cell
{
  public:
    /// What may differ between cells.
    struct Settings
    {
        uint32_t stations{0};
        std::optional<cell::Hall> hall;
        uint32_t mcs{0};        ///< the HE modulation and coding scheme of all data frames
        std::string gcrPolicy;  ///< GCR_UR, GCR_BA, or empty for no GCR
        uint32_t gcrRetries{0}; ///< how often GCR_UR repeats each frame
    };

    /// Build the cell, and simulate it until it is ready to carry data.
    explicit Cell(const Settings& settings);
    ~Cell();

    Cell(const Cell&) = delete;
    Cell& operator=(const Cell&) = delete;

    /// From now on, each node loses each attempt at a data frame with probability \p loss.
    void StartErasures(double loss);

    /// From now on, let the access point send its unicasts with this \p mcs.
    void SetUnicastMcs(uint32_t mcs) const;

    Ptr<Node> GetAccessPoint() const;
    const NodeContainer& GetStations() const;
    std::vector<Ipv4Address> GetStationAddresses() const;

    /// @return the multicast address of all the stations
    static Ipv4Address GetGroup();

    /// @return how many packets the access point holds, waiting or not yet acknowledged
    uint32_t GetBacklog() const;

  private:
    void InstallWifi(const Settings& settings);
    void InstallInternet();

    /// Set up the block acknowledgement agreements, so that no method spends its time on them.
    void WarmUp();

    /// Move the stations to their seats in the \p hall, and start its fading.
    void Enter(const cell::Hall& hall);

    NodeContainer m_stations;
    NodeContainer m_nodes;               ///< the stations, then the access point
    NetDeviceContainer m_devices;        ///< likewise
    Ipv4InterfaceContainer m_interfaces; ///< likewise
};

} // namespace ns3::nc::compare

#endif // NC_COMPARE_CELL_H

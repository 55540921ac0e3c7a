/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_CELL_SETTINGS_H
#define NC_CELL_SETTINGS_H

#include "hall.h"

#include "ns3/wifi-standards.h"

#include <string>

namespace ns3::nc::cell
{

/// What the flags --cell, --radius and --rate ask for.
struct CellSettings
{
    static void Declare(cli::Flags& flags);

    /// Read and check the flags. Do so before --loss is read, whose default depends on them.
    static CellSettings Read(cli::Flags& flags);

    /// @return whether the sender is an access point; if not, the cell is an ad hoc network
    bool HasAccessPoint() const
    {
        return standard != WIFI_STANDARD_80211a;
    }

    WifiStandard standard{WIFI_STANDARD_80211a};
    std::optional<Hall> hall; ///< without one, the users stand so near that the radio loses nothing
    std::string mode;         ///< of broadcasts, by its name in ns-3
    bool adaptsRate{false};   ///< whether the sender is to choose the mode, starting from that one
};

} // namespace ns3::nc::cell

#endif // NC_CELL_SETTINGS_H

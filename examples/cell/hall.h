/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_CELL_HALL_H
#define NC_CELL_HALL_H

#include "../cli/flags.h"

#include "ns3/vector.h"
#include "ns3/yans-wifi-helper.h"

#include <optional>

namespace ns3::nc::cell
{

/// The channel of every access point in the programs: 20 MHz wide, in the 5 GHz band.
constexpr const char* CHANNEL_SETTINGS = "{36, 20, BAND_5GHZ, 0}";

/**
 * A lecture hall in the shape of a quarter circle, with the sender in its corner. The users lose
 * frames by their distance and by fading, so the far ones lose more, and more at a high bit rate.
 */
class Hall
{
  public:
    /// Declare --radius.
    static void Declare(cli::Flags& flags);

    /**
     * Read --radius, and settle what --loss=auto means: 0 in a hall, and else 0.3.
     * @return the hall, if the flags ask for one
     */
    static std::optional<Hall> Read(cli::Flags& flags);

    /// @return the place of one of so many \p users, seen from the sender; the last is the farthest
    Vector GetSeat(uint32_t user, uint32_t users) const;

    /// @return the middle of the back wall, seen from the sender
    Vector GetBack() const;

    /**
     * From now on, let the channel of \p device have the path loss and the fading of a hall.
     * @return how many random streams that takes, from \p stream on
     */
    static int64_t StartLosses(Ptr<NetDevice> device, int64_t stream);

    /// Let the radios that \p phy installs send with the power that suits a hall.
    static void SetPower(YansWifiPhyHelper& phy);

  private:
    explicit Hall(double radius);

    double m_radius; ///< in metres
};

} // namespace ns3::nc::cell

#endif // NC_CELL_HALL_H

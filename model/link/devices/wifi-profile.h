/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_WIFI_PROFILE_H
#define NC_WIFI_PROFILE_H

#include "profile.h"

namespace ns3::nc
{

/// IEEE 802.11, in any role.
class WifiProfile : public Profile
{
    std::vector<Medium> GetMedia(Ptr<NetDevice> port) const override;
    std::vector<Ptr<Object>> GetTransmitters(Ptr<NetDevice> port) const override;
    void Read(Hop& hop, const Link& link) const override;
    bool PrefersBroadcast(Ptr<NetDevice> device) const override;
};

/// @return the mean time of a broadcast from the Wi-Fi \p port, in its present mode
FrameTime GetBroadcastFrame(Ptr<NetDevice> port);

bool IsAccessPoint(Ptr<NetDevice> device);

/// @return whether \p device is a station of a Wi-Fi access point
bool IsStation(Ptr<NetDevice> device);

/// @return whether \p device is a Wi-Fi station that has not associated, and so discards all data
bool IsUnassociated(Ptr<NetDevice> device);

/// @return whether \p device is an 802.11s mesh point, or one of its radios
bool IsMesh(Ptr<NetDevice> device);

/// @return whether other nodes repeat what \p device broadcasts: its access point, or its mesh
bool AreBroadcastsRepeated(Ptr<NetDevice> device);

} // namespace ns3::nc

#endif // NC_WIFI_PROFILE_H

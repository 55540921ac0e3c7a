/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PROFILE_H
#define NC_PROFILE_H

#include "../../path/hop.h"
#include "devices.h"

namespace ns3::nc
{

/// A port that sends data, and the others on its link that matter.
struct Link
{
    Ptr<NetDevice> port;
    Devices receivers{}; ///< those that need the data; if there are none, they are like the port
    Devices repeaters{}; ///< the access point of a station, or the other points of a mesh
};

/**
 * What the module knows of one kind of port. This class serves any kind: it reads a bit rate if an
 * attribute gives one, and otherwise leaves the link to be measured.
 */
class Profile
{
  public:
    /// @return the profile of \p device, or of its first port
    static const Profile& Of(Ptr<NetDevice> device);

    virtual ~Profile() = default;

    /// @return the media of \p port: none without a channel, and several for multi-link Wi-Fi
    virtual std::vector<Medium> GetMedia(Ptr<NetDevice> port) const;

    /// @return the objects that send the frames of \p port
    virtual std::vector<Ptr<Object>> GetTransmitters(Ptr<NetDevice> port) const;

    /// Fill in the times of \p hop from the devices on \p link.
    virtual void Read(Hop& hop, const Link& link) const;

    /// @return whether a broadcast from \p device costs less than a unicast, which is acknowledged
    virtual bool PrefersBroadcast(Ptr<NetDevice> /* device */) const
    {
        return false;
    }

  protected:
    /// Make \p hop a radio, whose signals cross \p link at \p speed metres a second.
    static void ReadRadio(Hop& hop, const Link& link, double speed = 3e8);
};

/// @return what can be known of \p link from its devices
Hop ReadHop(const Link& link);

/// @return the media of \p port
std::vector<Medium> GetMedia(Ptr<NetDevice> port);

/// @throws std::runtime_error if \p device is known to lose all that is sent to \p remote
void RequireCarriage(Ptr<NetDevice> device, const Address& remote);

} // namespace ns3::nc

#endif // NC_PROFILE_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_BROADCAST_MODES_H
#define NC_BROADCAST_MODES_H

#include "../../path/hop.h"
#include "devices.h"

#include "ns3/wifi-mode.h"
#include "ns3/wifi-remote-station-manager.h"

namespace ns3::nc
{

/// The modes in which a Wi-Fi device can broadcast. The device gets its own back at the end.
class BroadcastModes
{
  public:
    /// @return whether the mode of a sender with these \p devices decides what its sinks hear,
    /// and no other sender is choosing it
    static bool CanAdapt(const Devices& devices);

    /// List the modes that \p device and its \p receivers have, the slowest for \p bytes first.
    BroadcastModes(Ptr<NetDevice> device, const Devices& receivers, uint32_t bytes);
    ~BroadcastModes();

    BroadcastModes(const BroadcastModes&) = delete;
    BroadcastModes& operator=(const BroadcastModes&) = delete;

    /// @return by mode, the time of a frame
    const std::vector<FrameTime>& GetFrames() const
    {
        return m_frames;
    }

    /// @return the device's own mode
    size_t GetOwn() const
    {
        return m_own;
    }

    std::string GetName(size_t mode) const
    {
        return m_modes[mode].GetUniqueName();
    }

    /// Let the device broadcast in \p mode.
    void Set(size_t mode);

  private:
    Ptr<WifiRemoteStationManager> m_manager;
    WifiModeValue m_original;
    std::vector<WifiMode> m_modes;
    std::vector<FrameTime> m_frames;
    size_t m_own{0};
};

} // namespace ns3::nc

#endif // NC_BROADCAST_MODES_H

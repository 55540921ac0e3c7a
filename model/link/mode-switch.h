/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_MODE_SWITCH_H
#define NC_MODE_SWITCH_H

#include "../path/bit-rate-chooser.h"
#include "devices/broadcast-modes.h"
#include "poll-carrier.h"

namespace ns3::nc
{

/// Puts a sender's Wi-Fi device in the modes that a BitRateChooser picks, and makes its checks.
class ModeSwitch
{
  public:
    /// The arguments must still exist at the last call of a method.
    ModeSwitch(BroadcastModes& modes,
               Sender& sender,
               Pacer& pacer,
               const PollCarrier& carrier,
               Time now);

    /// @return until when the answers to a check hold the data back; 0 if they do not
    Time GetHold() const;

    /// @return the probe to send \p now in place of the next data packet, if a check needs one
    std::optional<Data> Check(Time now);

    /// Set the device's mode for a packet that is about to be sent, which may be a \p probe.
    void NoteSending(bool probe);

    /// Take in an \p echo from the sink with node id \p id.
    void NoteEcho(uint32_t id, const Echo& echo)
    {
        m_chooser.NoteEcho(id, echo);
    }

  private:
    BroadcastModes& m_modes;
    Sender& m_sender;
    Pacer& m_pacer;
    const PollCarrier& m_carrier;
    BitRateChooser m_chooser;
    Time m_checkEnd; ///< of the wait for the answers to the last probe
};

} // namespace ns3::nc

#endif // NC_MODE_SWITCH_H

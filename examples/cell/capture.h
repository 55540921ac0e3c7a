/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_CAPTURE_H
#define NC_CAPTURE_H

#include "../cli/flags.h"

#include "ns3/net-device.h"
#include "ns3/pcap-file-wrapper.h"

namespace ns3::nc::cell
{

/**
 * Writes what a Wi-Fi device sends and receives to a file, if --pcap asks for it.
 * ns-3's own EnablePcap() would not tell if the disk is full.
 */
class Capture
{
  public:
    /// It must live until the simulation has ended.
    Capture(const cli::Flags& flags, Ptr<NetDevice> device);

    Capture(const Capture&) = delete;
    Capture& operator=(const Capture&) = delete;

    /// Close the file. @throws std::invalid_argument if its end could not be written
    void Finish();

  private:
    void Write(Ptr<const Packet> frame, bool aggregated);

    /// Throw if the file has failed.
    void Check() const;

    const cli::Flags& m_flags;
    std::string m_name;
    Ptr<PcapFileWrapper> m_file; ///< null if there is no capture
};

} // namespace ns3::nc::cell

#endif // NC_CAPTURE_H

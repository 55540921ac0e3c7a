/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "capture.h"

#include "ns3/ampdu-subframe-header.h"
#include "ns3/simulator.h"
#include "ns3/trace-helper.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <cerrno>
#include <cstring>

namespace ns3::nc::cell
{

Capture::Capture(const cli::Flags& flags, Ptr<NetDevice> device)
    : m_flags(flags)
{
    const std::string prefix = flags.GetPath("pcap");
    if (prefix.empty())
    {
        return;
    }
    m_name = PcapHelper().GetFilenameFromDevice(prefix, device);
    flags.ProtectFiles("pcap", m_name);
    m_file = CreateObject<PcapFileWrapper>();
    m_file->Open(m_name, std::ios::out);
    Check();
    m_file->Init(PcapHelper::DLT_IEEE802_11);
    Check();

    using Frame = Ptr<const Packet>;
    const auto onFrame =
        [this](Frame frame, uint16_t, const WifiTxVector&, MpduInfo info, auto...) {
            Write(frame, info.type != NORMAL_MPDU);
        };
    const auto phy = DynamicCast<WifiNetDevice>(device)->GetPhy();
    phy->TraceConnectWithoutContext(
        "MonitorSnifferTx",
        Callback<void, Frame, uint16_t, WifiTxVector, MpduInfo, uint16_t>(onFrame));
    phy->TraceConnectWithoutContext(
        "MonitorSnifferRx",
        Callback<void, Frame, uint16_t, WifiTxVector, MpduInfo, SignalNoiseDbm, uint16_t>(onFrame));
}

void
Capture::Write(Ptr<const Packet> frame, bool aggregated)
{
    if (aggregated) // as all frames of 802.11ac and ax are. Wireshark expects no delimiter.
    {
        AmpduSubframeHeader delimiter;
        const uint32_t start = frame->PeekHeader(delimiter);
        frame = frame->CreateFragment(start, delimiter.GetLength());
    }
    m_file->Write(Simulator::Now(), frame);
    Check();
}

void
Capture::Finish()
{
    if (m_file)
    {
        m_file->Close();
        Check();
    }
}

void
Capture::Check() const
{
    if (m_file->Fail())
    {
        m_flags.Refuse("pcap", "cannot write " + m_name + ": " + std::strerror(errno));
    }
}

} // namespace ns3::nc::cell

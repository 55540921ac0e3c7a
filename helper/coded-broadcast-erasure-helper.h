/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_ERASURE_HELPER_H
#define CODED_BROADCAST_ERASURE_HELPER_H

#include "ns3/coded-broadcast-erasure-process.h"
#include "ns3/net-device-container.h"

#include <memory>
#include <optional>

namespace ns3
{

namespace nc
{
class AttemptCounter;
}

/**
 * @ingroup coded-broadcast
 * Erases coded broadcast data that devices receive, in place of any receive error model they had.
 *
 * It works on any device. The error model goes on every link of a Wi-Fi device, or into the
 * device's ReceiveErrorModel attribute. A device with neither, such as a mesh point, a bridge or
 * lr-wpan, receives everything, and the sink on its node discards the erased packets.
 * The devices become users 0, 1, ... of one ErasureProcess, in the order installed.
 */
class CodedBroadcastErasureHelper
{
  public:
    /// Start with a RandomErasureProcess.
    CodedBroadcastErasureHelper();

    /// @param rate the probability that a packet is lost, on the devices installed from now on
    void SetLossRate(double rate);

    /// @param process one to use instead, for bursts, unequal users or a trace; before Install()
    void SetProcess(Ptr<ErasureProcess> process);

    /**
     * To compare with another protocol, both must meet the same losses. On the devices installed
     * from now on, erase each attempt at a data frame of any protocol, retries and ARP included.
     * Wi-Fi's control and management frames, such as acknowledgements and beacons, still pass.
     * The process is asked about the attempts in the order that they are sent.
     * @param all whether to erase all data frames, and not only coded broadcast data
     */
    void SetEraseAllData(bool all);

    /**
     * @param devices the users' devices
     * @throws std::invalid_argument after SetEraseAllData(), if one of them takes no error model
     */
    void Install(const NetDeviceContainer& devices);

    /**
     * @param stream the first stream number for the current process to use
     * @return how many were used
     */
    int64_t AssignStreams(int64_t stream);

  private:
    /// Make \p device the next user.
    void InstallOn(Ptr<NetDevice> device);

    Ptr<ErasureProcess> m_process;                  ///< shared by the devices
    std::optional<double> m_rate;                   ///< see SetLossRate()
    uint32_t m_users{0};                            ///< installed so far
    bool m_allData{false};                          ///< see SetEraseAllData()
    std::shared_ptr<nc::AttemptCounter> m_attempts; ///< shared by the users of the process
};

/**
 * @ingroup coded-broadcast
 * The same helper, by the name of its commonest use.
 */
using WifiErasureHelper = CodedBroadcastErasureHelper;

} // namespace ns3

#endif // CODED_BROADCAST_ERASURE_HELPER_H

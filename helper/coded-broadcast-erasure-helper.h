/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_ERASURE_HELPER_H
#define CODED_BROADCAST_ERASURE_HELPER_H

#include "ns3/coded-broadcast-erasure-process.h"
#include "ns3/net-device-container.h"

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * Puts a CodedBroadcastErrorModel on devices, in place of any receive error model they had.
 *
 * It works on Wi-Fi and on every device with a ReceiveErrorModel attribute, such as CSMA and
 * point-to-point. The devices become users 0, 1, ... of one ErasureProcess, in the order installed.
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
     * @param devices the users' devices
     * @throws std::invalid_argument if one of them takes no error model
     */
    void Install(const NetDeviceContainer& devices);

    /**
     * @param stream the first stream number for the current process to use
     * @return how many were used
     */
    int64_t AssignStreams(int64_t stream);

  private:
    Ptr<ErasureProcess> m_process; ///< shared by the devices
    std::optional<double> m_rate;  ///< see SetLossRate()
    uint32_t m_users{0};           ///< installed so far
};

/**
 * @ingroup coded-broadcast
 * The same helper, by the name of its commonest use.
 */
using WifiErasureHelper = CodedBroadcastErasureHelper;

} // namespace ns3

#endif // CODED_BROADCAST_ERASURE_HELPER_H

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_ERROR_MODEL_H
#define CODED_BROADCAST_ERROR_MODEL_H

#include "ns3/coded-broadcast-erasure-process.h"
#include "ns3/error-model.h"

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * Erases coded broadcast data frames at one user, as an ErasureProcess decides.
 *
 * Every other frame passes and has no effect on the process: reports, ARP, acknowledgements,
 * beacons and other applications' traffic. It serves as a Wi-Fi PHY's post-reception error model,
 * or as any device's receive error model.
 */
class CodedBroadcastErrorModel : public ErrorModel
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

  private:
    bool DoCorrupt(Ptr<Packet> frame) override;
    void DoReset() override;

    Ptr<ErasureProcess> m_process; ///< attribute
    uint32_t m_user{0};            ///< attribute
};

} // namespace ns3

#endif // CODED_BROADCAST_ERROR_MODEL_H

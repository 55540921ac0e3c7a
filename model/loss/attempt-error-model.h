/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ATTEMPT_ERROR_MODEL_H
#define NC_ATTEMPT_ERROR_MODEL_H

#include "ns3/coded-broadcast-erasure-process.h"
#include "ns3/error-model.h"
#include "ns3/nstime.h"

#include <memory>
#include <optional>

namespace ns3::nc
{

/**
 * Numbers the attempts to send a data frame, for all the users of one ErasureProcess.
 *
 * A shared erasure strikes all users at once only if they give a frame the same number. They
 * cannot each count for themselves, since a user hears nothing while it sends.
 */
class AttemptCounter
{
  public:
    /**
     * Count a frame that a user receives now, unless other users have just received it.
     * @param previous the number of the user's previous frame, if it had one
     * @return the number of the frame, from 0
     */
    uint64_t Count(std::optional<uint64_t> previous);

  private:
    std::optional<uint64_t> m_latest; ///< the number of the latest attempt
    Time m_received;                  ///< when the first user received it
};

/// Erases each attempt at a data frame of any protocol, for a device that carries only data.
class AttemptErrorModel : public ErrorModel
{
  public:
    AttemptErrorModel(Ptr<ErasureProcess> process,
                      uint32_t user,
                      std::shared_ptr<AttemptCounter> counter);

  protected:
    bool DoCorrupt(Ptr<Packet> frame) override;

  private:
    void DoReset() override;

    Ptr<ErasureProcess> m_process;
    uint32_t m_user;
    std::shared_ptr<AttemptCounter> m_counter;
    std::optional<uint64_t> m_attempt; ///< the number of the user's latest frame
};

/// The same for a Wi-Fi PHY, whose control and management frames must pass.
class WifiAttemptErrorModel : public AttemptErrorModel
{
  public:
    using AttemptErrorModel::AttemptErrorModel;

  private:
    bool DoCorrupt(Ptr<Packet> frame) override;

    std::optional<uint64_t> m_dataUid; ///< of the latest data frame
};

} // namespace ns3::nc

#endif // NC_ATTEMPT_ERROR_MODEL_H

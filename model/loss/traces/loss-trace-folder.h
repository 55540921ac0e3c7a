/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_LOSS_TRACE_FOLDER_H
#define NC_LOSS_TRACE_FOLDER_H

#include "loss-trace-reader.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3::nc
{

/**
 * Align receiver logs into a trace that runs from the lowest number in any of them to the highest.
 *
 * @param folderName what messages call the logs as a whole
 * @param names the logs' file names, in the users' order
 * @param load gives the bytes of a user's log; it is called once for each, so that only one log is
 *             in memory at a time
 * @return a trace with at least one user and one packet
 * @throws std::runtime_error as ReadLossTrace() does
 */
LossTrace MergeReceiverLogs(const std::string& folderName,
                            const std::vector<std::string>& names,
                            const std::function<std::string(std::size_t)>& load);

} // namespace ns3::nc

#endif // NC_LOSS_TRACE_FOLDER_H

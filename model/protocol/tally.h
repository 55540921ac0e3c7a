/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TALLY_H
#define NC_TALLY_H

#include "coded-broadcast-result.h"
#include "nc-stats.h"

namespace ns3::nc
{

/// Set the completion time and weight of \p result to those of this moment at \p sender.
void NoteCompletion(CodedBroadcastResult& result, const SenderStats& sender);

/// Fill in what \p result takes from the \p sender and from the \p users, whose nodes have \p ids.
void Tally(CodedBroadcastResult& result,
           const SenderStats& sender,
           const std::vector<ReceiverStats>& users,
           const std::vector<uint32_t>& ids);

} // namespace ns3::nc

#endif // NC_TALLY_H

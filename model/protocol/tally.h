/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TALLY_H
#define NC_TALLY_H

#include "coded-broadcast-result.h"
#include "receiver.h"
#include "sender.h"

namespace ns3::nc
{

/// Set the completion time and weight of \p result to those of this moment at \p sender.
void NoteCompletion(CodedBroadcastResult& result, const Sender& sender);

/// Fill in what \p result takes from the \p sender and the \p receivers; null ones never started.
void Tally(CodedBroadcastResult& result,
           const Sender* sender,
           const std::vector<const Receiver*>& receivers);

} // namespace ns3::nc

#endif // NC_TALLY_H

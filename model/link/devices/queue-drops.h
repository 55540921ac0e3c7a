/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_QUEUE_DROPS_H
#define NC_QUEUE_DROPS_H

#include "devices.h"

#include <functional>

namespace ns3::nc
{

/// Have \p drop called with each packet that a queue of \p port drops, for as long as that lives.
void WatchQueueDrops(Ptr<NetDevice> port, const std::function<void(Ptr<const Packet>)>& drop);

} // namespace ns3::nc

#endif // NC_QUEUE_DROPS_H

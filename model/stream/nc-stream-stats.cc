/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-stream-stats.h"

#include <ostream>

namespace ns3::nc
{

std::ostream&
operator<<(std::ostream& os, StreamDrop reason)
{
    constexpr const char* WORDS[] = {"too large", "overload", "not running"};
    return os << WORDS[static_cast<size_t>(reason)];
}

} // namespace ns3::nc

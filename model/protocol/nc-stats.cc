/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-stats.h"

#include <ostream>

namespace ns3::nc
{

std::ostream&
operator<<(std::ostream& os, DropReason reason)
{
    constexpr const char* WORDS[] = {"malformed",
                                     "of another transfer",
                                     "of other data",
                                     "inconsistent",
                                     "wrong checksum",
                                     "from an unknown sink",
                                     "outdated"};
    return os << WORDS[static_cast<size_t>(reason)];
}

} // namespace ns3::nc

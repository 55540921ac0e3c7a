/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_ECHO_FIELDS_H
#define NC_ECHO_FIELDS_H

#include "nc-messages.h"
#include "wire.h"

namespace ns3::nc
{

/// Write the fields of an \p echo that every report has.
inline void
WriteEcho(WireWriter& out, const Echo& echo)
{
    out.Fixed(echo.stampUs, 4);
    out.Varint(echo.heldUs);
    out.Varint(echo.queueUs);
    out.Varint(echo.standingUs);
    out.Varint(echo.disorderUs);
    out.Varint(echo.count << 1 | echo.probe);
    out.Fixed(echo.heard, 2);
}

/// @return the echo that WriteEcho() has written
inline Echo
ReadEcho(WireReader& in)
{
    Echo echo;
    echo.stampUs = in.Fixed(4);
    echo.heldUs = in.Varint(UINT32_MAX);
    echo.queueUs = in.Varint(UINT32_MAX);
    echo.standingUs = in.Varint(echo.queueUs);
    echo.disorderUs = in.Varint(UINT32_MAX);
    const uint64_t count = in.Varint(INT64_MAX);
    echo.count = count >> 1;
    echo.probe = count & 1;
    echo.heard = in.Fixed(2);
    return echo;
}

} // namespace ns3::nc

#endif // NC_ECHO_FIELDS_H

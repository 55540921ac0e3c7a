/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "coded-broadcast-result.h"

#include <cmath>
#include <sstream>
#include <utility>

namespace ns3
{
namespace
{

std::string
DescribeRate(double bitRate)
{
    const bool mega = bitRate >= 1e6;
    std::ostringstream text;
    text.precision(4);
    text << bitRate / (mega ? 1e6 : 1e3) << (mega ? " Mb/s" : " kb/s");
    return text.str();
}

void
PrintUsers(std::ostream& os, const char* lead, const std::vector<uint32_t>& users)
{
    for (const uint32_t user : users)
    {
        os << std::exchange(lead, ", ") << user;
    }
}

} // namespace

std::ostream&
operator<<(std::ostream& os, const CodedBroadcastResult& result)
{
    os << result.verified << " of " << result.users << " users have the data";
    if (result.completion)
    {
        os << " after " << *result.completion << " packets";
    }
    if (result.seconds)
    {
        os << " and " << *result.seconds << " s";
    }
    if (result.bitRate)
    {
        os << ", at " << DescribeRate(*result.bitRate);
    }
    os << "; " << result.sent << " packets and " << result.reports << " reports were sent";
    if (result.missed)
    {
        os << "; the users missed " << std::lround(100 * *result.missed) << "% of the packets";
    }
    if (result.weight)
    {
        os << "; mean weight " << std::round(100 * *result.weight) / 100;
    }
    PrintUsers(os, "; unfinished users: ", result.unfinished);
    if (result.ended)
    {
        PrintUsers(os, "; the source gave up on users: ", result.givenUp);
    }
    else
    {
        os << (result.sent == 0 ? "; the source did not start"
                                : "; a relay or the source was cut short");
    }
    return os;
}

} // namespace ns3

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_NETWORKS_WORDS_H
#define NC_NETWORKS_WORDS_H

#include <cmath>
#include <sstream>
#include <string>

namespace ns3::nc::networks
{

/// @return the \p parts as one text, with three digits of each fraction
template <typename... Parts>
std::string
Text(const Parts&... parts)
{
    std::ostringstream text;
    text.precision(3);
    (text << ... << parts);
    return text.str();
}

inline std::string
RateText(double bitRate)
{
    if (bitRate >= 1e9)
    {
        return Text(bitRate / 1e9, " Gb/s");
    }
    return bitRate >= 1e6 ? Text(bitRate / 1e6, " Mb/s") : Text(bitRate / 1e3, " kb/s");
}

inline std::string
TimeText(double seconds)
{
    return seconds >= 0.9995 ? Text(seconds, " s") : Text(seconds * 1e3, " ms");
}

inline std::string
PercentText(double share)
{
    return Text(std::lround(share * 100), "%");
}

} // namespace ns3::nc::networks

#endif // NC_NETWORKS_WORDS_H

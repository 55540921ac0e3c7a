/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell-settings.h"

#include <array>
#include <boost/lexical_cast/try_lexical_convert.hpp>

namespace ns3::nc::cell
{
namespace
{

/// A value of --cell. It has the modes of the kinds before it too.
struct Kind
{
    const char* name;
    WifiStandard standard;
    const char* prefix; ///< of the names of the modes that it adds
    uint32_t modes;     ///< how many of those work with one antenna on 20 MHz
};

constexpr std::array<Kind, 4> KINDS{{{"adhoc", WIFI_STANDARD_80211a, "", 0},
                                     {"n", WIFI_STANDARD_80211n, "HtMcs", 8},
                                     {"ac", WIFI_STANDARD_80211ac, "VhtMcs", 9},
                                     {"ax", WIFI_STANDARD_80211ax, "HeMcs", 12}}};

/// The bit rates of 802.11a, in Mb/s.
constexpr std::array<uint32_t, 8> RATES{6, 9, 12, 18, 24, 36, 48, 54};

std::string
NameMode(uint32_t rate)
{
    return "OfdmRate" + std::to_string(rate) + "Mbps";
}

/// @return the name of the mode that --rate means in a cell of the given \p kind
std::string
ReadMode(const cli::Flags& flags, size_t kind)
{
    const std::string& text = flags.GetText("rate");
    double number = 0;
    const bool isNumber = boost::conversion::try_lexical_convert(text, number);
    std::string choices = "must be auto; a rate in Mb/s (";
    for (const uint32_t rate : RATES)
    {
        if (isNumber ? number == rate : text == NameMode(rate))
        {
            return NameMode(rate);
        }
        choices += std::to_string(rate) + (rate == RATES.back() ? ")" : ", ");
    }
    choices += "; or a mode such as " + NameMode(24);
    for (size_t other = 1; other < KINDS.size(); ++other)
    {
        const std::string prefix = KINDS[other].prefix;
        for (uint32_t mcs = 0; mcs < KINDS[other].modes; ++mcs)
        {
            if (text != prefix + std::to_string(mcs))
            {
                continue;
            }
            if (other > kind)
            {
                flags.Refuse("rate", std::string("needs --cell=") + KINDS[other].name);
            }
            return text;
        }
        if (other <= kind)
        {
            choices += ", " + prefix + "0 to " + prefix + std::to_string(KINDS[other].modes - 1);
        }
    }
    flags.Refuse("rate", choices);
}

} // namespace

void
CellSettings::Declare(cli::Flags& flags)
{
    flags.Add("cell",
              "adhoc",
              "adhoc is 802.11a; with n, ac or ax the source is an access point of that standard");
    Hall::Declare(flags);
    flags.Add("rate",
              "6",
              "The bit rate of broadcasts: one of 802.11a in Mb/s, or a mode such as HtMcs4; with "
              "auto the source chooses it");
}

CellSettings
CellSettings::Read(cli::Flags& flags)
{
    std::vector<std::string> names;
    for (const Kind& kind : KINDS)
    {
        names.emplace_back(kind.name);
    }
    const size_t kind = flags.GetChoice("cell", names);
    CellSettings settings;
    settings.standard = KINDS[kind].standard;
    settings.hall = Hall::Read(flags);
    settings.adaptsRate = flags.GetText("rate") == "auto";
    settings.mode = settings.adaptsRate ? NameMode(RATES.front()) : ReadMode(flags, kind);
    return settings;
}

} // namespace ns3::nc::cell

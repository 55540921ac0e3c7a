/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-recorder.h"

#include <boost/algorithm/cxx11/any_of.hpp>

namespace ns3::nc
{

using boost::contains;

/// iperf writes a few lines before its first figures, and some dozens in JSON.
constexpr std::size_t MAX_PREAMBLE = 100;

/// Whether a cell is a span of seconds, such as "1.0-2.0".
static bool
IsPeriod(std::string_view cell)
{
    const auto from = cell.substr(0, cell.find('-'));
    const auto to = cell.substr(std::min(from.size() + 1, cell.size()));
    return contains(from, ".") && contains(to, ".") && ParseNumber(from) &&
           ParseNumber(from) < ParseNumber(to);
}

void
RequireNoSummary(const TextFile& file)
{
    for (auto line = file.Next(); line.number != 0 && line.number <= MAX_PREAMBLE;
         line = file.Next(line))
    {
        const auto text = line.text;
        const auto hasPeriod = [text](char separator) {
            return contains(text, "-") &&
                   boost::algorithm::any_of(SplitCells(text, separator), IsPeriod);
        };
        if (hasPeriod(',') || hasPeriod(';') || hasPeriod('\t') ||
            (contains(text, " sec ") && contains(text, "s/sec")) ||
            contains(text, "\"bits_per_second\""))
        {
            Refuse(file.name,
                   line.number,
                   "this line sums up a period, as iperf does" + NO_TRACE +
                       "; log each packet, as ping and MGEN do");
        }
    }
}

} // namespace ns3::nc

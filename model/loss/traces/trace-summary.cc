/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-recorder.h"

namespace ns3::nc
{

using boost::contains;

/// iperf writes a few lines before its first figures, and some dozens in JSON.
constexpr std::size_t MAX_PREAMBLE = 100;

/// If a cell is a span such as "1.0-2.0", add its end to the \p times.
/// @return whether it starts at one of them, as a period does but the band "2.4-2.5" does not
static bool
AddPeriod(std::string_view cell, std::set<double>& times)
{
    const auto from = cell.substr(0, cell.find('-'));
    const auto to = cell.substr(std::min(from.size() + 1, cell.size()));
    const auto start = ParseNumber(from);
    const auto end = ParseNumber(to);
    if (!contains(from, ".") || !contains(to, ".") || !start || !end || *start >= *end)
    {
        return false;
    }
    times.insert(*end);
    return times.count(*start) != 0;
}

void
RequireNoSummary(const TextFile& file)
{
    std::set<double> times{0};
    for (auto line = file.Next(); line.number != 0 && line.number <= MAX_PREAMBLE;
         line = file.Next(line))
    {
        const auto text = line.text;
        bool isSummary =
            contains(text, "\"bits_per_second\"") ||
            (contains(text, " sec ") && contains(text, "Bytes ") && contains(text, "s/sec"));
        for (const char separator : {',', ';', '\t'})
        {
            for (const auto cell : SplitCells(text, separator))
            {
                isSummary |= AddPeriod(cell, times);
            }
        }
        if (isSummary)
        {
            Refuse(file.name,
                   line.number,
                   "this line sums up a period, as iperf does" + NO_TRACE +
                       "; log each packet, as ping and MGEN do");
        }
    }
}

} // namespace ns3::nc

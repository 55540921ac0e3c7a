/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-columns.h"

#include <utility>

namespace ns3::nc
{

void
ColumnSurvey::Add(const TextFile& file, const Sheet& sheet)
{
    for (auto i = tallies.size(); i < sheet.headings.size(); ++i)
    {
        tallies.push_back({i, sheet.headings[i], RoleOf(sheet.headings[i])});
        firstFile = file.name;
        firstLine = sheet.firstRow.number;
    }
    ++files;
    Cells above;
    std::vector<std::optional<double>> numbers(tallies.size());
    for (auto line = sheet.firstRow; line.number != 0; line = file.Next(line))
    {
        auto cells = SplitCells(line.text, sheet.separator);
        cells.resize(tallies.size());
        for (auto& c : tallies)
        {
            const auto cell = cells[c.index];
            const auto mark = ParseMark(cell);
            ++c.cells;
            c.marks += mark.has_value();
            c.zeros += mark == false;
            c.bitStrings += !cell.empty() && cell.find_first_not_of("01") == cell.npos;
            c.others += !mark && IsValue(cell);
            c.counts += ParseCount(cell).has_value();
            c.missing += IsMissing(cell);
            c.changes += !above.empty() && cell != above[c.index];
            const auto number = ParseNumber(cell);
            if (const auto last = std::exchange(numbers[c.index], number); number && last)
            {
                const double rise = *number - *last;
                ++(rise == 1 ? c.steps : rise > 0 ? c.jumps : rise == 0 ? c.stays : c.falls);
                c.fingerprint += rise * static_cast<double>(c.cells);
            }
        }
        above = std::move(cells);
    }
}

} // namespace ns3::nc

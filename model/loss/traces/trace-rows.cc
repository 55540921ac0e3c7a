/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-recorder.h"

#include <map>

namespace ns3::nc
{

void
ReadRows(const TextFile& file,
         const Sheet& sheet,
         const Columns& columns,
         const std::string& user,
         Recorder& recorder)
{
    const auto& [sequence, userColumn, marks, isTable, onesAreLost, bitStrings, advice] = columns;
    const auto& headings = sheet.headings;
    const auto first = recorder.logs.size();
    for (std::size_t i = 0; isTable && i < marks.size(); ++i)
    {
        const auto& heading = headings[marks[i]];
        recorder.AddUser(heading.empty() ? NameColumn(marks[i], "") : heading, file.name);
    }
    // A cell too many or too few shifts the columns, which is harmless only in a plain log.
    const bool mayShift = !marks.empty() || userColumn || (sheet.hasHeader && sequence != 0U);
    std::map<std::string_view, std::size_t> users;
    for (auto line = sheet.firstRow; line.number != 0; line = file.Next(line))
    {
        auto cells = SplitCells(line.text, sheet.separator);
        if (mayShift && (sheet.separator == ' ' ? cells.size() != headings.size()
                                                : cells.size() > headings.size()))
        {
            Refuse(file.name,
                   line.number,
                   Excerpt(line.text) + " has " + std::to_string(cells.size()) + " cell(s), not " +
                       std::to_string(headings.size()));
        }
        cells.resize(headings.size());
        const auto require =
            [&](bool holds, std::size_t i, const char* cause, const char* pair = "") {
                if (!holds)
                {
                    Refuse(file.name,
                           line.number,
                           NameColumn(i, headings[i]) +
                               (cells[i].empty() ? " is empty" : " holds " + Excerpt(cells[i])) +
                               cause + (*pair ? ADD_FLAG + pair + ", or correct the row" : ""));
                }
            };
        require(!IsOneOf(cells[0], "total totals sum mean average"), 0, "; remove the summary");
        const auto number = sequence ? ParseCount(cells[*sequence]) : std::nullopt;
        require(number || !sequence,
                sequence.value_or(0),
                ", not a whole number of at most 15 digits",
                "sequence:COLUMN");
        const auto name = userColumn ? cells[*userColumn] : user;
        require(!userColumn || !IsMissing(name), userColumn.value_or(0), ", not a user's name");
        const auto [entry, isNew] = users.try_emplace(name, first);
        if (isNew && !isTable)
        {
            entry->second = recorder.AddUser(std::string(name), file.name);
        }
        for (auto i = entry->second; isNew && i < recorder.logs.size(); ++i)
        {
            recorder.logs[i].ifIncomplete = advice;
        }
        if (marks.empty())
        {
            recorder.Add(entry->second, number, true, line.number);
        }
        for (std::size_t i = 0; i < marks.size(); ++i)
        {
            const auto cell = cells[marks[i]];
            for (std::size_t bit = 0; bit < (bitStrings ? cell.size() : 1); ++bit)
            {
                const auto mark = ParseMark(bitStrings ? cell.substr(bit, 1) : cell, onesAreLost);
                require(mark.has_value(),
                        marks[i],
                        ", not 1 or 0",
                        "received:COLUMN (or received:none) for a log");
                recorder.Add(entry->second + i, number, *mark, line.number);
            }
        }
    }
}

} // namespace ns3::nc

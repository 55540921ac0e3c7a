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
    const auto& sequence = columns.sequence;
    const auto& marks = columns.marks;
    const auto& headings = columns.headings;
    const auto& format = recorder.format;
    const auto first = recorder.logs.size();
    for (std::size_t i = 0; columns.isTable && i < marks.size(); ++i)
    {
        const auto& heading = headings[marks[i]];
        recorder.AddUser(heading.empty() ? NameColumn(marks[i], "") : heading,
                         file.name,
                         columns.doubts);
    }
    // A cell too many or too few shifts the columns. That is harmless in a plain log, and usual
    // where an outcome is told in words.
    const bool mayShift = columns.isTable ||
                          (format.words.empty() &&
                           (!marks.empty() || columns.user || (sheet.hasHeader && sequence != 0U)));
    const auto width = sheet.headings.size();
    std::map<std::string_view, std::size_t> users;
    for (auto line = sheet.firstRow; line.number != 0; line = file.Next(line))
    {
        auto cells = SplitCells(line.text, sheet.separator);
        if (mayShift && (sheet.separator == ' ' ? cells.size() != width : cells.size() > width))
        {
            Refuse(file.name,
                   line.number,
                   Excerpt(line.text) + " has " + std::to_string(cells.size()) + " cell(s), not " +
                       std::to_string(width));
        }
        cells.resize(headings.size());
        const auto require = [&](bool holds, std::size_t i, const char* cause) {
            if (!holds)
            {
                const auto advice = columns.ifUnreadable.find(i);
                Refuse(file.name,
                       line.number,
                       NameColumn(i, headings[i]) +
                           (cells[i].empty() ? " is empty" : " holds " + Excerpt(cells[i])) +
                           cause + (advice == columns.ifUnreadable.end() ? "" : advice->second));
            }
        };
        require(!IsOneOf(cells[0], "total totals sum mean average"),
                0,
                ", which sums up other rows");
        const auto number = sequence ? ParseCount(cells[*sequence]) : std::nullopt;
        require(number || !sequence,
                sequence.value_or(0),
                ", not a whole number of at most 15 digits");
        const auto name = columns.user ? cells[*columns.user] : user;
        require(!columns.user || !IsMissing(name), columns.user.value_or(0), ", not a user's name");
        const auto [entry, isNew] = users.try_emplace(name, first);
        if (isNew && !columns.isTable)
        {
            entry->second = recorder.AddUser(std::string(name), file.name, columns.doubts);
        }
        if (marks.empty())
        {
            recorder.Add(entry->second, number, true, line.number);
        }
        for (std::size_t i = 0; i < marks.size(); ++i)
        {
            const auto cell = cells[marks[i]];
            for (std::size_t bit = 0; bit < (columns.bitStrings ? cell.size() : 1); ++bit)
            {
                const auto mark = format.words.empty()
                                      ? ParseMark(columns.bitStrings ? cell.substr(bit, 1) : cell,
                                                  columns.onesAreLost)
                                      : format.HasWord(cell) != columns.onesAreLost;
                require(mark.has_value(), marks[i], ", not 1 or 0");
                recorder.Add(entry->second + i, number, *mark, line.number);
            }
        }
    }
}

} // namespace ns3::nc

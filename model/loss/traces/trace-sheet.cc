/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-sheet.h"

#include <boost/algorithm/cxx11/all_of.hpp>
#include <boost/algorithm/cxx11/any_of.hpp>
#include <tuple>
#include <utility>

namespace ns3::nc
{

using boost::algorithm::all_of;
using boost::algorithm::any_of;

static bool
IsNumeric(std::string_view cell)
{
    return ParseFlag(cell).has_value() || ParseNumber(cell).has_value();
}

/// The separator that the line above shares, or else the one that gives the most numbers.
/// So the comma in "0,5;1;0" stays a decimal comma.
static char
FindSeparator(std::string_view line, std::string_view above)
{
    const auto merit = [&](char separator) {
        const auto cells = SplitCells(line, separator);
        const auto numbers = std::count_if(cells.begin(), cells.end(), IsNumeric);
        const bool shared = separator != ' ' && above.find(separator) != above.npos &&
                            SplitCells(above, separator).size() == cells.size();
        return std::tuple(separator == ' ' || line.find(separator) != line.npos, shared, numbers);
    };
    return std::max({';', '\t', ',', ' '}, [&](char a, char b) { return merit(a) < merit(b); });
}

/// Whether a line is a header beyond doubt. Words between spaces could also be a title.
static bool
IsHeader(std::string_view line, char separator, const TraceFormat& format)
{
    const auto decides = [&](std::string_view cell) {
        const auto role = RoleOf(cell);
        const bool named =
            boost::iequals(cell, format.sequence) || boost::iequals(cell, format.marks);
        const bool likely = role == Role::PACKET || role == Role::RECEIVED || role == Role::LOST;
        return role == Role::SEQUENCE || (named && !cell.empty()) || (likely && separator != ' ');
    };
    const auto isKnown = [](auto cell) { return RoleOf(cell) != Role::UNKNOWN; };
    const auto cells = SplitCells(line, separator);
    return !cells.empty() && !any_of(cells, ParseNumber) &&
           (any_of(cells, decides) || all_of(cells, isKnown));
}

/// Whether the cells name users by numbers, as in "1,2,3", "10.0.0.1" or pandas's ",0,1".
static bool
AreNumberedUsers(const Cells& cells, const Cells& below, bool inFolder)
{
    const bool indexed = cells[0].empty();
    const Cells names(cells.begin() + (indexed ? 1 : 0), cells.end());
    const auto notBelow = [](auto a, auto b) { return ParseCount(a) >= ParseCount(b); };
    const bool rising = all_of(names, ParseCount) &&
                        std::adjacent_find(names.begin(), names.end(), notBelow) == names.end();
    const auto isName = [](auto cell) {
        return ParseCount(cell) > 1 || !(IsNumeric(cell) || IsMissing(cell));
    };
    return cells.size() > 1 && cells.size() == below.size() &&
           (inFolder ? indexed && names[0] == "0" : indexed || all_of(below, ParseFlag)) &&
           (all_of(names, isName) ||
            (rising && (!all_of(names, ParseFlag) || (indexed && below[0] == "0"))));
}

/// Whether the line that \p sheet holds as its first row really is one.
static bool
IsRow(const TextFile& file,
      const Sheet& sheet,
      const TraceFormat& format,
      bool inFolder,
      bool textFirst)
{
    const auto cells = SplitCells(sheet.firstRow.text, sheet.separator);
    const auto below = SplitCells(file.Next(sheet.firstRow).text, sheet.separator);
    if (IsHeader(sheet.above.text, sheet.separator, format) &&
        (sheet.separator != ' ' || SplitCells(sheet.above.text, ' ').size() == cells.size()))
    {
        return true;
    }
    // "No" is a flag or a heading, and a title may start with a date, if the next line does not.
    if (IsValue(cells[0]) && (!IsOneOf(cells[0], "no") || all_of(cells, IsValue)))
    {
        const bool isTitle = !inFolder && !any_of(cells, ParseFlag) && !any_of(cells, ParseCount) &&
                             !boost::all(cells[0], boost::is_any_of("01")) &&
                             (below.empty() || WithoutDigits(below[0]) != WithoutDigits(cells[0]));
        return !isTitle && (!format.sequence.empty() || !AreNumberedUsers(cells, below, inFolder));
    }
    if (textFirst)
    {
        for (std::size_t i = 0; i < cells.size(); ++i)
        {
            if (ParseCount(cells[i]) &&
                (below.empty() || (i < below.size() && ParseCount(below[i]))))
            {
                return true;
            }
        }
        return false;
    }
    // With no header, only the format can tell a row such as "ann 3" from a title.
    const auto marks = format.words.empty() ? ParseCount(format.marks) : std::nullopt;
    const std::size_t at = ParseCount(format.sequence).value_or(marks.value_or(0)) - 1;
    const auto fits = [at](const Cells& row) { return at < row.size() && IsValue(row[at]); };
    return fits(cells) &&
           (format.user == "1" || below.empty() || (fits(below) && !IsValue(below[0])));
}

/// Whether the line above the first row could be a row with a damaged cell.
static bool
ResemblesRow(const Cells& cells, const Cells& row, char separator, bool inFolder)
{
    const auto role = RoleOf(cells[0]);
    const Cells rest(cells.begin() + 1, cells.end());
    const bool orders = role == Role::SEQUENCE || role == Role::PACKET || role == Role::INDEX;
    if (orders || role == Role::ASIDE || AreNumberedUsers(cells, row, inFolder))
    {
        return false;
    }
    if (IsMissing(cells[0]))
    {
        return !cells[0].empty() || any_of(rest, IsNumeric);
    }
    const bool isTitle =
        inFolder && separator == ' ' && !any_of(cells[0], boost::is_digit()); // "Receiver 3"
    return !isTitle && cells.size() == row.size() &&
           (rest.empty() ? IsValue(cells[0]) : all_of(rest, IsNumeric) || any_of(rest, ParseFlag));
}

/// @return a heading for each column, or nothing if the line above the rows is a title
static Cells
FindHeadings(const TextFile& file, const Sheet& sheet, std::size_t width, const TraceFormat& format)
{
    const auto text = sheet.above.text;
    const auto row = sheet.firstRow.text;
    // Headings may hold spaces if tabs part them, or if there is only one.
    const bool hasTab = sheet.separator == ' ' && boost::contains(text, "\t");
    const bool isSingle = width == 1 && RoleOf(text) != Role::UNKNOWN;
    auto cells =
        isSingle ? SplitCells(text, ',') : SplitCells(text, hasTab ? '\t' : sheet.separator);
    // R, and pandas when it prints a table, give no heading to their row numbers.
    if (cells.size() + 1 == width && ((row.substr(0, 3) == "\"1\"" && row.back() != '"') ||
                                      (row.substr(0, 2) == "0 " && text.substr(0, 2) == "  ")))
    {
        cells.insert(cells.begin(), "");
    }
    if (sheet.separator == ' ' && IsOneOf(cells.back(), "trace traces log logs packets") &&
        !IsHeader(text, ' ', format))
    {
        return {}; // a title such as "Loss trace"
    }
    const bool delimited = sheet.separator != ' ' && text.find(sheet.separator) != text.npos;
    if (cells.size() == width || (delimited && cells.size() > width))
    {
        return cells;
    }
    // A line of another width is a title, unless skipping it could lose what it says.
    const auto isSequence = [](auto cell) { return RoleOf(cell) == Role::SEQUENCE; };
    const bool packed = delimited && cells.size() > 1 &&
                        text.find(std::string{sheet.separator, ' '}) == text.npos &&
                        sheet.above.number + 1 == sheet.firstRow.number;
    const bool mayMislead =
        any_of(cells, isSequence) || (packed && RoleOf(cells[0]) != Role::PACKET);
    if (mayMislead && !isSequence(cells[0]) && !ParseCount(format.sequence))
    {
        Refuse(file.name,
               sheet.above.number,
               "the header has " + std::to_string(cells.size()) + " cells but the rows have " +
                   std::to_string(width) + "; give each column a heading, or remove the header");
    }
    return {};
}

/// CSV writes each quote inside a cell twice.
static std::string
UndoubleQuotes(std::string_view cell)
{
    std::string text;
    for (std::size_t at = 0; at < cell.size(); at += cell.substr(at, 2) == "\"\"" ? 2 : 1)
    {
        text += cell[at];
    }
    return text;
}

Sheet
FindSheet(const TextFile& file, const TraceFormat& format, bool inFolder, bool textFirst)
{
    Sheet sheet;
    TextLine before; // the line before sheet.above
    for (auto& line = sheet.firstRow = file.Next(); line.number != 0; line = file.Next(line))
    {
        sheet.separator = FindSeparator(line.text, sheet.above.text);
        if (IsRow(file, sheet, format, inFolder, textFirst))
        {
            break;
        }
        sheet.title = sheet.title.number == 0 ? line : sheet.title;
        before = std::exchange(sheet.above, line);
    }
    const auto split = [&sheet](auto text) { return SplitCells(text, sheet.separator); };
    const auto isHeader = [&](auto text) { return IsHeader(text, sheet.separator, format); };
    const auto row = split(sheet.firstRow.text);
    Cells headings;
    if (sheet.above.number != 0 && !row.empty())
    {
        const auto text = sheet.above.text;
        headings = FindHeadings(file, sheet, row.size(), format);
        const bool isSecond =
            before.number != 0 && before.number + 1 == sheet.above.number &&
            (isHeader(before.text) ||
             (sheet.separator != ' ' && split(before.text).size() == headings.size()));
        if ((isSecond && !isHeader(text)) ||
            ResemblesRow(split(text), row, sheet.separator, inFolder))
        {
            Refuse(file.name,
                   sheet.above.number,
                   Excerpt(text) +
                       " is a damaged row or a second header; correct it, or start it with #");
        }
        sheet.title = !headings.empty() && before.number == 0 ? TextLine() : sheet.title;
    }
    // NumPy and gnuplot write the header as a comment.
    const auto comment = sheet.firstRow.comment;
    if (headings.empty() && isHeader(comment) && split(comment).size() == row.size())
    {
        headings = split(comment);
    }
    sheet.hasHeader = !headings.empty() || (row.empty() && isHeader(sheet.above.text));
    for (const auto heading : headings)
    {
        sheet.headings.push_back(UndoubleQuotes(heading));
    }
    sheet.headings.resize(std::max(headings.size(), row.size()));
    return sheet;
}

} // namespace ns3::nc

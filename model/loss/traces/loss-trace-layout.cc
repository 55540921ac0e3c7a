/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "loss-trace-layout.h"

#include "loss-trace-column.h"

#include <algorithm>
#include <utility>

namespace ns3::nc
{
namespace
{

/// The search for the first row ends after so many other lines.
constexpr std::size_t MAX_TITLE_LINES = 100;

/// A line, split one way.
struct Row
{
    TextLine line;     ///< What was split
    char separator;    ///< What it was split at
    Cells cells;       ///< The parts
    std::size_t flags; ///< How many of them could be a user's entry
};

bool
IsFlag(std::string_view cell)
{
    return ParseFlag(cell).has_value();
}

bool
IsValue(std::string_view cell)
{
    return IsFlag(cell) || StartsLikeNumber(cell);
}

Row
Split(const TextLine& line, char separator)
{
    Row row{line, separator, {}, 0};
    SplitCells(line.text, separator, MAX_TABLE_CELLS, row.cells);
    row.flags = std::count_if(row.cells.begin(), row.cells.end(), IsFlag);
    return row;
}

/// Split at the separator that yields most flags, which leaves the comma of "0,5;1;0" in the time.
Row
SplitBest(const TextLine& line)
{
    const auto merit = [](const Row& row) {
        return std::pair(row.flags, !row.cells.empty() && IsFlag(row.cells.back()));
    };
    std::optional<Row> best;
    for (const char separator : {';', '\t', ',', ' '})
    {
        if (separator == ' ' || line.text.find(separator) != std::string_view::npos)
        {
            auto row = Split(line, separator);
            if (!best || merit(row) > merit(*best))
            {
                best = std::move(row);
            }
        }
    }
    return *best;
}

/// Whether the cells are users' numbers in rising order, such as 0,1,2, which no packet's row is.
bool
NumbersUsers(const Cells& cells)
{
    double last = -1;
    for (const auto cell : cells)
    {
        const auto number = ParseNumber(cell);
        if (!number || !number->isCount || number->value <= last)
        {
            return false;
        }
        last = number->value;
    }
    return cells.size() > 1 && last > 1;
}

[[noreturn]] void
FailAsRow(const TextFile& file, const Row& row)
{
    const auto& cells = row.cells;
    auto bad = std::find_if_not(cells.begin(), cells.end(), IsValue);
    if (bad == cells.end())
    {
        bad = std::find_if_not(cells.rbegin(), cells.rend() - 1, IsFlag).base() - 1;
    }
    file.Fail(row.line.number,
              DescribeCell(bad - cells.begin(), *bad) +
                  ", so the line is neither a header of names nor a packet's row of 1 and 0; " +
                  (ParseNumber(*bad) ? "if this is one receiver's log, give its folder instead"
                                     : "correct it, or start it with # if it is a title"));
}

/// Whether a line above the first sound row is more like a damaged row than like a title.
bool
ResemblesRow(const Row& row)
{
    return !row.cells.empty() && (2 * row.flags > row.cells.size() || IsFlag(row.cells.front()));
}

[[noreturn]] void
FailWithoutRows(const TextFile& file, const std::vector<Row>& lines)
{
    for (const auto& row : lines)
    {
        if (ResemblesRow(row) || (!row.cells.empty() && ParseNumber(row.cells.front())))
        {
            FailAsRow(file, row);
        }
    }
    file.Fail(lines.empty() ? 0 : lines.back().line.number,
              "no row of 1 and 0 was found; a table has a row per packet and a column per user");
}

/// Whether a line as wide as the rows, and just above them, is a header and no damaged row.
bool
IsHeader(const Row& row, const Row& first, bool isTopLine)
{
    const auto& cells = row.cells;
    if (RoleOf(cells.front()) != ColumnRole::UNKNOWN)
    {
        return true;
    }
    if (cells.front().empty() && row.flags > 0)
    {
        // pandas numbers its columns as well as its rows.
        const Cells rest(cells.begin() + 1, cells.end());
        const bool numbered = NumbersUsers(rest) || rest == Cells{"0"} || rest == Cells{"0", "1"};
        return numbered && (first.cells.front() == "0" || row.flags < rest.size());
    }
    if (ParseNumber(cells.front()))
    {
        const bool onlyUsers = first.flags == first.cells.size();
        const bool counts = std::all_of(cells.begin(), cells.end(), [](std::string_view cell) {
            const auto number = ParseNumber(cell);
            return number && number->isCount;
        });
        return isTopLine && onlyUsers && cells.size() > 1 &&
               (NumbersUsers(cells) || (counts && row.flags == 0));
    }
    return row.flags == 0 && std::none_of(cells.begin(), cells.end(), IsMissingValue);
}

/// Whether a line has cells, as opposed to a title's words and punctuation.
bool
IsDelimited(const Row& row)
{
    const auto text = row.line.text;
    if (row.separator == ' ')
    {
        return row.cells.size() > 1 && text.find('\t') != text.npos;
    }
    return row.cells.size() > 1 && text.find(std::string{row.separator, ' '}) == text.npos;
}

/// Move the last of the lines above the first row into the layout, if it is a header.
void
TakeHeader(const TextFile& file, std::vector<Row>& above, const Row& first, TableLayout& layout)
{
    auto last = Split(above.back().line, first.separator);
    const auto line = last.line.number;
    bool isTopLine = true;
    if (above.size() > 1)
    {
        const auto before = Split(above[above.size() - 2].line, first.separator);
        isTopLine = before.cells.size() != layout.width || before.line.number + 1 != line ||
                    !IsDelimited(before);
    }

    // R leaves out the heading of its row numbers.
    if (last.cells.size() + 1 == layout.width && first.cells.front() == "1" && last.flags == 0 &&
        first.line.text.front() == '"' && first.line.text.back() != '"')
    {
        last.cells.insert(last.cells.begin(), "");
    }

    const bool fits = last.cells.size() == layout.width;
    if (fits ? !IsHeader(last, first, isTopLine) : ResemblesRow(above.back()))
    {
        FailAsRow(file, fits ? last : above.back());
    }
    if (!isTopLine)
    {
        file.Fail(line,
                  Excerpt(last.line.text) + " is a second header or a damaged row; keep one "
                                            "header, and start other lines with #");
    }
    if (fits)
    {
        if (std::any_of(last.cells.begin(), last.cells.end(), ParseNumber))
        {
            layout.notices.push_back(file.At(line, "these numbers are taken as the users' names"));
        }
        layout.header = last.cells;
        above.pop_back();
    }
    else if (last.cells.size() > layout.width ? IsDelimited(last) || last.separator != ' '
                                              : IsDelimited(last) && line + 1 == first.line.number)
    {
        file.Fail(line,
                  "the header has " + std::to_string(last.cells.size()) + " cells but line " +
                      std::to_string(first.line.number) + " has " + std::to_string(layout.width) +
                      "; fill every column and its heading, or start a title with #");
    }
}

} // namespace

TableLayout
ReadTableLayout(TextFile& file)
{
    std::vector<Row> above;
    std::optional<Row> first;
    while (!first)
    {
        const auto line = file.Next();
        if (!line || above.size() > MAX_TITLE_LINES)
        {
            FailWithoutRows(file, above);
        }
        auto row = SplitBest(*line);
        const bool underHeader = !above.empty() && above.back().cells.size() == row.cells.size() &&
                                 !row.cells.empty() &&
                                 RoleOf(above.back().cells.back()) != ColumnRole::UNKNOWN;
        if (row.flags > 0 && std::all_of(row.cells.begin(), row.cells.end(), IsValue) &&
            (underHeader || !NumbersUsers(row.cells)))
        {
            first = std::move(row);
        }
        else
        {
            above.push_back(std::move(row));
        }
    }

    TableLayout layout{first->line, first->separator, first->cells.size(), {}, {}};
    for (std::size_t i = 0; i + 1 < above.size(); ++i)
    {
        if (ResemblesRow(above[i]))
        {
            FailAsRow(file, above[i]);
        }
    }
    if (!above.empty())
    {
        TakeHeader(file, above, *first, layout);
    }
    if (layout.header.empty() && first->line.text.back() == first->separator)
    {
        layout.notices.push_back(
            file.At(first->line.number, "the empty last column is not taken as a user"));
    }
    if (!above.empty())
    {
        const auto& title = above.front().line;
        const auto more =
            above.size() == 1 ? "" : " and " + std::to_string(above.size() - 1) + " more";
        layout.notices.push_back(
            file.At(title.number, "skipped the title line " + Excerpt(title.text) + more));
    }
    return layout;
}

} // namespace ns3::nc

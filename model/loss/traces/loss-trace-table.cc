/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "loss-trace-column.h"
#include "loss-trace-layout.h"
#include "loss-trace-reader.h"

#include <algorithm>
#include <utility>

namespace ns3::nc
{
namespace
{

/// So many leading columns may be a sequence number and a time without a heading that says so.
constexpr std::size_t LEADING_COLUMNS = 2;

// Every entry takes a digit and a separator, so the size of the file bounds their number.
static_assert(LossTrace::MAX_FILE_BYTES / 2 < LossTrace::MAX_ENTRIES);

/// One column of the table.
struct Column
{
    std::vector<bool> received;       ///< Its cells, if it turns out to be a user's
    std::optional<OrderColumn> order; ///< Present if it may turn out not to be
    bool named{false};                ///< Whether its heading says that it is not
};

void
RequireUsersWithinLimit(const TextFile& file, const TableLayout& layout, std::size_t users)
{
    if (users > LossTrace::MAX_USERS)
    {
        file.Fail(layout.firstRow.number,
                  "a trace may have at most " + std::to_string(LossTrace::MAX_USERS) +
                      " users; a table has a row per packet and a column per user");
    }
}

std::vector<Column>
MakeColumns(const TextFile& file, const TableLayout& layout)
{
    std::vector<Column> columns(layout.width);
    std::size_t users = 0;
    for (std::size_t i = 0; i < columns.size(); ++i)
    {
        const auto role = layout.header.empty() ? ColumnRole::UNKNOWN : RoleOf(layout.header[i]);
        columns[i].named = role != ColumnRole::UNKNOWN;
        if (i < LEADING_COLUMNS || columns[i].named)
        {
            columns[i].order.emplace(i, role);
        }
        else
        {
            ++users;
        }
    }
    RequireUsersWithinLimit(file, layout, layout.width == MAX_TABLE_CELLS ? layout.width : users);
    return columns;
}

void
ReadRows(TextFile& file, const TableLayout& layout, std::vector<Column>& columns)
{
    Cells cells;
    for (std::optional line = layout.firstRow; line; line = file.Next())
    {
        if (columns.front().received.size() == LossTrace::MAX_PACKETS)
        {
            file.Fail(line->number,
                      "a trace may have at most " + std::to_string(LossTrace::MAX_PACKETS) +
                          " packets");
        }
        SplitCells(line->text, layout.separator, MAX_TABLE_CELLS, cells);
        if (cells.size() != layout.width)
        {
            file.Fail(line->number,
                      Excerpt(line->text) + " has " + std::to_string(cells.size()) +
                          " cell(s) but line " + std::to_string(layout.firstRow.number) + " has " +
                          std::to_string(layout.width) +
                          "; fill every row alike, and start a remark with #");
        }
        for (std::size_t i = 0; i < cells.size(); ++i)
        {
            const auto flag = ParseFlag(cells[i]);
            if (columns[i].order)
            {
                columns[i].order->Add(cells[i], line->number);
            }
            else if (!flag)
            {
                file.Fail(line->number, NotAFlag(i, cells[i]));
            }
            columns[i].received.push_back(flag.value_or(false));
        }
    }
}

/// Refuse a table whose first column can be read both as a user and as the packets' numbers.
void
RequireClearFirstColumn(const TextFile& file, const TableLayout& layout, const Column& first)
{
    const bool unnamed = layout.header.empty() || layout.header.front().empty();
    if (unnamed && layout.width > 1 && first.order->IsZeroThenOne())
    {
        file.Fail(layout.firstRow.number,
                  "column 1 holds 0 and then 1, so it may be a user or sequence numbers; add a "
                  "header that gives it a user's name, or \"seq\"");
    }
}

/// Point out the signs of a table that is inverted or on its side, neither of which can be proved.
void
NoteDoubts(const TextFile& file, LossTrace& trace)
{
    const auto inverted =
        std::find_if(trace.names.begin(), trace.names.end(), [](const auto& name) {
            const auto word = LowerCase(name);
            return word.find("lost") != word.npos || word.find("loss") != word.npos ||
                   word.find("drop") != word.npos || word.find("erase") != word.npos;
        });
    if (inverted != trace.names.end())
    {
        trace.notices.push_back(
            file.At(0, "1 is taken as received, although a column is named " + Excerpt(*inverted)));
    }
    if (trace.names.size() > trace.received.front().size())
    {
        trace.notices.push_back(file.At(
            0,
            "there are more users (columns: " + std::to_string(trace.names.size()) +
                ") than packets (rows: " + std::to_string(trace.received.front().size()) + ")"));
    }
}

} // namespace

LossTrace
ParseLossTable(TraceFile table)
{
    TextFile file(std::move(table.name), std::move(table.bytes));
    const auto layout = ReadTableLayout(file);
    auto columns = MakeColumns(file, layout);
    ReadRows(file, layout, columns);
    RequireClearFirstColumn(file, layout, columns.front());

    const auto isUser = [](const Column& column) {
        return !column.order || column.order->IsUser();
    };
    if (std::none_of(columns.begin(), columns.end(), isUser))
    {
        // Name the bad cell, or else the heading, that cost the last column its user.
        columns.back().order->RequireUser(file);
        file.Fail(layout.firstRow.number,
                  "every column is headed as a sequence or a time, none as a user");
    }

    LossTrace trace;
    trace.notices = layout.notices;
    for (std::size_t i = 0; i < columns.size(); ++i)
    {
        auto& column = columns[i];
        if (isUser(column))
        {
            const bool hasName = !layout.header.empty() && !layout.header[i].empty();
            trace.names.push_back(hasName ? CellText(layout.header[i])
                                          : "column " + std::to_string(i + 1));
            trace.received.push_back(std::move(column.received));
        }
        else if (!column.named && !trace.names.empty())
        {
            column.order->RequireUser(file);
        }
        else if (auto notice = column.order->RequireOrder(file))
        {
            trace.notices.push_back(std::move(*notice));
        }
    }
    RequireUsersWithinLimit(file, layout, trace.names.size());
    NoteDoubts(file, trace);
    return trace;
}

} // namespace ns3::nc

/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "loss-trace-column.h"

#include "text-cells.h"

#include <cmath>
#include <set>

namespace ns3::nc
{

ColumnRole
RoleOf(std::string_view heading)
{
    static const std::set<std::string> sequences{
        "#",           "frame",     "frameid",   "frameno",      "framenum",
        "framenumber", "id",        "idx",       "index",        "no",
        "nr",          "num",       "number",    "packet",       "packetid",
        "packetindex", "packetno",  "packetnum", "packetnumber", "pkt",
        "row",         "seq",       "seqid",     "seqno",        "seqnr",
        "seqnum",      "seqnumber", "sequence",  "sequenceno",   "sequencenumber",
        "slot",        "sn"};
    static const std::set<std::string> times{
        "date",    "datetime",  "elapsed",     "ms",          "rxtime",     "sec",
        "seconds", "t",         "time",        "timems",      "timens",     "times",
        "timesec", "timestamp", "timestampms", "timestampns", "timestamps", "timestampus",
        "timeus",  "tms",       "ts",          "txtime"};

    // "Seq. No", "seq_no" and "Time (s)" come down to "seqno", "seqno" and "time".
    std::string word;
    for (const char c : LowerCase(heading.substr(0, heading.find_first_of("(["))))
    {
        if (c != ' ' && c != '_' && c != '-' && c != '.' && (c != '#' || heading == "#"))
        {
            word += c;
        }
    }
    if (sequences.count(word) != 0)
    {
        return ColumnRole::SEQUENCE;
    }
    return times.count(word) != 0 ? ColumnRole::TIME : ColumnRole::UNKNOWN;
}

std::string
DescribeCell(std::size_t column, std::string_view cell)
{
    return "column " + std::to_string(column + 1) +
           (cell.empty() ? " is empty" : " holds " + Excerpt(cell));
}

std::string
NotAFlag(std::size_t column, std::string_view cell)
{
    auto cause = DescribeCell(column, cell) +
                 ", but a user's column takes 1 or TRUE for received and 0 or FALSE for lost";
    if (ParseNumber(cell))
    {
        cause += column > 1 ? "" : "; write times with a decimal point";
        cause += "; if this is one receiver's log, give its folder instead";
    }
    return cause;
}

OrderColumn::OrderColumn(std::size_t position, ColumnRole role)
    : m_position(position),
      m_role(role)
{
}

void
OrderColumn::Add(std::string_view cell, std::size_t line)
{
    const auto keepFirst = [&](std::optional<Evidence>& evidence, bool applies) {
        if (applies && !evidence)
        {
            evidence = Evidence{cell, m_previous, line};
        }
    };
    const bool isFlag = ParseFlag(cell).has_value();
    const auto number = ParseNumber(cell);
    const bool isCount = number && number->isCount;
    const bool isStamp = !number && StartsLikeNumber(cell);

    keepFirst(m_notFlag, !isFlag);
    keepFirst(m_notValue, !number && !isStamp);
    keepFirst(m_notNext, !isCount || (m_last && number->value != *m_last + 1));
    if (number && m_last)
    {
        const double rounding = 1e-14 * std::abs(*m_last);
        keepFirst(m_backwards, number->value < *m_last - rounding);
        m_shortSteps += number->value <= *m_last + 1 ? 1 : 0;
    }
    if (number)
    {
        m_last = number->value;
    }
    ++m_rows;
    m_flags += isFlag ? 1 : 0;
    m_stamps += isStamp ? 1 : 0;
    m_onlyCounts = m_onlyCounts && isCount;
    m_previous = cell;
}

bool
OrderColumn::IsUser() const
{
    return m_role == ColumnRole::UNKNOWN && !m_notFlag;
}

bool
OrderColumn::IsZeroThenOne() const
{
    return m_rows == 2 && !m_notFlag && !m_notNext;
}

void
OrderColumn::RequireUser(const TextFile& file) const
{
    if (m_notFlag)
    {
        file.Fail(m_notFlag->line, NotAFlag(m_position, m_notFlag->text));
    }
}

std::optional<std::string>
OrderColumn::RequireOrder(const TextFile& file) const
{
    const auto column = "column " + std::to_string(m_position + 1);
    const bool unnamed = m_role == ColumnRole::UNKNOWN;

    // A rising column passes 0 and 1 once each: more flags than that are a user's, with a bad cell.
    if (unnamed && (m_flags > 2 || (m_flags > 0 && m_stamps > 0)))
    {
        RequireUser(file);
    }
    if (!m_notFlag && m_rows > 2)
    {
        file.Fail(0,
                  column + " is headed as a sequence or time but holds only 0 and 1; give it a "
                           "user's name or remove it, or start a title with #");
    }
    if (m_notValue)
    {
        file.Fail(m_notValue->line,
                  DescribeCell(m_position, m_notValue->text) +
                      " among sequence numbers or times; correct the cell or remove the column");
    }

    // Unnamed whole numbers are times only if they never step as a count would.
    const bool counts = m_role == ColumnRole::SEQUENCE ||
                        (unnamed && m_onlyCounts && (m_shortSteps > 0 || m_rows == 1));
    if (counts)
    {
        RequireSequence(file);
    }
    else if (m_backwards)
    {
        file.Fail(m_backwards->line,
                  "the time in " + column + " goes back from " + Excerpt(m_backwards->previous) +
                      " to " + Excerpt(m_backwards->text) +
                      "; sort the rows in the order sent, or remove the column");
    }
    if (!unnamed)
    {
        return std::nullopt;
    }
    return file.At(0,
                   column + " is taken as " + (counts ? "sequence numbers" : "times") +
                       ", not as a user");
}

void
OrderColumn::RequireSequence(const TextFile& file) const
{
    if (!m_notNext)
    {
        return;
    }
    const auto& [text, previous, line] = *m_notNext;
    file.Fail(line,
              DescribeCell(m_position, text) +
                  (previous.empty() ? "" : " after " + Excerpt(previous)) +
                  ", but sequence numbers must count up by one; give each packet one row, of zeros "
                  "if all lost it, or head the column \"time\" to take the rows as they are");
}

} // namespace ns3::nc
